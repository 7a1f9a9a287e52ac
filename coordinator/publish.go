package coordinator

import (
	"cmp"

	"github.com/kinetic-mst/kmst/internal/columns"
	"github.com/kinetic-mst/kmst/internal/exact"
	"github.com/kinetic-mst/kmst/internal/flat"
	"github.com/kinetic-mst/kmst/internal/partition"
	"github.com/kinetic-mst/kmst/messages"
)

// siteEdge is a non-tree edge by the two sites that it hangs from.
type siteEdge struct {
	a, b int32
	line exact.Line
}

// edits are changes of ends that the clusters have yet to hear of.
type edits struct {
	add    []siteEdge
	remove []removal
}

type removal struct {
	cluster int32
	id      uint64
}

// giveEnds makes a non-tree edge of one that its vertices hold.
func (c *coordinator) giveEnds(u, v int32, l exact.Line) {
	e := siteEdge{c.forest.Site(u, l.ID), c.forest.Site(v, l.ID), l}
	c.forest.CountEnds(e.a, 1)
	c.forest.CountEnds(e.b, 1)
	c.edits.add = append(flat.Roomy(c.edits.add, 1), e)
}

// takeEnds undoes giveEnds for an edge that the clusters have.
func (c *coordinator) takeEnds(u, v int32, id uint64) {
	for _, vertex := range [2]int32{u, v} {
		site := c.forest.Site(vertex, id)
		c.forest.CountEnds(site, -1)
		c.edits.remove = append(flat.Roomy(c.edits.remove, 1), removal{c.forest.ClusterOf(site), id})
	}
}

// sortEdits empties the edits into one for each cluster that they concern.
func (c *coordinator) sortEdits() []*messages.Edit {
	f := c.forest
	byCluster := make([]*messages.Edit, len(f.Clusters))
	edit := func(cluster int32) *messages.Edit {
		if byCluster[cluster] == nil {
			byCluster[cluster] = new(messages.Edit)
		}
		return byCluster[cluster]
	}
	for _, r := range c.edits.remove {
		e := edit(r.cluster)
		e.Remove = append(e.Remove, r.id)
	}

	homes, next := make([][2]int32, len(c.edits.add)), make([]int, len(f.Clusters))
	for i, e := range c.edits.add {
		homes[i] = [2]int32{f.ClusterOf(e.a), f.ClusterOf(e.b)}
		next[homes[i][0]]++
		next[homes[i][1]]++
	}
	ends, start := columns.New(2*len(homes)), 0
	columns.Resize(ends, 2*len(homes))
	for cluster, count := range next {
		if next[cluster] = start; count > 0 {
			edit(int32(cluster)).Add = columns.Slice(ends, start, start+count)
			start += count
		}
	}
	for i, e := range c.edits.add {
		a, b := homes[i][0], homes[i][1]
		columns.Set(ends, next[a], e.a, e.b, e.line)
		next[a]++
		columns.Set(ends, next[b], e.b, e.a, e.line)
		next[b]++
	}
	c.edits.add, c.edits.remove = c.edits.add[:0], c.edits.remove[:0]
	return byCluster
}

func (c *coordinator) appendEdits(round *messages.Round, byCluster []*messages.Edit) {
	for id, edit := range byCluster {
		if edit != nil {
			round.Orders = append(round.Orders, &messages.Order{Cluster: int32(id), Kind: &messages.Order_Edit{Edit: edit}})
			c.reports.expire(int32(id), pairs|certificates)
			c.outlook.clear()
		}
	}
}

// sendEdits sends the edits to clusters that keep their subtrees.
func (c *coordinator) sendEdits() {
	round := new(messages.Round)
	c.appendEdits(round, c.sortEdits())
	c.send(round)
}

// publish restores the partition and brings the clusters into line with it: in
// one round they give up ends, and in the next they take their new shape.
func (c *coordinator) publish() {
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
