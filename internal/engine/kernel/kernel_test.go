package kernel_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/kernel"
)

// A family draws a line, and a time at which such lines cross.
type family func(r *rand.Rand) (w, slope, t float64)

// alike draws all three numbers in one way.
func alike(number func(*rand.Rand) float64) family {
	return func(r *rand.Rand) (w, slope, t float64) { return number(r), number(r), number(r) }
}

var integers = alike(func(r *rand.Rand) float64 { return float64(r.IntN(7) - 3) })

var families = []family{
	integers,
	alike((*rand.Rand).NormFloat64),
	alike(func(r *rand.Rand) float64 { return float64(r.IntN(31)-15) / 10 }),
	alike(func(r *rand.Rand) float64 { return float64(r.IntN(5)-2) * math.Pow10(150*r.IntN(5)-300) }),
	func(r *rand.Rand) (w, slope, t float64) { // crowded into a few floats about 1
		slope, t = r.NormFloat64(), 1+float64(r.IntN(12))*0x1p-52
		return -slope * t, slope, t
	},
}

// newProblem draws a graph, with loops and parallel edges, and steps of every kind.
func newProblem(r *rand.Rand, draw family, vertices, edges, steps int) *kernel.Problem {
	times := make([]float64, steps+2)
	for i := range times {
		_, _, times[i] = draw(r)
	}
	slices.Sort(times)
	p := &kernel.Problem{Vertices: vertices, T0: times[0], Times: times[1 : steps+1], T1: times[steps+1]}
	vertex := func() int32 { return r.Int32N(int32(vertices)) }
	add := func(u, v, from int32, age uint64) {
		w, slope, _ := draw(r)
		p.Edges = append(p.Edges, kernel.Edge{U: u, V: v, From: from, Until: kernel.Forever})
		p.Lines = append(p.Lines, exact.Line{W: w, Slope: slope, ID: age})
	}
	for _, age := range r.Perm(edges) {
		add(vertex(), vertex(), 0, uint64(age+1))
	}
	for step := range int32(steps) {
		// remove takes out an edge, unless it is gone already, or reweighs it.
		remove := func(reweigh bool) {
			i := r.IntN(len(p.Edges))
			if e := p.Edges[i]; e.Until == kernel.Forever {
				if p.Edges[i].Until = step + 1; reweigh {
					add(e.U, e.V, step+1, p.Lines[i].ID)
				}
			}
		}
		switch kind := r.IntN(4); {
		case kind == 0:
			p.Queries = append(p.Queries, kernel.Query{U: vertex(), V: vertex(), Step: step})
		case kind == 1 || len(p.Edges) == 0:
			add(vertex(), vertex(), step+1, uint64(len(p.Edges)+1))
		case kind == 2:
			remove(true)
		default:
			for range 1 + r.IntN(3) { // deleting a vertex takes several edges in one step
				remove(false)
			}
		}
	}
	return p
}

func smallProblem(seed uint64) *kernel.Problem {
	r := rand.New(rand.NewPCG(seed, 0))
	p := newProblem(r, families[seed%uint64(len(families))], 1+r.IntN(20), r.IntN(45), []int{0, 1, 5, 40}[r.IntN(4)])
	switch r.IntN(4) {
	case 0:
		p.T1 = math.MaxFloat64
	case 1:
		p.T1, p.Times = p.T0, slices.Repeat([]float64{p.T0}, len(p.Times))
	}
	return p
}

// remainder is the part of p that its kernel does not cover.
func remainder(p *kernel.Problem, k *kernel.Kernel) *kernel.Problem {
	rest, taken := *p, int32(k.Steps)
	rest.T0, rest.Times, rest.Edges, rest.Queries, rest.Forest = k.T1, p.Times[taken:], nil, nil, 0
	for _, e := range p.Edges {
		if e.From = max(e.From-taken, 0); e.Until != kernel.Forever {
			e.Until = max(e.Until-taken, 0)
		}
		rest.Edges = append(rest.Edges, e)
	}
	for _, q := range p.Queries {
		if q.Step -= taken; q.Step >= 0 {
			rest.Queries = append(rest.Queries, q)
		}
	}
	return &rest
}

