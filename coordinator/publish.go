package coordinator

import (
	"cmp"

	"github.com/kinetic-mst/kmst/internal/engine/partition"
	"github.com/kinetic-mst/kmst/messages"
)

// roundNodes is about how many nodes of subtrees go out in one round. That bounds the bytes in flight, of which
// the transport makes several copies. A tree that is too large for one round takes small ones, since it is short of memory.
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
	plan := f.rebalance(cool)
	f.published.reshape(plan, f.edits.drain(f.partition), f.cold.ceiling, f.roundNodes())
}

// reshape carries out a plan and some edits. First the hosts learn where each node now is, and
// the clusters release the ends that are no longer theirs. Then they take their new subtrees.
func (c *clusters) reshape(plan partition.Plan, edits clusterEdits, ceiling *messages.Ceiling, roundNodes int) {
	c.rounds.stats.LargestCluster = max(c.rounds.stats.LargestCluster, int64(plan.Largest))
	foldIntoPlan(edits, plan, ceiling != nil)
	for _, b := range plan.Built {
		c.reports.forget(b.Cluster)
	}
	// Their Edits make these reports lapse in any case. Forgetting them frees their hulls.
	for _, id := range plan.Retired {
		c.reports.forget(id)
	}
	groups := groupByNodes(plan.Built, roundNodes)
	intact := len(c.damaged) == 0 && c.place(groups, edits, ceiling) && c.build(groups, plan.Retired)
	if !intact {
		c.condemnPlan(plan, edits)
	}
	if len(plan.Built) > 0 {
		c.tree.reset(c.partition)
		c.expireReoriented(plan.Built)
	}
}

// condemnPlan gives up every cluster that has a part in a plan that was not carried out in full.
func (c *clusters) condemnPlan(plan partition.Plan, edits clusterEdits) {
	c.condemn(plan.Retired...)
	for _, b := range plan.Built {
		c.condemn(b.Cluster)
	}
	for id, edit := range edits {
		if edit != nil {
			c.condemn(int32(id))
		}
	}
}

// foldIntoPlan gives a cluster that is to be built its new ends with its Build, and has
// one that is dissolved release its old ones. A cluster that does not exist yet gets no Edit.
func foldIntoPlan(edits clusterEdits, plan partition.Plan, cool bool) {
	releases := make([]*messages.Edit, len(plan.Dissolved))
	for i, id := range plan.Dissolved {
		releases[i] = &messages.Edit{Remove: edits[id].GetRemove(), Release: true, Cool: cool}
	}
	for _, b := range plan.Built {
		b.Order.Add = edits[b.Cluster].GetAdd()
		edits[b.Cluster] = nil
	}
	for i, id := range plan.Dissolved {
		edits[id] = releases[i]
	}
	for _, id := range plan.Retired {
		edits[id].Last = true
	}
}

// groupByNodes cuts a list into one or more rounds' worth.
func groupByNodes(built []partition.Built, roundNodes int) (groups [][]partition.Built) {
	start, nodes := 0, 0
	for i, b := range built {
		if nodes >= roundNodes {
			groups = append(groups, built[start:i])
			start, nodes = i, 0
		}
		nodes += len(b.Order.Subtree.U)
	}
	return append(groups, built[start:])
}

// place updates the hosts' directories. The edits go with the last group, since ends can be released only into a whole directory.
func (c *clusters) place(groups [][]partition.Built, edits clusterEdits, ceiling *messages.Ceiling) (intact bool) {
	for i, group := range groups {
		round := new(messages.Round)
		for _, b := range group {
			round.Placements = append(round.Placements, &messages.Placement{Cluster: b.Cluster, Nodes: b.Order.Subtree.U, Load: b.Load})
		}
		if i == len(groups)-1 {
			round.Orders, round.Scene = c.editOrders(edits), &messages.Scene{Ceiling: ceiling}
		}
		intact = c.tell(round)
		if !intact {
			return false
		}
	}
	return true
}

func (c *clusters) build(groups [][]partition.Built, retired []int32) (intact bool) {
	for _, group := range groups {
		c.partition.Weigh(group)
		round := &messages.Round{Retired: retired}
		for i, b := range group {
			round.Orders = append(round.Orders, buildOrder(b.Cluster, b.Order))
			group[i] = partition.Built{Cluster: b.Cluster} // so that its order is freed once it is sent
		}
		intact = c.tell(round)
		if !intact {
			return false
		}
		retired = nil
	}
	return true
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
func (c *clusters) expireReoriented(built []partition.Built) {
	rebuilt := make([]int32, len(c.partition.Clusters))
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
