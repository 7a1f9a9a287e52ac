package workload

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/lab/oracle"
	"github.com/kinetic-mst/kmst/internal/model"
)

func generate(t *testing.T, spec Spec) []model.Edge {
	t.Helper()
	edges, err := Graph(spec)
	if err != nil {
		t.Fatalf("%+v: %v", spec, err)
	}
	return slices.Collect(edges)
}

func load(t *testing.T, edges []model.Edge) *oracle.Graph {
	t.Helper()
	g := oracle.New(0)
	for _, e := range edges {
		if err := g.Edge(e); err != nil {
			t.Fatal(err)
		}
	}
	return g
}

// checkSimple wants m different pairs of different vertices below n.
func checkSimple(t *testing.T, spec Spec, n, m int) {
	t.Helper()
	seen := map[[2]int]bool{}
	for _, e := range generate(t, spec) {
		u, errU := strconv.Atoi(e.U)
		v, errV := strconv.Atoi(e.V)
		ends := [2]int{min(u, v), max(u, v)}
		if errU != nil || errV != nil || u == v || ends[0] < 0 || ends[1] >= n || seen[ends] {
			t.Fatalf("%+v: bad or repeated edge %v", spec, e)
		}
		seen[ends] = true
	}
	if len(seen) != m {
		t.Errorf("%+v: %d edges, want %d", spec, len(seen), m)
	}
}

func TestCounts(t *testing.T) {
	for _, c := range []struct {
		spec Spec
		n, m int
	}{
		{Spec{Shape: "random"}, 1000, 4000},
		{Spec{Shape: "random", Vertices: 5}, 5, 10},
		{Spec{Shape: "random", Edges: 400}, 100, 400},
		{Spec{Shape: "random", Vertices: limit, Edges: 50}, limit, 50},
		{Spec{Shape: "random", Vertices: 400, Edges: 79799}, 400, 79799},
		{Spec{Shape: "grid"}, 1024, 1984},
		{Spec{Shape: "grid", Vertices: 10}, 10, 13},
		{Spec{Shape: "grid", Edges: 180}, 100, 180},
		{Spec{Shape: "grid", Edges: 3}, 4, 3},
		{Spec{Shape: "grid", Edges: 100_000}, 50_225, 100_000},
		{Spec{Shape: "chain", Edges: 1}, 2, 1},
		{Spec{Shape: "dense"}, 100, 4950},
		{Spec{Shape: "dense", Edges: 44}, 10, 44},
		{Spec{Shape: "hub", Vertices: 50, Edges: 49}, 50, 49},
	} {
		checkSimple(t, c.spec, c.n, c.m)
	}
}

func TestEveryShapeAtItsBounds(t *testing.T) {
	for _, s := range shapes() {
		for n := 2; n < 30; n++ {
			for _, m := range []int{int(s.fewest(int64(n))), int(s.most(int64(n)))} {
				spec := Spec{s.name, n, m, uint64(n)}
				checkSimple(t, spec, n, m)
				if got := load(t, generate(t, spec)).Summary(); m >= n-1 && (got.Vertices != n || got.Components != 1) {
					t.Errorf("%+v does not span its vertices: %+v", spec, got)
				}
			}
		}
	}
}

func TestAnyCountOfEdgesAlone(t *testing.T) {
	for _, s := range shapes() {
		for m := 1; m <= 200; m++ {
			spec, n := Spec{Shape: s.name, Edges: m}, int(s.verticesFor(int64(m)))
			checkSimple(t, spec, n, m)
			if s.name == "random" || s.name == "dense" {
				continue // these need not be connected
			}
			if got := load(t, generate(t, spec)).Summary(); got.Vertices != n || got.Components != 1 {
				t.Errorf("%+v does not span %d vertices: %+v", spec, n, got)
			}
		}
	}
}

