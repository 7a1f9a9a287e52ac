package partition_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/engine/partition"
	"github.com/kinetic-mst/kmst/messages"
)

// modelShard is a part of a subtree, with links between nodes.
type modelShard struct {
	nodes []int32
	links []exact.Edge
	size  int32
	// exits has a node for each link that leaves it.
	exits []int32
}

// carveAtRandom obeys a Carve order as cluster.proto describes it. It joins nodes in a random order, and may stop early.
func carveAtRandom(r *rand.Rand, cluster *messages.Build, order *messages.Carve, ends map[int32]int32) (shards []*modelShard) {
	tree, shardOf := cluster.Subtree, map[int32]*modelShard{}
	for _, n := range tree.U {
		shardOf[n] = &modelShard{nodes: []int32{n}, size: 1 + ends[n]}
	}
	for _, v := range cluster.Ports {
		shardOf[tree.U[v]].exits = append(shardOf[tree.U[v]].exits, tree.U[v])
	}
	for i, n := range order.Changed {
		shardOf[n].exits = slices.Repeat([]int32{n}, int(max(order.Exits[i], 0)))
		if order.Exits[i] < 0 {
			delete(shardOf, n)
		}
	}
	var kept []exact.Edge
	for v := 1; v < len(tree.U); v++ {
		if a, b := tree.U[v], tree.U[tree.V[v]]; !slices.Contains(order.Changed, a) || !slices.Contains(order.Changed, b) {
			kept = append(kept, exact.Edge{U: a, V: b, Line: columns.Line(tree, v)})
			shardOf[a].exits, shardOf[b].exits = append(shardOf[a].exits, a), append(shardOf[b].exits, b)
		}
	}
	without := func(exits []int32, n int32) []int32 {
		i := slices.Index(exits, n)
		return slices.Concat(exits[:i], exits[i+1:])
	}
	for range 3 * len(kept) {
		link := kept[r.IntN(len(kept))]
		if a, b := shardOf[link.U], shardOf[link.V]; a != b && a.size+b.size <= order.Size && len(a.exits)+len(b.exits) <= 4 {
			*a = modelShard{
				slices.Concat(a.nodes, b.nodes), slices.Concat(a.links, b.links, []exact.Edge{link}),
				a.size + b.size, slices.Concat(without(a.exits, link.U), without(b.exits, link.V)),
			}
			for _, n := range b.nodes {
				shardOf[n] = a
			}
		}
	}
	for _, n := range tree.U {
		if s := shardOf[n]; s != nil && s.nodes[0] == n {
			shards = append(shards, s)
		}
	}
	return shards
}

func report(shards []*modelShard) *messages.Shards {
	reply := new(messages.Shards)
	for _, s := range shards {
		rim := s.exits
		if len(rim) == 0 {
			rim = s.nodes[:1]
		}
		reply.Size, reply.Rim = append(reply.Size, s.size), append(reply.Rim, rim[0], rim[len(rim)-1])
	}
	return reply
}

func wholeShard(cluster *messages.Build) *modelShard {
	tree := cluster.Subtree
	whole := &modelShard{nodes: tree.U}
	for v := 1; v < len(tree.U); v++ {
		whole.links = append(whole.links, exact.Edge{U: tree.U[v], V: tree.U[tree.V[v]], Line: columns.Line(tree, v)})
	}
	return whole
}

// joinShards obeys a Join order.
func joinShards(order *messages.Join, shards []*modelShard, ends map[int32]int32) (*messages.Build, error) {
	links, nodes := columns.Edges(nil, order.Joints), slices.Clone(order.Fresh)
	for _, s := range shards {
		links, nodes = append(links, s.links...), append(nodes, s.nodes...)
	}
	built := &messages.Build{Subtree: new(messages.Edges)}
	var descend func(n, parent int32, came exact.Line)
	descend = func(n, parent int32, came exact.Line) {
		index := int32(len(built.Subtree.U))
		columns.Add(built.Subtree, n, parent, came)
		built.Ends += ends[n]
		for _, l := range links {
			if next := l.U + l.V - n; (l.U == n || l.V == n) && !slices.Contains(built.Subtree.U, next) {
				descend(next, index, l.Line)
			}
		}
	}
	descend(order.Root, flat.None, exact.Line{})
	for _, n := range order.Ports {
		built.Ports = append(built.Ports, int32(slices.Index(built.Subtree.U, n)))
	}
	if len(links) != len(nodes)-1 || !sameNodes(nodes, built.Subtree.U) {
		return nil, fmt.Errorf("the links %v are no tree on the nodes %v", links, nodes)
	}
	return built, nil
}

func sameNodes(a, b []int32) bool {
	return slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)))
}

// regroup takes the follower through one regrouping. It learns of the tree only from the orders.
func (d *driver) regroup(planned follower, size int32) error {
	ends := map[int32]int32{}
	for _, e := range d.edges {
		for _, site := range e.sites {
			ends[site] += flat.Bit(!e.linked)
		}
	}
	orders := d.CarveOrders(size)
	carved, replies := map[int32][]*modelShard{}, make([]*messages.Shards, len(orders))
	for id, order := range orders {
		if order != nil {
			carved[int32(id)] = carveAtRandom(d.r, planned[int32(id)], order, ends)
			replies[id] = report(carved[int32(id)])
		}
	}
	r := d.Regroup(size, replies)
	handed := map[int32][]*modelShard{}
	for i, id := range r.Dissolved {
		if r.HandOvers[i].Whole {
			carved[id] = []*modelShard{wholeShard(planned[id])}
		}
		for k, shard := range carved[id] {
			to := r.HandOvers[i].To[k]
			handed[to] = append(handed[to], shard)
		}
	}
	var built []partition.Built
	for i, id := range r.Made {
		order, err := joinShards(r.Joins[i], handed[id], ends)
		if err != nil {
			return err
		}
		if enclosed := d.Enclosed(id, r.Joins[i].Root); !sameNodes(enclosed, order.Subtree.U) {
			return fmt.Errorf("cluster %d has the nodes %v, but its ports enclose %v", id, order.Subtree.U, enclosed)
		}
		d.Adopt(id, order.Subtree.U)
		built = append(built, partition.Built{Cluster: id, Order: order})
		delete(handed, id)
	}
	if len(handed) > 0 {
		return fmt.Errorf("clusters %v are handed shards, but get no Join", slices.Sorted(maps.Keys(handed)))
	}
	return planned.follow(r.Plan, built)
}

// Some rebalancings are the forest's own, as they are when a host is lost while the clusters carve.
func TestRandomEditsWithClustersThatCarveThemselves(t *testing.T) {
	followRandomEdits(t, func(d *driver, planned follower, size int32) error {
		if d.r.IntN(8) > 0 {
			return d.regroup(planned, size)
		}
		d.CarveOrders(size)
		return d.rebalance(planned, size)
	})
}

func TestOnlyManyChangesShatterTheClusters(t *testing.T) {
	const seed, vertices, size = 1, 10000, 500
	d := loadTree(seed, vertices, size, shapes["random"])
	swap := func(from, to int) {
		for i := from; i < to; i++ {
			d.cut(d.edges[i])
			d.link(d.edges[i+vertices-1])
		}
	}
	swap(0, 100)
	if d.Shattered(size) {
		t.Error("a hundredth of the links have changed, and the clusters count as shattered")
	}
	d.Rebalance(size)
	swap(100, vertices/2)
	if !d.Shattered(size) {
		t.Error("half of the links have changed, and the clusters do not count as shattered")
	}
}
