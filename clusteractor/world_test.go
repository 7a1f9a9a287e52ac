package clusteractor

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/directory"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/messages"
)

const (
	clusterCount = 6
	tested       = 2 // the cluster under test, which has others on both sides of its number
	farNodes     = 3 // in each of the others
)

// end is one end of a non-tree edge, as messages carry it.
type end struct {
	near, far int32
	exact.Line
}

// world is a cluster under test, and a plain record of what it should hold.
//
// As in the engine, every end is heavier at the time now than each link on its
// path through the cluster, and no such path has a gap.
type world struct {
	*testing.T
	random     *rand.Rand
	seed       uint64
	now, until float64
	lastAge    uint64

	nodes  [clusterCount][]int32 // in preorder
	parent []int32
	links  []exact.Line
	ports  []int32
	exit   [clusterCount]int32 // the port that leads to each other cluster
	ends   []end
	// eitherPort makes each end hold on its way to both ports, so that a test may change exit.
	eitherPort bool

	directory directory.Directory
	cluster   *cluster
}

// eachWorld builds clusters from single nodes to long paths. The long ones have too
// many edges for the cluster to walk their paths, and so bring in its indexed oracle.
func eachWorld(t *testing.T, count uint64, test func(*world)) {
	sizes := []int{1, 2, 3, 5, 9, 20, 70}
	for seed := range count {
		w := &world{T: t, random: rand.New(rand.NewPCG(seed, 0)), seed: seed}
		w.now = float64(w.random.IntN(5)-2) / 2
		w.until = w.now + []float64{0, 0.5, 1, 3, 50}[w.random.IntN(5)]
		w.eitherPort = w.random.IntN(2) == 0
		size := sizes[seed%uint64(len(sizes))]
		w.drawSubtree(size)
		w.drawNeighbours()
		w.ends = w.drawEnds(w.random.IntN(4*size + 4))
		w.cluster = newCluster(tested, &w.directory)
		w.do(&messages.Order{Kind: &messages.Order_Build{Build: w.buildOrder(w.ends)}}, nil)
		test(w)
	}
}

func (w *world) fail(format string, args ...any) {
	w.Helper()
	w.Fatalf("seed %d: "+format, append([]any{w.seed}, args...)...)
}

// drawLine draws from few values, so that weights, slopes and crossings often tie.
// Its age is new, but may be below earlier ones.
func (w *world) drawLine() exact.Line {
	whole := func(n int) float64 { return float64(w.random.IntN(2*n+1) - n) }
	w.lastAge++
	age := w.random.Uint64N(8)<<32 | w.lastAge
	switch w.seed % 3 {
	case 0:
		return exact.Line{W: whole(2), Slope: whole(2), ID: age}
	case 1: // Tenths round, so weights that look equal are not.
		return exact.Line{W: whole(9) / 10, Slope: whole(9) / 10, ID: age}
	}
	x := whole(8) / 2 // Tangents of a parabola make long hulls.
	return exact.Line{W: -x * x, Slope: 2 * x, ID: age}
}

func (w *world) drawSubtree(size int) {
	climb := []float64{0, 0.05, 0.5}[w.random.IntN(3)]
	gaps := w.random.IntN(4) == 0
	w.parent, w.links = []int32{flat.None}, []exact.Line{{}}
	for v := int32(1); int(v) < size; v++ {
		p := v - 1
		for p > 0 && w.random.Float64() < climb {
			p = w.parent[p]
		}
		link := w.drawLine()
		switch kind := w.random.IntN(12); {
		case kind < 3:
			link = exact.Line{ID: exact.Tie}
		case kind == 3 && gaps:
			link = exact.Line{ID: exact.FirstGap + link.ID}
		}
		w.parent = append(w.parent, p)
		w.links = append(w.links, link)
	}
	w.ports = []int32{0}
	if w.random.IntN(4) > 0 {
		w.ports = append(w.ports, w.random.Int32N(int32(size)))
	}
}

// drawNeighbours numbers the nodes of all clusters at random, and puts each other cluster beyond a port.
func (w *world) drawNeighbours() {
	numbers := w.random.Perm(len(w.parent) + (clusterCount-1)*farNodes)
	for id := range int32(clusterCount) {
		size := farNodes
		if id == tested {
			size = len(w.parent)
		}
		for _, n := range numbers[:size] {
			w.nodes[id] = append(w.nodes[id], int32(n))
		}
		numbers = numbers[size:]
		w.directory.Enter(id, w.nodes[id])
	}
	w.drawExits()
}

func (w *world) drawExits() {
	for id := range w.exit {
		w.exit[id] = w.random.Int32N(int32(len(w.ports)))
	}
}

