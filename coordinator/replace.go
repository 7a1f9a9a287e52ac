package coordinator

import (
	"github.com/kinetic-mst/kmst/hullshard"
	"github.com/kinetic-mst/kmst/internal/columns"
	"github.com/kinetic-mst/kmst/internal/exact"
	"github.com/kinetic-mst/kmst/internal/flat"
	"github.com/kinetic-mst/kmst/messages"
)

// repair is what becomes of the forest, now, without some of its edges.
type repair struct {
	doomed       []uint64
	replacements []siteEdge
	bridged      []bool // by doomed edge: a gap must take its place
}

// fragments numbers the pieces into which the clusters fall without the doomed
// edges, and joins them into components.
type fragments struct {
	scene  *messages.Scene
	broken []int32
	of     []int32 // the fragment for each entry that scene.Offset counts
	parts  flat.Sets
	index  []int32 // by node of a broken cluster: its place in that cluster
}

// replace finds the replacements by Borůvka's method: each component takes the
// lightest edge that leaves it. Between whole clusters that edge is on the pair's
// hull; broken clusters search their ends.
func (c *coordinator) replace(doomed []uint64) repair {
	r := repair{doomed: doomed}
	if len(doomed) == 0 {
		return r
	}
	fr := c.breakUp(doomed)
	var whole []int32
	for _, id := range c.tree.order {
		if !fr.scene.Broken[id] {
			whole = append(whole, id)
		}
	}
	c.survey(whole, pairs)
	between := c.lightestBetween(whole, fr)

	type choice struct {
		siteEdge
		found bool
	}
	best := make([]choice, len(fr.parts))
	for progress := true; progress && len(r.replacements) < len(doomed); {
		offer := func(e siteEdge) bool {
			a, b := fr.parts.Find(c.fragmentOf(fr, e.a)), fr.parts.Find(c.fragmentOf(fr, e.b))
			for _, part := range [2]int32{a, b} {
				if a != b && (!best[part].found || exact.Less(e.line, best[part].line, c.now)) {
					best[part] = choice{e, true}
				}
			}
			return a != b
		}
		crossing := between[:0]
		for _, e := range between {
			if offer(e) {
				crossing = append(crossing, e)
			}
		}
		between = crossing
		for _, reply := range c.askBroken(fr) {
			for ends, i := reply.GetEnds(), 0; i < columns.Len(ends); i++ {
				offer(siteEdge{ends.U[i], ends.V[i], columns.Line(ends, i)})
			}
		}
		progress = false
		for _, e := range best {
			if e.found && fr.parts.Join(c.fragmentOf(fr, e.a), c.fragmentOf(fr, e.b)) {
				r.replacements, progress = append(r.replacements, e.siteEdge), true
			}
		}
		clear(best)
	}

	for _, id := range doomed {
		a, b, _ := c.forest.Linked(id)
		r.bridged = append(r.bridged, fr.parts.Join(c.fragmentOf(fr, a), c.fragmentOf(fr, b)))
	}
	return r
}

// breakUp has the clusters with doomed edges label their fragments, and joins
// the fragments across the boundary links that remain.
func (c *coordinator) breakUp(doomed []uint64) *fragments {
	f, clusters := c.forest, len(c.forest.Clusters)
	inside, severed := make([][]uint64, clusters), map[uint64]bool{}
	for _, id := range doomed {
		a, b, _ := f.Linked(id)
		if cluster := f.ClusterOf(a); cluster == f.ClusterOf(b) {
			inside[cluster] = append(inside[cluster], id)
		} else {
			severed[id] = true
		}
	}
	c.nodeIndex = flat.Sized(c.nodeIndex, f.Nodes())
	fr := &fragments{
		scene: &messages.Scene{Now: c.now, Offset: make([]int32, clusters), Broken: make([]bool, clusters)},
		index: c.nodeIndex,
	}
	round, count := new(messages.Round), int32(0)
	for _, id := range c.tree.order {
		if inside[id] == nil {
			fr.scene.Offset[id], fr.of = int32(len(fr.of)), append(fr.of, count)
			count++
			continue
		}
		fr.scene.Broken[id], fr.broken = true, append(fr.broken, id)
		round.Orders = append(round.Orders, &messages.Order{Cluster: id, Kind: &messages.Order_Break{Break: &messages.Break{Links: inside[id]}}})
	}
	for i, reply := range c.send(round) {
		id, labels := fr.broken[i], reply.GetFragments()
		fr.scene.Offset[id] = int32(len(fr.of))
		for j, node := range f.Clusters[id].Nodes {
			fr.index[node], fr.of = int32(j), append(fr.of, count+labels.Fragment[j])
		}
		count += labels.Count
	}
	for i, fragment := range fr.of { // in preorder, a fragment is a few long runs
		if i+1 == len(fr.of) || fr.of[i+1] != fragment {
			fr.scene.RunEnd = append(fr.scene.RunEnd, int32(i+1))
		}
	}
	fr.parts = flat.Identity(nil, int(count))
	for _, id := range c.tree.order[1:] {
		port := f.Clusters[id].Ports[c.tree.places[id].up]
		if far, link := f.Across(port); !severed[link.ID] {
			fr.parts.Join(c.fragmentOf(fr, port.Node), c.fragmentOf(fr, far))
		}
	}
	return fr
}

func (c *coordinator) fragmentOf(fr *fragments, node int32) int32 {
	cluster := c.forest.ClusterOf(node)
	if fr.scene.Broken[cluster] {
		return fr.of[fr.scene.Offset[cluster]+fr.index[node]]
	}
	return fr.of[fr.scene.Offset[cluster]]
}

// lightestBetween returns the lightest edge of each pair of whole clusters that lie in different components.
func (c *coordinator) lightestBetween(whole []int32, fr *fragments) (edges []siteEdge) {
	component, apart := make([]int32, len(c.forest.Clusters)), false
	for _, id := range whole {
		component[id] = fr.parts.Find(fr.of[fr.scene.Offset[id]])
		apart = apart || component[id] != component[whole[0]]
	}
	if !apart {
		return nil
	}
	for _, id := range whole {
		hulls := c.reports.of[id].hulls
		c.reports.eachPair(id, func(p pair) {
			if !fr.scene.Broken[p.far] && component[p.far] != component[id] {
				i := int(p.from) + hullshard.Lightest(c.reports.hull(p), c.now)
				edges = append(edges, siteEdge{hulls.U[i], hulls.V[i], columns.Line(hulls, i)})
			}
		})
	}
	return edges
}

func (c *coordinator) askBroken(fr *fragments) []*messages.Reply {
	scene := &messages.Scene{Now: c.now, Offset: fr.scene.Offset, Broken: fr.scene.Broken, RunEnd: fr.scene.RunEnd}
	scene.RunComponent = make([]int32, len(scene.RunEnd))
	for i, end := range scene.RunEnd {
		scene.RunComponent[i] = fr.parts.Find(fr.of[end-1])
	}
	round := &messages.Round{Scene: scene}
	for _, id := range fr.broken {
		round.Orders = append(round.Orders, &messages.Order{Cluster: id, Kind: &messages.Order_Reconnect{Reconnect: new(messages.Reconnect)}})
	}
	return c.send(round)
}