// unpack lists the events of a log whose window began after the given number of steps.
func unpack(log *kernel.Log, taken int32) (events []event) {
	edges := log.Edges
	take := func(n int32) []int32 {
		some := slices.Sorted(slices.Values(edges[:n]))
		edges = edges[n:]
		return some
	}
	for _, e := range log.Events {
		if !e.Swap() {
			e.Step += taken
		}
		events = append(events, event{e.T, e.Step, e.Answer, take(e.Out), take(e.In)})
	}
	return events
}

// checkWindows solves p in as many windows as the budget makes, and returns their number.
func checkWindows(t *testing.T, name string, p *kernel.Problem, budget int, opts kernel.Options, want []event) (windows int) {
	t.Helper()
	name = fmt.Sprintf("%s, budget %d, leaves of %d, fork %v", name, budget, opts.LeafEdges, opts.Fork != nil)
	k := new(kernel.Kernel)
	for taken := int32(0); windows == 0 || len(p.Times) > 0 || p.T0 < p.T1; windows++ {
		k.Reduce(p, budget)
		last := k.Last()
		got := unpack(k.Solve(opts), taken)
		switch {
		case !slices.Equal(last, kruskal(p, k.T1, int32(k.Steps)).forest):
			t.Fatalf("%s: the last forest at %v is wrong", name, k.T1)
		case !slices.Equal(k.First, kruskal(p, p.T0, 0).forest):
			t.Fatalf("%s: the first forest at %v is wrong", name, p.T0)
		case k.Size() > budget && len(got) > 1:
			t.Fatalf("%s: a kernel of %d edges holds %d events, so it could be smaller", name, k.Size(), len(got))
		case windows > 0 && k.Steps == 0 && k.T1 <= p.T0:
			t.Fatalf("%s: no progress from %v", name, p.T0)
		}
		for _, e := range got {
			if len(want) == 0 || !e.equal(want[0]) {
				t.Fatalf("%s: got %+v, want %+v", name, e, want[:min(len(want), 1)])
			}
			want = want[1:]
		}
		p, taken = remainder(p, k), taken+int32(k.Steps)
	}
	if len(want) > 0 {
		t.Fatalf("%s: missed %+v", name, want)
	}
	return windows
}

func concurrently(a, b func()) {
	var running sync.WaitGroup
	running.Go(a)
	b()
	running.Wait()
}

func backwards(a, b func()) {
	b()
	a()
}

func TestEveryOptionMatchesBruteForce(t *testing.T) {
	var swaps, changes, answers int
	for seed := range uint64(400) {
		p, name := smallProblem(seed), fmt.Sprint("seed ", seed)
		want := bruteForce(p)
		for _, leaf := range []int{1, 4, 24, 0} {
			for _, fork := range []func(a, b func()){nil, concurrently, backwards} {
				if n := checkWindows(t, name, p, len(p.Edges), kernel.Options{LeafEdges: leaf, Fork: fork, ForkDepth: 2}, want); n != 1 {
					t.Fatalf("%s: %d windows, with a budget for every edge", name, n)
				}
			}
		}
		for _, e := range want {
			switch {
			case e.answer:
				answers += len(e.in)
			case e.step < 0:
				swaps++
			default:
				changes++
			}
		}
	}
	if min(swaps, changes, answers) < 400 {
		t.Errorf("only %d swaps, %d changes and %d answers were tested", swaps, changes, answers)
	}
}

