package coordinator

import (
	"github.com/kinetic-mst/kmst/internal/engine/partition"
	"github.com/kinetic-mst/kmst/messages"
)

// rebuild cuts the changed part of the coordinator's own tree into clusters, and sends each its subtree. First the hosts
// learn where each node now is, and the clusters release the ends that are no longer theirs. Then they take their new subtrees.
func (f *forest) rebuild(cool bool) {
	plan, built := f.rebalance(cool)
	c, edits, ceiling := &f.published, f.edits.drain(f.partition), f.cold.ceiling
	c.beginPlan(plan)
	foldIntoPlan(edits, plan, built, ceiling != nil)
	intact := len(c.damaged) == 0 && c.place(plan.Made, edits, ceiling, f.roundNodes()) && c.build(plan, built, f.roundNodes())
	c.endPlan(plan, edits, intact)
}

// foldIntoPlan gives a cluster that is to be built its new ends with its Build, and has
// one that is dissolved release its old ones. A cluster that does not exist yet gets no Edit.
func foldIntoPlan(edits clusterEdits, plan partition.Plan, built []partition.Built, cool bool) {
	releases := make([]*messages.Edit, len(plan.Dissolved))
	for i, id := range plan.Dissolved {
		releases[i] = &messages.Edit{Remove: edits[id].GetRemove(), Release: true, Cool: cool}
	}
	for _, b := range built {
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

func (c *clusters) build(plan partition.Plan, built []partition.Built, roundNodes int) (intact bool) {
	return c.inRounds(plan.Made, roundNodes, func(from, to int) bool {
		group, round := built[from:to], new(messages.Round)
		if from == 0 {
			round.Retired = plan.Retired
		}
		c.partition.Weigh(group)
		for _, b := range group {
			round.Orders = append(round.Orders, buildOrder(b.Cluster, b.Order))
		}
		clear(group) // so that each order is freed once it is sent
		return c.tell(round)
	})
}

func buildOrder(cluster int32, build *messages.Build) *messages.Order {
	return &messages.Order{Cluster: cluster, Kind: &messages.Order_Build{Build: build}}
}
