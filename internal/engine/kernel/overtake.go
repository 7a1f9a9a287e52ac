package kernel

import (
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// Both reductions go through the arcs in their order at the end, with the first
// forest rooted. A tree arc that is reached before any arc across its cut stays
// in. So the kept arcs cover their tree paths, and what they cover first is leaving.

// pass takes the tree arc between two ranks out of the reach of later arcs.
func pass(sets flat.Sets, u, v int32) { sets[min(u, v)] = max(u, v) }

// overtake covers the path between two ranks with arc i.
func (r *reducer) overtake(u, v, i int32) {
	cover := r.cover
	for u, v = cover.Find(u), cover.Find(v); u != v; u = cover.Find(u) {
		lower := v + (u-v)&((u-v)>>31)
		up := r.rooted.Up[lower]
		r.fates[up.Edge] = leaving
		r.overtakes = append(r.overtakes, overtaking{up.Edge, i})
		cover[lower], u, v = up.Parent, up.Parent, u^v^lower
	}
}

// yieldToTime keeps the forest arcs that, at the end, are heavier than some arc across their cut.
func (r *reducer) yieldToTime(g *graph, queries []Query, late []int32) {
	r.joinSteps(g, queries)
	fates, sets, tree := r.fates, r.sets, &r.rooted
	sets.Flatten()
	tree.Reset(g.vertices)
	for _, i := range r.listed(in, in) {
		tree.Add(sets[g.arcs[i].U], sets[g.arcs[i].V], i)
	}
	tree.Root()
	for v, part := range sets {
		sets[v] = tree.Rank[part]
	}
	r.cover = flat.Identity(r.cover, g.vertices)
	for _, i := range late {
		if a := &g.arcs[i]; fates[i] == in {
			pass(r.cover, sets[a.U], sets[a.V])
		} else if fates[i] == kept {
			r.overtake(sets[a.U], sets[a.V], i)
		}
	}
}

// followTime gives their fates to the arcs of a graph without steps. With one
// tree for both rules, it needs a single pass where the general case makes four.
func (r *reducer) followTime(g *graph, part span, early, late []int32) {
	r.fates = flat.Sized(r.fates, len(g.arcs))
	fates := r.fates
	if part.t0 == g.t0 && len(g.linked) > 0 {
		for i, linked := range g.linked {
			fates[i] = out + fate(flat.Bit(linked))
		}
	} else {
		r.sets = flat.Identity(r.sets, g.vertices)
		for _, i := range early {
			fates[i] = out + fate(flat.Bit(r.sets.Join(g.arcs[i].U, g.arcs[i].V)))
		}
	}
	r.rootForest(g)

	r.sets = flat.Identity(r.sets, g.vertices)
	lighter, cover := r.sets, r.cover
	var run rankRun
	for arcs := range slices.Chunk(late, len(run)) {
		run.lookUp(g, arcs, r.rooted.Rank)
		for k, i := range arcs {
			if u, v := run[k][0], run[k][1]; fates[i] != out {
				pass(lighter, u, v)
				pass(cover, u, v)
			} else if lighter.Find(u) != lighter.Find(v) {
				fates[i] = kept
				r.overtake(u, v, i)
			}
		}
	}
}

// followFailed is the pass of followTime for a rooted forest whose other arcs are all kept.
func (r *reducer) followFailed(g *graph, forest int32, late []int32) {
	var run rankRun
	for arcs := range slices.Chunk(late, len(run)) {
		run.lookUp(g, arcs, r.rooted.Rank)
		for k, i := range arcs {
			if i < forest {
				pass(r.cover, run[k][0], run[k][1])
			} else {
				r.overtake(run[k][0], run[k][1], i)
			}
		}
	}
}

// rootForest roots the arcs that are in, with nothing covered.
func (r *reducer) rootForest(g *graph) {
	r.rooted.Reset(g.vertices)
	for _, i := range r.listed(in, in) {
		r.rooted.Add(g.arcs[i].U, g.arcs[i].V, i)
	}
	r.rooted.Root()
	r.cover = flat.Identity(r.cover, g.vertices)
}

// rankRun holds the ends of some arcs, looked up ahead so that a wrong guess at a branch does not hold up the loads.
type rankRun [256][2]int32

func (run *rankRun) lookUp(g *graph, arcs, rank []int32) {
	for k, i := range arcs {
		run[k][0], run[k][1] = rank[g.arcs[i].U], rank[g.arcs[i].V]
	}
}

// contractTree numbers what followTime leaves of the vertices, from the roots down.
func (r *reducer) contractTree() (vertices int32) {
	tree, number := &r.rooted, r.cover
	for rank := len(tree.Up) - 1; rank >= 0; rank-- {
		up := tree.Up[rank]
		if up.Parent == flat.None {
			number[rank] = vertices
			vertices += flat.Bit(up.Edge != flat.Lone)
			continue
		}
		cut, above := flat.Bit(r.fates[up.Edge] == leaving), number[up.Parent]
		number[rank] = above + cut*(vertices-above)
		vertices += cut
	}
	r.vertex = flat.Sized(r.vertex, len(number))
	for v, rank := range tree.Rank {
		r.vertex[v] = number[rank]
	}
	return vertices
}