func TestSkeletons(t *testing.T) {
	const n = 50
	chain, hub := generate(t, Spec{Shape: "chain", Vertices: n}), generate(t, Spec{Shape: "hub", Vertices: n})
	for i := range n - 1 {
		u, v := strconv.Itoa(i), strconv.Itoa(i+1)
		if e := chain[i]; e.U != u || e.V != v || max(e.W, e.W+e.Slope) > 0.002 {
			t.Errorf("edge %d of the chain is %v", i, e)
		}
		if e := hub[i]; e.U != "0" || e.V != v {
			t.Errorf("edge %d of the hub is %v", i, e)
		}
	}
	var grid []string
	for _, e := range generate(t, Spec{Shape: "grid", Vertices: 7}) {
		grid = append(grid, e.U+e.V)
	}
	if got, want := strings.Join(grid, " "), "01 12 34 45 03 14 25 36"; got != want {
		t.Errorf("the grid is %s, want %s", got, want)
	}
}

func TestRandomGraphsAreEvenAndShort(t *testing.T) {
	const n, m = 1000, 16000
	var cells [4][4]float64 // by the weights at 0 and at 1
	degree := map[string]float64{}
	for _, e := range generate(t, Spec{"random", n, m, 1}) {
		cells[int(4*e.W)][int(4*(e.W+e.Slope))]++
		degree[e.U]++
		degree[e.V]++
		if short := fmt.Sprintf("%.12g %.12g", e.W, e.Slope); short != fmt.Sprint(e.W, e.Slope) {
			t.Fatalf("%v has more than 12 digits", e)
		}
	}
	for _, row := range cells {
		if slices.Min(row[:]) < 850 || slices.Max(row[:]) > 1150 {
			t.Errorf("weights are not independent and uniform: %v", cells)
		}
	}
	const mean = 2 * m / n
	variance := 0.0
	for _, d := range degree {
		variance += (d - mean) * (d - mean) / n
	}
	if math.Abs(variance-mean) > 6 {
		t.Errorf("degrees have variance %v, want about %v", variance, mean)
	}
}

func TestGraphsRepeat(t *testing.T) {
	for _, name := range Shapes() {
		edges, err := Graph(Spec{Shape: name, Vertices: 30, Seed: 1})
		if err != nil {
			t.Fatal(err)
		}
		first := slices.Collect(edges)
		if !slices.Equal(first, slices.Collect(edges)) {
			t.Errorf("%s: a second pass differs", name)
		}
		if slices.Equal(first, generate(t, Spec{Shape: name, Vertices: 30, Seed: 2})) {
			t.Errorf("%s: the seed makes no difference", name)
		}
	}
}

func TestImpossibleGraphs(t *testing.T) {
	for spec, want := range map[Spec]string{
		{Shape: "ring"}:                           "random, grid, chain, dense, hub",
		{Shape: "random", Vertices: -1}:           "--vertices is -1",
		{Shape: "random", Vertices: 1}:            "--vertices is 1",
		{Shape: "grid", Vertices: math.MaxInt}:    "--vertices is",
		{Shape: "random", Edges: -1}:              "--edges is -1",
		{Shape: "random", Edges: limit + 1}:       "--edges is",
		{Shape: "random", Vertices: 4, Edges: 7}:  "from 1 to 6 edges, but --edges is 7",
		{Shape: "chain", Vertices: 10, Edges: 8}:  "from 9 to 45",
		{Shape: "hub", Vertices: 10, Edges: 8}:    "from 9 to 45",
		{Shape: "grid", Vertices: 100, Edges: 99}: "exactly 180",
		{Shape: "dense", Vertices: limit}:         "limit on --edges",
	} {
		if _, err := Graph(spec); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: error %v, want %q", spec, err, want)
		}
	}
}

// The output is pinned, since a seed must mean the same graph everywhere.
func ExampleGraph() {
	edges, err := Graph(Spec{Shape: "random", Vertices: 100, Seed: 7})
	if err != nil {
		panic(err)
	}
	for e := range edges {
		fmt.Println(e.U, e.V, e.W, e.Slope)
		break
	}
	// Output: 64 68 0.229202163706 0.223131051186
}