func TestLowBudgetsSplitTheWindow(t *testing.T) {
	split := 0
	for seed := range uint64(250) {
		p := smallProblem(seed)
		want := bruteForce(p)
		for _, budget := range []int{0, 5, 16} {
			if checkWindows(t, fmt.Sprint("seed ", seed), p, budget, kernel.Options{}, want) > 1 {
				split++
			}
		}
	}
	if split < 250 {
		t.Errorf("only %d windows were split", split)
	}
}

// withFailedEdges keeps of a problem without steps its first forest, and then the edges that overtake some of it.
func withFailedEdges(p *kernel.Problem) *kernel.Problem {
	first, q := kruskal(p, p.T0, 0).forest, &kernel.Problem{Vertices: p.Vertices, T0: p.T0, T1: p.T1}
	for i, chosen := range first {
		if chosen {
			q.Edges, q.Lines = append(q.Edges, p.Edges[i]), append(q.Lines, p.Lines[i])
		}
	}
	q.Forest = len(q.Edges)
	for i, chosen := range first {
		trial := kernel.Problem{Vertices: p.Vertices, Edges: append(q.Edges[:q.Forest:q.Forest], p.Edges[i]), Lines: append(q.Lines[:q.Forest:q.Forest], p.Lines[i])}
		if !chosen && kruskal(&trial, p.T1, 0).forest[q.Forest] {
			q.Edges, q.Lines = append(q.Edges, p.Edges[i]), append(q.Lines, p.Lines[i])
		}
	}
	return q
}

func TestAKnownForestGivesTheSameKernel(t *testing.T) {
	failed := 0
	for seed := range uint64(600) {
		p, name := smallProblem(seed), fmt.Sprint("seed ", seed)
		if len(p.Times) > 0 {
			continue
		}
		p = withFailedEdges(p)
		failed += len(p.Edges) - p.Forest
		var told, untold kernel.Kernel
		told.Reduce(p, len(p.Edges))
		for _, budget := range []int{len(p.Edges), 5} {
			checkWindows(t, name, p, budget, kernel.Options{LeafEdges: 4}, bruteForce(p))
		}
		p.Forest = 0
		if untold.Reduce(p, len(p.Edges)); !slices.Equal(told.Edges(), untold.Edges()) {
			t.Fatalf("%s: kept %v, want %v", name, told.Edges(), untold.Edges())
		}
	}
	if failed < 400 {
		t.Errorf("only %d failed edges were tested", failed)
	}
}

// Small integers cross at few times, which keeps brute force quick on a graph
// that is large enough to divide and fork with leaves of the default size.
func TestLargeKernel(t *testing.T) {
	for seed, steps := range []int{0, 20} {
		p := newProblem(rand.New(rand.NewPCG(uint64(seed), 0)), integers, 4000, 10000, steps)
		p.T0, p.T1 = -4, 4
		forks := 0
		opts := kernel.Options{Fork: func(a, b func()) { forks++; backwards(a, b) }, ForkDepth: 2}
		checkWindows(t, fmt.Sprint("seed ", seed), p, len(p.Edges), opts, bruteForce(p))
		if forks == 0 {
			t.Errorf("seed %d: Solve never forked", seed)
		}
	}
}

func TestReduceKeepsOnlyWhatCanChange(t *testing.T) {
	const n = 100
	p := &kernel.Problem{Vertices: n + 1, T1: 1}
	for v := range int32(n) {
		link := kernel.Edge{U: v, V: v + 1, Until: kernel.Forever}
		p.Edges = append(p.Edges, link, link)
		p.Lines = append(p.Lines, exact.Line{W: 1, ID: uint64(2*v + 1)}, exact.Line{W: 3, Slope: -1, ID: uint64(2*v + 2)})
	}
	p.Lines[n+1].Slope = -4
	var k kernel.Kernel
	if k.Reduce(p, 2*n); !slices.Equal(k.Edges(), []int32{n, n + 1}) {
		t.Errorf("the kernel has the edges %v, want just the two that swap", k.Edges())
	}
}
