package coordinator

import (
	"cmp"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/partition"
	"github.com/kinetic-mst/kmst/messages"
)

// roundNodes is about how many nodes of subtrees the coordinator sends or places in one round. That bounds the bytes in flight, of which
// the transport makes several copies. A tree that is too large for one round takes small ones, since it is short of memory.
// Shards and ends need no such bound, because they go from host to host in small deliveries.
func (f *forest) roundNodes() int {
	const onlyRound, oneOfMany = 1 << 19, 1 << 17
	if f.partition.Nodes() <= onlyRound {
		return cmp.Or(int(f.settings.LoadChunk), onlyRound)
	}
	return cmp.Or(int(f.settings.LoadChunk), oneOfMany)
}

// publish brings the cluster actors into line with the forest, but for any that are damaged. It costs nothing if they are.
func (f *forest) publish() {
	switch {
	case f.edited || f.cold.hides(f.reports().horizon):
		f.edited = false
		f.repartition()
		f.auditPartition()
		f.auditClusters()
	case !f.edits.empty():
		f.published.sendEdits(f.edits.drain(f.partition))
	}
}

// repartition makes the partition lawful again. The whole tree is cut afresh if the ideal size has drifted by half.
func (f *forest) repartition() {
	cool, ideal := f.cold.wanted(f.partition.MostlyReshaped()), f.idealClusterSize()
	if cool && f.settings.ClusterSize == 0 {
		ideal *= coolGrowth
	}
	if ideal > f.clusterSize+f.clusterSize/2 || f.clusterSize > ideal+ideal/2 {
		f.clusterSize = ideal
		f.partition.Dissolve()
	}
	regrouped := f.clustersCanCarve(cool) && f.regroup()
	if !regrouped {
		f.rebuild(cool)
	}
}

// clustersCanCarve reports whether the next partition is to be made of the clusters' own shards. A ceiling
// is about the whole tree at once, and a damaged cluster may have no subtree to carve.
func (f *forest) clustersCanCarve(cool bool) bool {
	return !cool && f.cold.ceiling == nil && len(f.published.damaged) == 0 && !f.partition.Shattered(f.clusterSize)
}

// beginPlan drops the reports of the clusters that a plan makes or retires.
func (c *clusters) beginPlan(plan partition.Plan) {
	c.rounds.stats.LargestCluster = max(c.rounds.stats.LargestCluster, int64(plan.Largest))
	for _, id := range slices.Concat(plan.Made, plan.Retired) {
		c.reports.forget(id)
	}
}

// endPlan follows a plan in the contracted tree. Unless that was carried out in full, it gives up every cluster with a part in it or in the edits.
func (c *clusters) endPlan(plan partition.Plan, edits clusterEdits, intact bool) {
	if !intact {
		c.condemn(plan.Retired...)
		c.condemn(plan.Made...)
		for id, edit := range edits {
			if edit != nil {
				c.condemn(int32(id))
			}
		}
	}
	if len(plan.Made) > 0 {
		c.tree.reset(c.partition)
		c.expireReoriented(plan.Made)
	}
}

// inRounds cuts a list of clusters into one or more rounds' worth, and visits the range of each until one is not intact.
func (c *clusters) inRounds(ids []int32, roundNodes int, visit func(from, to int) (intact bool)) (intact bool) {
	from, nodes := 0, 0
	for i, id := range ids {
		if nodes >= roundNodes {
			intact = visit(from, i)
			if !intact {
				return false
			}
			from, nodes = i, 0
		}
		nodes += len(c.partition.Clusters[id].Nodes)
	}
	return visit(from, len(ids))
}

// placement has no nodes for a cluster that has yet to join its shards. A cluster's size stands for its load until the next census.
func (c *clusters) placement(id int32) *messages.Placement {
	cluster := &c.partition.Clusters[id]
	return &messages.Placement{Cluster: id, Nodes: cluster.Nodes, Load: cluster.Size}
}

// place enters some clusters in the hosts' directories. The edits go with the last round, since they need a whole directory.
func (c *clusters) place(ids []int32, edits clusterEdits, ceiling *messages.Ceiling, roundNodes int) (intact bool) {
	return c.inRounds(ids, roundNodes, func(from, to int) bool {
		round := new(messages.Round)
		for _, id := range ids[from:to] {
			round.Placements = append(round.Placements, c.placement(id))
		}
		if to == len(ids) {
			round.Orders, round.Scene = c.editOrders(edits), &messages.Scene{Ceiling: ceiling}
		}
		return c.tell(round)
	})
}

// sendEdits is for clusters that keep their subtrees.
func (c *clusters) sendEdits(edits clusterEdits) (intact bool) {
	return c.tell(&messages.Round{Orders: c.editOrders(edits)})
}

// editOrders also expires whatever those clusters have reported about their ends.
func (c *clusters) editOrders(edits clusterEdits) (orders []*messages.Order) {
	for id, edit := range edits {
		if edit != nil && !c.damaged[int32(id)] {
			orders = append(orders, &messages.Order{Cluster: int32(id), Kind: &messages.Order_Edit{Edit: edit}})
			c.reports.expire(int32(id), pairs|certificates)
		}
	}
	return orders
}

// expireReoriented finds the clusters whose ends may now leave by the other port. Those
// have rebuilt clusters on both sides, because a side without any has kept its nodes.
func (c *clusters) expireReoriented(made []int32) {
	rebuilt := make([]int32, len(c.partition.Clusters))
	for _, id := range made {
		rebuilt[id] = 1
	}
	total := c.tree.tally(rebuilt)
	for _, id := range c.tree.order {
		if rebuilt[id] > 0 && rebuilt[id] < total && c.tree.hasSpine(id) {
			c.reports.expire(id, certificates)
		}
	}
}
