package coordinator

import (
	"cmp"

	"github.com/kinetic-mst/kmst/internal/engine/partition"
	"github.com/kinetic-mst/kmst/messages"
)

// catchUp publishes the last commit, if that was left for later.
func (c *coordinator) catchUp() {
	if c.unpublished {
		if c.publish(); c.settings.Audit {
			c.audit()
		}
	}
}

// publish restores the partition and brings the clusters into line with it: in
// one round they give up ends, and in the next they take their new shape.
func (c *coordinator) publish() {
	c.unpublished = false
	if ideal := c.idealClusterSize(); ideal > c.clusterSize+c.clusterSize/2 || c.clusterSize > ideal+ideal/2 {
		c.clusterSize = ideal
		c.forest.Dissolve()
	}
	plan := c.forest.Rebalance(c.clusterSize)
	c.stats.LargestCluster = max(c.stats.LargestCluster, int64(plan.Largest))

	byCluster := c.sortEdits()
	for _, b := range plan.Built {
		b.Order.Add, byCluster[b.Cluster] = byCluster[b.Cluster].GetAdd(), &messages.Edit{Remove: byCluster[b.Cluster].GetRemove()}
		c.reports.forget(b.Cluster)
	}
	for _, id := range plan.Dissolved {
		byCluster[id] = &messages.Edit{Remove: byCluster[id].GetRemove(), Release: true}
		c.reports.forget(id)
	}
	for _, b := range plan.Built {
		if !byCluster[b.Cluster].Release {
			byCluster[b.Cluster] = nil // it does not exist yet
		}
	}
	lots, release := c.lots(plan.Built), new(messages.Round)
	for _, lot := range lots {
		c.send(release) // ends are released only with the last lot, once the directory is whole
		release = new(messages.Round)
		for _, b := range lot {
			release.Placements = append(release.Placements, &messages.Placement{Cluster: b.Cluster, Nodes: b.Order.Subtree.U, Load: b.Load})
		}
	}
	c.appendEdits(release, byCluster)
	c.send(release)
	for _, lot := range lots {
		c.forest.Weigh(lot)
		build := &messages.Round{Retired: plan.Retired}
		for i, b := range lot {
			build.Orders = append(build.Orders, &messages.Order{Cluster: b.Cluster, Kind: &messages.Order_Build{Build: b.Order}})
			lot[i] = partition.Built{Cluster: b.Cluster} // so that the lot is freed once it is sent
		}
		c.send(build)
		plan.Retired = nil
	}
	if len(plan.Built) > 0 {
		c.tree.reset(c.forest)
		c.reorient(plan.Built)
		c.outlook.clear()
	}
}

// lots cuts a list into one or more rounds' worth.
func (c *coordinator) lots(built []partition.Built) (lots [][]partition.Built) {
	start, nodes := 0, 0
	for i, b := range built {
		if nodes >= cmp.Or(int(c.settings.LoadChunk), mostRoundNodes) {
			lots, start, nodes = append(lots, built[start:i]), i, 0
		}
		nodes += len(b.Order.Subtree.U)
	}
	return append(lots, built[start:])
}

// reorient marks the clusters whose ends may now leave by the other port. Those
// have rebuilt clusters on both sides: a side without any has kept its nodes.
func (c *coordinator) reorient(built []partition.Built) {
	rebuilt := make([]int32, len(c.forest.Clusters))
	for _, b := range built {
		rebuilt[b.Cluster] = 1
	}
	total := c.tree.tally(rebuilt)
	for _, id := range c.tree.order {
		if rebuilt[id] > 0 && rebuilt[id] < total && c.tree.hasSpine(id) {
			c.reports.expire(id, certificates)
		}
	}
}
