package live

import (
	"cmp"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/engine/linkcut"
	"github.com/kinetic-mst/kmst/internal/engine/tour"
)

// edgeSet has edges by age.
type edgeSet map[uint64]exact.Edge

func (s edgeSet) sortedAt(t float64) []exact.Edge {
	return slices.SortedFunc(maps.Values(s), func(a, b exact.Edge) int {
		if exact.Less(a.Line, b.Line, t) {
			return -1
		}
		return 1
	})
}

// forestAt is Kruskal's algorithm.
func (s edgeSet) forestAt(t float64) edgeSet {
	forest, sets := edgeSet{}, flat.Sets(flat.Identity(nil, mostVertices))
	for _, e := range s.sortedAt(t) {
		if sets.Join(e.U, e.V) {
			forest[e.ID] = e
		}
	}
	return forest
}

// without lists in order of age the edges that are not in another set with the same line.
func (s edgeSet) without(other edgeSet) []exact.Edge {
	edges := slices.SortedFunc(maps.Values(s), func(a, b exact.Edge) int { return cmp.Compare(a.ID, b.ID) })
	return slices.DeleteFunc(edges, func(e exact.Edge) bool { return other[e.ID] == e })
}

// plainClusters has one node for each vertex, with the same number.
type plainClusters struct{ edgeSet }

func (c plainClusters) across(side []tour.Run, t float64) []exact.Edge {
	on := func(v int32) bool {
		return slices.ContainsFunc(side, func(r tour.Run) bool { return r.Tree != none && r.From <= v && v < r.To })
	}
	return slices.DeleteFunc(c.sortedAt(t), func(e exact.Edge) bool { return on(e.U) == on(e.V) })
}

func (c plainClusters) Lightest(side []tour.Run, t float64) []exact.Edge {
	edges := c.across(side, t)
	return edges[:min(len(edges), 1)]
}

func (c plainClusters) Lighter(side []tour.Run, than exact.Line, t float64, most int) []exact.Edge {
	edges := slices.DeleteFunc(c.across(side, t), func(e exact.Edge) bool { return !exact.Less(e.Line, than, t) })
	return edges[:min(len(edges), most+1)]
}

func (c plainClusters) Hide(e exact.Edge) { delete(c.edgeSet, e.ID) }

const mostVertices = 24

// trial is a window beside the whole graph, and the forest that the window's changes so far have left.
type trial struct {
	*testing.T
	*rand.Rand
	seed          uint64
	window        *Window
	graph, forest edgeSet
	lastAge       uint64
}

// newEdge draws from few numbers, so that many edges tie and cross at one time.
func (x *trial) newEdge(vertices int32) exact.Edge {
	x.lastAge++
	u := x.Int32N(vertices)
	return exact.Edge{U: u, V: (u + 1 + x.Int32N(vertices-1)) % vertices, Line: exact.Line{W: float64(x.IntN(12)), Slope: float64(x.IntN(7) - 3), ID: x.lastAge}}
}

func (x *trial) open(horizon float64) {
	vertices := 2 + x.Int32N(mostVertices-4)
	for range x.Int32N(4 * vertices) {
		e := x.newEdge(vertices)
		x.graph[e.ID] = e
	}
	x.forest = x.graph.forestAt(0)
	start, clusters := &Start{Horizon: horizon, MostWork: []int{300, 1e6, 1e6}[x.IntN(3)], MostWoken: []int{1, 1000, 1000}[x.IntN(3)]}, plainClusters{edgeSet{}}
	for range vertices {
		start.NodeOf = append(start.NodeOf, start.Tour.Plant(0, []int32{none}))
	}
	start.Paths = linkcut.New(int(vertices), 0, horizon)
	start.Edges = x.forest.without(nil)
	for _, e := range start.Edges {
		start.Links = append(start.Links, start.Tour.Link(e.U, e.V))
	}
	for _, e := range x.graph.without(x.forest) {
		clusters.edgeSet[e.ID] = e
		withForest := maps.Clone(x.forest)
		withForest[e.ID] = e
		if withForest.forestAt(horizon)[e.ID] == e {
			start.Failing = append(start.Failing, e)
		}
	}
	x.window = Open(start, clusters)
}

// expectChange compares the window's change with the one that leads to the forest at t, and returns that forest.
func (x *trial) expectChange(t float64) edgeSet {
	x.Helper()
	want := x.graph.forestAt(t)
	if out, in := x.window.TakeChange(); !slices.Equal(out, x.forest.without(want)) || !slices.Equal(in, want.without(x.forest)) {
		x.Fatalf("seed %d: at %v, %v left and %v entered, want %v and %v", x.seed, t, out, in, x.forest.without(want), want.without(x.forest))
	}
	return want
}

// expectNoSwap tries every time at which two edges cross, up to the given one.
func (x *trial) expectNoSwap(until float64) {
	x.Helper()
	times := map[float64]bool{}
	for _, a := range x.forest {
		for _, b := range x.graph {
			if exact.Less(a.Line, b.Line, x.window.now) && exact.Less(b.Line, a.Line, until) {
				times[exact.Crossing(a.Line, b.Line)] = true
			}
		}
	}
	for t := range times {
		if !maps.Equal(x.graph.forestAt(t), x.forest) {
			x.Fatalf("seed %d: the swap at %v was missed", x.seed, t)
		}
	}
}

func (x *trial) update() {
	w, edges := x.window, x.graph.without(nil)
	e := x.newEdge(mostVertices)
	if len(edges) > 0 && x.IntN(3) > 0 {
		old := edges[x.IntN(len(edges))]
		w.Delete(old)
		delete(x.graph, old.ID)
		e.U, e.V, e.ID = old.U, old.V, old.ID
		if x.IntN(2) == 0 {
			return
		}
	}
	w.Insert(e)
	x.graph[e.ID] = e
}

func TestWindowAgreesWithKruskal(t *testing.T) {
	swaps, drawnIn := 0, 0
	for seed := range uint64(300) {
		x := &trial{T: t, Rand: rand.New(rand.NewPCG(seed, 0)), seed: seed, graph: edgeSet{}}
		horizon := []float64{0, 1, 4, 100}[seed%4]
		x.open(horizon)
		for w, step := x.window, 0; step < 40; step++ {
			for range 1 + x.IntN(2) {
				x.update()
			}
			x.forest = x.expectChange(w.now)
			next := w.Peek()
			if next != never {
				x.expectChange(next)
			}
			x.expectNoSwap(min(exact.Before(next), w.Horizon()))
			until := min(w.now+0.125*float64(x.IntN(3)), w.Horizon())
			for w.now < min(until, next, w.Horizon()) {
				x.expectChange(w.now)
				if reached := w.Advance(until); reached > min(until, next) {
					t.Fatalf("seed %d: the clock went to %v on the way to %v, with a swap at %v", seed, reached, until, next)
				}
			}
			x.forest = x.expectChange(w.now)
			swaps += int(flat.Bit(w.now == next))
		}
		drawnIn += int(flat.Bit(x.window.Horizon() < horizon))
	}
	if swaps < 100 || drawnIn == 0 {
		t.Errorf("there were only %d swaps, and %d horizons were drawn in", swaps, drawnIn)
	}
}
