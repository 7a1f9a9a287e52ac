package coordinator

import (
	"fmt"

	"github.com/kinetic-mst/kmst/internal/engine/partition"
	"github.com/kinetic-mst/kmst/messages"
)

// Carving, handing over or joining clusters of this size in all takes about as long as waking another processor.
const mostLightSize = 4096

// regroup has the clusters follow the forest's changes themselves, in four rounds:
//
//  1. Those that have changed carve their subtrees into shards. The coordinator groups the shards into new clusters.
//  2. They hand each shard over, with its ends, to the cluster that it now belongs to.
//  3. Each new cluster joins its shards, and lists its nodes.
//  4. The hosts enter those in their directories, and the clusters add their new ends.
//
// It reports false if a host is lost in the first round, and nothing has then changed.
func (f *forest) regroup() (done bool) {
	c, p := &f.published, f.partition
	orders := p.CarveOrders(f.clusterSize)
	f.edits.announce(p, orders)
	shards, intact := c.carve(orders)
	if !intact {
		return false
	}
	r := p.Regroup(f.clusterSize, shards)
	c.beginPlan(r.Plan)
	edits := f.edits.drainRemovals(p)
	for i, id := range r.Dissolved {
		r.HandOvers[i].Remove = edits[id].GetRemove()
		edits[id] = nil
	}
	intact = c.handOver(r) && c.join(r)
	if !intact {
		for i, id := range r.Made {
			p.Adopt(id, p.Enclosed(id, r.Joins[i].Root))
		}
	}
	f.edits.drainAdditions(p, edits)
	intact = intact && c.place(r.Made, edits, nil, f.roundNodes())
	c.endPlan(r.Plan, edits, intact)
	return true
}

// roundAbout begins a round whose work is in proportion to the size of some clusters.
func (c *clusters) roundAbout(ids []int32) *messages.Round {
	size := 0
	for _, id := range ids {
		size += int(c.partition.Clusters[id].Size)
	}
	return &messages.Round{Scene: &messages.Scene{Light: size <= mostLightSize}}
}

// carve takes orders and returns their answers, both by cluster.
func (c *clusters) carve(orders []*messages.Carve) (shards []*messages.Shards, intact bool) {
	var ids []int32
	for id, order := range orders {
		if order != nil {
			ids = append(ids, int32(id))
		}
	}
	round := c.roundAbout(ids)
	for _, id := range ids {
		round.Orders = append(round.Orders, &messages.Order{Cluster: id, Kind: &messages.Order_Carve{Carve: orders[id]}})
	}
	replies, intact := c.ask(round)
	shards = make([]*messages.Shards, len(orders))
	for i, reply := range replies {
		shards[ids[i]] = reply.GetShards()
	}
	return shards, intact
}

// handOver also finds hosts for the clusters that are new, so that their shards have somewhere to go.
func (c *clusters) handOver(r partition.Regrouping) (intact bool) {
	round := c.roundAbout(r.Made)
	for i, id := range r.Dissolved {
		round.Orders = append(round.Orders, &messages.Order{Cluster: id, Kind: &messages.Order_HandOver{HandOver: r.HandOvers[i]}})
	}
	for _, id := range r.Made {
		round.Placements = append(round.Placements, c.placement(id))
	}
	return c.tell(round)
}

// join gives the partition the nodes of the new clusters, unless a host is lost.
func (c *clusters) join(r partition.Regrouping) (intact bool) {
	round := c.roundAbout(r.Made)
	round.Retired = r.Retired
	for i, id := range r.Made {
		round.Orders = append(round.Orders, joinOrder(id, r.Joins[i]))
	}
	replies, intact := c.ask(round)
	for i, reply := range replies {
		nodes := reply.GetPlacement().GetNodes()
		if len(nodes) == 0 {
			panic(fmt.Sprintf("cluster %d lacks a shard, although no host was lost", r.Made[i]))
		}
		c.partition.Adopt(r.Made[i], nodes)
	}
	return intact
}

func joinOrder(cluster int32, join *messages.Join) *messages.Order {
	return &messages.Order{Cluster: cluster, Kind: &messages.Order_Join{Join: join}}
}
