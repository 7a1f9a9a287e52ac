package clusteractor

import (
	"maps"
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/messages"
)

// eachLawfulWorld is eachWorld for the subtrees in which no node has more than three links, ports included.
func eachLawfulWorld(t *testing.T, test func(*world)) {
	large := 0
	eachWorld(t, 400, func(w *world) {
		degrees := make([]int, len(w.parent))
		for _, v := range slices.Concat(w.ports, w.parent[1:], flat.Identity(nil, len(w.parent))[1:]) {
			degrees[v]++
		}
		if slices.Max(degrees) <= 3 {
			large += int(flat.Bit(len(w.parent) >= 20))
			test(w)
		}
	})
	atLeast(t, 20, large, "large subtrees")
}

// carving is a Carve order, with a plain record of the subtree after its changes. All but the order know a node by its index.
type carving struct {
	order *messages.Carve
	// kept says whether the link to each node's parent may be in a shard, and exits counts each node's other links.
	kept  []bool
	exits []int32
	// removed has the ages of the ends that the order announces as lost.
	removed []uint64
}

// drawCarving cuts some links. A node at a cut then has one or more new links, or else it may be gone.
func (w *world) drawCarving() carving {
	count, nodes := len(w.parent), w.nodes[tested]
	k := carving{order: &messages.Carve{Size: 1 + w.random.Int32N(60)}, kept: make([]bool, count), exits: make([]int32, count)}
	changed, inner := make([]bool, count), make([]int32, count)
	for v := 1; v < count; v++ {
		if w.random.IntN(8) == 0 {
			changed[v], changed[w.parent[v]] = true, true
		}
	}
	for v := 1; v < count; v++ {
		k.kept[v] = !changed[v] || !changed[w.parent[v]]
		inner[v] += flat.Bit(k.kept[v])
		inner[w.parent[v]] += flat.Bit(k.kept[v])
	}
	for _, v := range w.ports {
		k.exits[v]++
	}
	for v, node := range nodes {
		if !changed[v] {
			continue
		}
		k.exits[v] = 1 + w.random.Int32N(3-inner[v])
		if inner[v] == 0 && w.random.IntN(2) == 0 {
			k.exits[v] = gone
		}
		k.order.Changed, k.order.Exits = append(k.order.Changed, node), append(k.order.Exits, k.exits[v])
	}
	lost := map[uint64]bool{}
	for _, e := range w.ends {
		lost[e.ID] = lost[e.ID] || k.exits[w.place(e.near).Index] == gone || w.random.IntN(10) == 0
	}
	w.ends = slices.DeleteFunc(w.ends, func(e end) bool {
		if lost[e.ID] {
			k.removed, k.order.Lost = append(k.removed, e.ID), append(k.order.Lost, e.near)
		}
		return lost[e.ID]
	})
	for range w.random.IntN(4) {
		if v := w.random.IntN(count); k.exits[v] != gone {
			k.order.Gained = append(k.order.Gained, nodes[v])
		}
	}
	return k
}

// checkShard compares the nodes of a shard with what the cluster has reported of it.
func (w *world) checkShard(k carving, nodes []int32, size int32, rim []int32) {
	inside := func(v int32) bool { return slices.Contains(nodes, w.nodes[tested][v]) }
	wantSize, links := int32(len(nodes)), 0
	var leaving []int32
	for _, e := range w.ends {
		wantSize += flat.Bit(slices.Contains(nodes, e.near))
	}
	for _, n := range k.order.Gained {
		wantSize += flat.Bit(slices.Contains(nodes, n))
	}
	for v, parent := range w.parent {
		here := inside(int32(v))
		if here {
			leaving = append(leaving, slices.Repeat(w.nodes[tested][v:v+1], int(k.exits[v]))...)
		}
		switch {
		case !k.kept[v]:
		case here && inside(parent):
			links++
		case here:
			leaving = append(leaving, w.nodes[tested][v])
		case inside(parent):
			leaving = append(leaving, w.nodes[tested][parent])
		}
	}
	offRim := slices.ContainsFunc(leaving, func(n int32) bool { return !slices.Contains(rim, n) })
	if size != wantSize || links != len(nodes)-1 || offRim || len(nodes) > 1 && (len(leaving) > 2 || size > k.order.Size) {
		w.fail("the shard %v has %d links, is left from %v and has size %d, but is given as %v with %d", nodes, links, leaving, wantSize, rim, size)
	}
}

// splitParcel lists the nodes of each shard in a parcel, and checks the links between them.
func (w *world) splitParcel(list *messages.Edges) (shards [][]int32) {
	shardOf := make([]int, columns.Len(list))
	for i, parent := range list.V {
		v := w.place(list.U[i]).Index
		if parent == flat.None {
			shardOf[i] = len(shards)
			shards = append(shards, nil)
		} else {
			shardOf[i] = shardOf[parent]
			if list.U[parent] != w.nodes[tested][w.parent[v]] || columns.Line(list, i) != w.links[v] {
				w.fail("node %d is handed over with another link than it had", list.U[i])
			}
		}
		shards[shardOf[i]] = append(shards[shardOf[i]], list.U[i])
	}
	return shards
}

