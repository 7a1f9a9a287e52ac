package partition

import (
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/messages"
)

// Regrouping is a plan with the orders by which the clusters carry it out themselves.
type Regrouping struct {
	Plan
	// HandOvers has an order for each dissolved cluster, and Joins has one for each that is made.
	HandOvers []*messages.HandOver
	Joins     []*messages.Join
}

// Regroup is Rebalance for clusters that have carved themselves. replies has, by cluster, the answers to CarveOrders.
// The work is in proportion to the shards. The clusters that it makes have no nodes until Adopt gives them those.
func (f *Forest) Regroup(size int32, replies []*messages.Shards) Regrouping {
	w, r := &f.work, Regrouping{Plan: f.loosen(size)}
	carved := len(r.Dissolved)
	t := f.carveShards(r.Dissolved, replies, size/2)
	f.merge(size, &r.Plan)
	// A standing cluster that has merged is one more shard.
	for _, id := range r.Dissolved[carved:] {
		c := &f.Clusters[id]
		t.shards = append(t.shards, shard{id, c.Size, [2]int32{c.Nodes[0], c.Nodes[0]}, w.pieceOf[id]})
		t.exits = append(t.exits, c.Ports...)
	}

	fresh := w.fresh(&r.Plan)
	// A group is an index among the fresh pieces. Each piece is given that of the one that it has merged into.
	groups := w.indexes(fresh)
	for p := range groups {
		groups[p] = groups[w.merged[p]]
	}
	var made []Cluster
	made, r.Joins = f.joinShards(t, fresh, groups)
	origins := make([]ballot, len(fresh))
	for _, s := range t.shards {
		origins[groups[s.piece]].vote(s.cluster, s.size)
	}
	f.number(made, origins, &r.Plan)
	r.addressShards(t.shards, carved, groups)

	for _, s := range t.shards {
		f.piece[s.rim[0]], f.piece[s.rim[1]] = none, none
	}
	w.parts = emptied(w.parts)
	f.forgetChanges()
	return r
}

// joinShards returns the cluster that each fresh piece becomes, without its nodes, and the order that makes it. groups is by piece.
func (f *Forest) joinShards(t *shardTree, fresh, groups []int32) ([]Cluster, []*messages.Join) {
	made, joins := make([]Cluster, len(fresh)), make([]*messages.Join, len(fresh))
	for i, p := range fresh {
		made[i].Size = f.work.pieces[p].size
		joins[i] = &messages.Join{Root: f.work.pieces[p].root, Joints: new(messages.Edges)}
	}
	for _, s := range t.shards {
		if s.cluster == none {
			join := joins[groups[s.piece]]
			join.Fresh = append(join.Fresh, s.rim[0])
		}
	}
	for _, exit := range t.exits {
		far, line := f.Across(exit)
		if group := groups[f.firstPiece(exit.Node)]; group != groups[f.firstPiece(far)] {
			made[group].Ports = append(made[group].Ports, exit)
		} else if exit.Node < far {
			columns.Add(joins[group].Joints, exit.Node, far, line)
		}
	}
	for i, c := range made {
		if len(c.Ports) > 0 {
			joins[i].Root, joins[i].Ports = c.Ports[0].Node, c.portNodes()
		}
	}
	return made, joins
}

// addressShards makes the orders to hand over. So many of the dissolved clusters have carved themselves.
func (r *Regrouping) addressShards(shards []shard, carved int, groups []int32) {
	orders := make(map[int32]*messages.HandOver, len(r.Dissolved))
	for i, id := range r.Dissolved {
		orders[id] = &messages.HandOver{Whole: i >= carved}
		r.HandOvers = append(r.HandOvers, orders[id])
	}
	for _, s := range shards {
		if s.cluster != none {
			order := orders[s.cluster]
			order.To = append(order.To, r.Made[groups[s.piece]])
		}
	}
}

// Adopt gives a cluster that Regroup has made its nodes, in preorder.
func (f *Forest) Adopt(id int32, nodes []int32) {
	f.Clusters[id].Nodes = nodes
	for _, n := range nodes {
		f.cluster[n] = id
	}
}

// Enclosed lists in preorder the nodes that a cluster's ports enclose, from its root. It stands in for the answer to a Join that is lost.
func (f *Forest) Enclosed(id, root int32) []int32 {
	var beyond []int32
	for _, p := range f.Clusters[id].Ports {
		far, _ := f.Across(p)
		beyond = append(beyond, far)
	}
	built, _ := f.work.describers[0].describe(f, root, func(n int32) bool { return !slices.Contains(beyond, n) })
	return built.Order.Subtree.U
}

// Rejoin returns the order by which a cluster that has left its host is the same on another.
func (f *Forest) Rejoin(id int32) *messages.Join {
	c := &f.Clusters[id]
	return &messages.Join{Root: c.Nodes[0], Ports: c.portNodes()}
}

func (c *Cluster) portNodes() (nodes []int32) {
	for _, p := range c.Ports {
		nodes = append(nodes, p.Node)
	}
	return nodes
}
