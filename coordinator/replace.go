package coordinator

import (
	"slices"

	"github.com/kinetic-mst/kmst/hullshard"
	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/messages"
)

// repair is what becomes of the forest, now, without some of its edges.
type repair struct {
	doomed       []uint64
	replacements []siteEdge
	bridged      []bool // by doomed edge: a gap must take its place
}

// replace finds the replacements by Borůvka's method: each component takes the
// lightest edge that leaves it. Between whole clusters that edge is on the pair's
// hull; broken clusters search their ends.
func (c *coordinator) replace(doomed []uint64) repair {
	r := repair{doomed: doomed}
	if len(doomed) == 0 {
		return r
	}
	var fr *fragments
	var between []siteEdge
	if c.unpublished {
		fr = c.breakAll(doomed)
		between = slices.Clone(c.edits.add)
	} else {
		fr = c.breakUp(doomed)
		between = c.lightestBetween(fr)
	}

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

// lightestBetween returns the lightest edge of each pair of whole clusters that lie in different components.
func (c *coordinator) lightestBetween(fr *fragments) (edges []siteEdge) {
	whole := slices.DeleteFunc(slices.Clone(c.tree.order), func(id int32) bool { return fr.scene.Broken[id] })
	c.survey(whole, pairs)
	component, apart := make([]int32, len(c.forest.Clusters)), false
	for _, id := range whole {
		component[id] = fr.parts.Find(fr.ofCluster[id])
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
	for i, fragment := range fr.runs {
		scene.RunComponent[i] = fr.parts.Find(fragment)
	}
	round, order := &messages.Round{Scene: scene}, &messages.Order_Reconnect{Reconnect: &messages.Reconnect{First: fr.untold}}
	for _, id := range fr.broken {
		round.Orders = append(round.Orders, &messages.Order{Cluster: id, Kind: order})
	}
	fr.untold = false
	return c.send(round)
}