func TestShardsAreLawfulAndAreHandedOverWithTheirEnds(t *testing.T) {
	several := 0
	eachLawfulWorld(t, func(w *world) {
		k := w.drawCarving()
		reported := w.do(&messages.Order{Kind: &messages.Order_Carve{Carve: k.order}}, nil).Reply.GetShards()
		order := &messages.HandOver{Remove: k.removed}
		for range reported.Size {
			order.To = append(order.To, w.random.Int32N(clusterCount))
		}
		destination, seen := map[int32]int32{}, 0
		ends := map[int32]*messages.Edges{}
		for _, parcel := range w.do(&messages.Order{Kind: &messages.Order_HandOver{HandOver: order}}, nil).Parcels {
			ends[parcel.Cluster] = parcel.Ends
			for _, nodes := range w.splitParcel(parcel.Shards) {
				shard := slices.IndexFunc(reported.Rim, func(n int32) bool { return slices.Contains(nodes, n) }) / 2
				w.checkShard(k, nodes, reported.Size[shard], reported.Rim[2*shard:][:2])
				if parcel.Cluster != order.To[shard] {
					w.fail("shard %d went to %d, want %d", shard, parcel.Cluster, order.To[shard])
				}
				for _, n := range nodes {
					destination[n] = parcel.Cluster
				}
				seen++
				several += int(flat.Bit(len(nodes) > 1))
			}
		}
		left := slices.DeleteFunc(slices.Clone(w.nodes[tested]), func(n int32) bool { return k.exits[w.place(n).Index] == gone })
		if got := slices.Sorted(maps.Keys(destination)); seen != len(reported.Size) || !slices.Equal(got, slices.Sorted(slices.Values(left))) {
			w.fail("%d of %d shards were handed over with the nodes %v, want %v", seen, len(reported.Size), got, left)
		}
		ends[tested] = w.cluster.ends
		for id := range int32(clusterCount) {
			w.wantEnds("a cluster's share", ends[id], slices.DeleteFunc(slices.Clone(w.ends), func(e end) bool { return destination[e.near] != id }))
		}
	})
	atLeast(t, 100, several, "shards of several nodes")
}

// takeApart returns the subtree as shards and new nodes, with the order that joins them again from the given root.
func (w *world) takeApart(root int32) (order *messages.Join, shards []*messages.Edges) {
	nodes := w.nodes[tested]
	order = &messages.Join{Root: nodes[root], Ports: []int32{nodes[root], nodes[0]}, Joints: new(messages.Edges)}
	shardOf, index := make([]*messages.Edges, len(nodes)), make([]int32, len(nodes))
	for v, parent := range w.parent {
		above := int32(flat.None)
		if v > 0 && w.random.IntN(4) > 0 {
			shardOf[v], above = shardOf[parent], index[parent]
		} else {
			shardOf[v] = new(messages.Edges)
			shards = append(shards, shardOf[v])
			if v > 0 {
				columns.Add(order.Joints, nodes[v], nodes[parent], w.links[v])
			}
		}
		index[v] = int32(columns.Len(shardOf[v]))
		columns.Add(shardOf[v], nodes[v], above, w.links[v])
	}
	w.random.Shuffle(len(shards), func(i, j int) { shards[i], shards[j] = shards[j], shards[i] })
	return order, slices.DeleteFunc(shards, func(s *messages.Edges) bool {
		if len(s.U) == 1 {
			order.Fresh = append(order.Fresh, s.U[0])
		}
		return len(s.U) == 1
	})
}

// join has a new actor of the tested cluster take some shards and all the world's ends, and returns its nodes.
func (w *world) join(order *messages.Join, shards []*messages.Edges) []int32 {
	w.cluster = newCluster(tested, &w.directory)
	task := &messages.Task{Order: &messages.Order{Kind: &messages.Order_Join{Join: order}}, Shards: shards, Parcels: []*messages.Edges{packed(w.ends)}}
	return w.cluster.handle(task).Reply.GetPlacement().GetNodes()
}

func TestJoinMakesTheSameTreeFromAnyRoot(t *testing.T) {
	eachLawfulWorld(t, func(w *world) {
		links := map[[2]int32]exact.Line{}
		for v := 1; v < len(w.parent); v++ {
			a, b := w.nodes[tested][v], w.nodes[tested][w.parent[v]]
			links[[2]int32{a, b}], links[[2]int32{b, a}] = w.links[v], w.links[v]
		}
		order, shards := w.takeApart(w.random.Int32N(int32(len(w.parent))))
		nodes := w.join(order, shards)
		if len(nodes) != len(w.parent) || nodes[0] != order.Root {
			w.fail("from %d, the nodes %v were joined as %v", order.Root, w.nodes[tested], nodes)
		}
		// In a preorder, each node is linked to the one before it or to an ancestor of that.
		for v := 1; v < len(nodes); v++ {
			for w.parent[v] = int32(v - 1); ; w.parent[v] = w.parent[w.parent[v]] {
				if w.parent[v] == flat.None {
					w.fail("%v is no preorder", nodes)
				}
				if link, linked := links[[2]int32{nodes[v], nodes[w.parent[v]]}]; linked {
					w.links[v] = link
					break
				}
			}
		}
		w.nodes[tested], w.ports = nodes, []int32{0, int32(slices.Index(nodes, order.Ports[1]))}
		w.directory.Enter(tested, nodes)
		w.wantHeld()
	})
}

func TestJoinWithoutOneOfItsShardsListsNoNodes(t *testing.T) {
	eachLawfulWorld(t, func(w *world) {
		if order, shards := w.takeApart(0); len(shards) > 0 {
			if nodes := w.join(order, shards[1:]); len(nodes) > 0 {
				w.fail("without the shard %v, the cluster lists %v", shards[0].U, nodes)
			}
		}
	})
}

// The directories are not told of a move, so the nodes must keep their order.
func TestAClusterThatLeavesIsTheSameAfterItsJoin(t *testing.T) {
	eachLawfulWorld(t, func(w *world) {
		parcels := w.edit(&messages.Edit{Leave: true})
		order := &messages.Join{Root: w.nodes[tested][0]}
		for _, v := range w.ports {
			order.Ports = append(order.Ports, w.nodes[tested][v])
		}
		w.join(order, []*messages.Edges{parcels[0].Shards})
		w.wantHeld()
	})
}