// drawEnds returns the ends of at most n new edges. In some worlds all lie within the cluster.
func (w *world) drawEnds(n int) (ends []end) {
	pick := func(id int32) int32 { return w.nodes[id][w.random.IntN(len(w.nodes[id]))] }
	for range n {
		far := int32(tested)
		if w.seed%4 != 0 && w.random.IntN(3) > 0 {
			far = w.random.Int32N(clusterCount)
		}
		e := end{pick(tested), pick(far), w.drawLine()}
		path := w.pathOf(e)
		if far != tested && w.eitherPort {
			at := w.place(e.near).Index
			path = slices.Concat(w.path(at, 0), w.path(at, w.ports[len(w.ports)-1]))
		}
		if e.near == e.far || slices.ContainsFunc(path, exact.Line.Gap) {
			continue
		}
		for _, link := range path {
			for exact.Less(e.Line, link, w.now) {
				e.W++
			}
		}
		ends = append(ends, e)
		if far == tested {
			ends = append(ends, end{e.far, e.near, e.Line})
		}
	}
	return ends
}

func (w *world) place(node int32) directory.Place { return w.directory.Places()[node] }

// path lists the links between two nodes of the subtree, given by index, but for ties.
func (w *world) path(u, v int32) (links []exact.Line) {
	for u != v {
		u, v = max(u, v), min(u, v)
		if w.links[u].ID != exact.Tie {
			links = append(links, w.links[u])
		}
		u = w.parent[u]
	}
	return links
}

// pathOf is the part of an end's tree path that lies within the cluster.
func (w *world) pathOf(e end) []exact.Line {
	near, far := w.place(e.near), w.place(e.far)
	if far.Cluster == tested {
		return w.path(near.Index, far.Index)
	}
	return w.path(near.Index, w.ports[w.exit[far.Cluster]])
}

// buildOrder describes the present subtree, and brings the given ends.
func (w *world) buildOrder(add []end) *messages.Build {
	subtree := new(messages.Edges)
	for i, node := range w.nodes[tested] {
		columns.Add(subtree, node, w.parent[i], w.links[i])
	}
	return &messages.Build{Subtree: subtree, Ports: slices.Clone(w.ports), Add: packed(add), Ends: int32(len(w.ends))}
}

func (w *world) scene() *messages.Scene {
	return &messages.Scene{Now: w.now, Until: w.until, Clusters: clusterCount, Pairing: make([]bool, clusterCount)}
}

// do gives the cluster an order. A nil scene stands for the usual one.
func (w *world) do(order *messages.Order, scene *messages.Scene) *messages.Done {
	return w.cluster.handle(&messages.Task{Scene: cmp.Or(scene, w.scene()), Order: order})
}

func packed(ends []end) *messages.Edges {
	list := new(messages.Edges)
	for _, e := range ends {
		columns.Add(list, e.near, e.far, e.Line)
	}
	return list
}

func unpacked(list *messages.Edges) (ends []end) {
	for i := range columns.Len(list) {
		ends = append(ends, end{list.U[i], list.V[i], columns.Line(list, i)})
	}
	return ends
}

// wantEnds compares two lists of ends, in any order.
func (w *world) wantEnds(what string, got *messages.Edges, want []end) {
	w.Helper()
	sorted := func(ends []end) []end {
		return slices.SortedFunc(slices.Values(ends), func(a, b end) int {
			return cmp.Or(cmp.Compare(a.ID, b.ID), cmp.Compare(a.near, b.near))
		})
	}
	if got, want := sorted(unpacked(got)), sorted(want); !slices.Equal(got, want) {
		w.fail("%s:\n got %v\nwant %v", what, got, want)
	}
}

// hull lists the lines that are the heaviest, or the lightest, at some time from now to until.
// It finds each by looking at all of them, and then goes to the next time at which any passes it.
func (w *world) hull(lines []exact.Line, upper bool) (hull []exact.Line) {
	for t := w.now; t <= w.until && len(lines) > 0; {
		best := lines[0]
		for _, l := range lines[1:] {
			if exact.Less(best, l, t) == upper {
				best = l
			}
		}
		hull = append(hull, best)
		t = never
		for _, l := range lines {
			if upper && l.Slope > best.Slope {
				t = min(t, exact.Crossing(l, best))
			} else if !upper && l.Slope < best.Slope {
				t = min(t, exact.Crossing(best, l))
			}
		}
	}
	return hull
}

// pathHull is what a cluster should keep of a path that is listed from its lower end:
// the first gap if it has one, and otherwise its upper hull.
func (w *world) pathHull(path []exact.Line) []exact.Line {
	if i := slices.IndexFunc(path, exact.Line.Gap); i >= 0 {
		return path[i : i+1]
	}
	return w.hull(path, true)
}

// atLeast fails a test whose worlds have too seldom shown the case that it is about.
func atLeast(t *testing.T, want, got int, what string) {
	t.Helper()
	if got < want {
		t.Errorf("the worlds had only %d %s, and the test needs %d", got, what, want)
	}
}
