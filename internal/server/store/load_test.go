package store

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

func refused(t *testing.T, err, want error) {
	t.Helper()
	if !errors.Is(err, want) {
		t.Fatalf("got %v, want %v", err, want)
	}
}

// path returns part n of a load of three, each with one more edge.
func path(id string, n uint32) *wire.LoadRequest {
	return &wire.LoadRequest{
		Graph: "path", Id: id, Part: n, Last: n == 2, Vertices: []string{strconv.Itoa(int(n))},
		U: []uint32{n}, V: []uint32{max(n, 1) - 1}, W: []float64{float64(n)},
	}
}

func TestPartsCountOnceAndInOrder(t *testing.T) {
	r := newReplica(t)
	renamed := path("x", 1)
	renamed.Graph = "other"
	for i, step := range []struct {
		part    *wire.LoadRequest
		refusal error
		listed  bool
	}{
		{path("x", 1), model.ErrNoGraph, false},
		{path("x", 0), nil, false},
		{path("x", 0), nil, false},
		{path("x", 2), model.ErrInvalid, false},
		{renamed, model.ErrInvalid, false},
		{path("x", 1), nil, false},
		{path("x", 0), nil, false},
		{path("x", 2), nil, true},
		{path("x", 2), nil, true},
		{path("x", 3), model.ErrInvalid, true},
	} {
		if err := r.load(step.part); !errors.Is(err, step.refusal) || (r.Named("path") != nil) != step.listed {
			t.Fatalf("step %d: refusal %v and entry %v, want %v and %v", i, err, r.Named("path"), step.refusal, step.listed)
		}
	}
	want := []model.Row{{Age: 1}, {U: 1, Age: 2, W: 1}, {U: 2, V: 1, Age: 3, W: 2}}
	if got := r.rows("x"); !slices.Equal(got, want) {
		t.Fatalf("got %v, want %v", got, want)
	}
}

func TestBadLoadLeavesNothing(t *testing.T) {
	for name, spoil := range map[string]func(p *wire.LoadRequest){
		"vertex twice":     func(p *wire.LoadRequest) { p.Vertices[2] = "a" },
		"edge twice":       func(p *wire.LoadRequest) { p.U[2], p.V[2] = 0, 1 },
		"edge both ways":   func(p *wire.LoadRequest) { p.U[2], p.V[2] = 1, 0 },
		"loop twice":       func(p *wire.LoadRequest) { p.U, p.V = []uint32{2, 0, 2}, []uint32{2, 1, 2} },
		"key twice":        func(p *wire.LoadRequest) { p.U[2], p.V[2], p.Key = 1, 0, []string{"k", "", "k"} },
		"unknown vertex":   func(p *wire.LoadRequest) { p.V[0] = 3 },
		"vertex past 2³¹":  func(p *wire.LoadRequest) { p.U[0] = math.MaxUint32 },
		"short v":          func(p *wire.LoadRequest) { p.V = p.V[:2] },
		"no weights":       func(p *wire.LoadRequest) { p.W = nil },
		"short slopes":     func(p *wire.LoadRequest) { p.Slope = []float64{1} },
		"short keys":       func(p *wire.LoadRequest) { p.Key = []string{"k"} },
		"NaN weight":       func(p *wire.LoadRequest) { p.W[1] = math.NaN() },
		"infinite slope":   func(p *wire.LoadRequest) { p.Slope = []float64{0, 0, math.Inf(-1)} },
		"empty name":       func(p *wire.LoadRequest) { p.Vertices[1] = "" },
		"key not UTF-8":    func(p *wire.LoadRequest) { p.Key = []string{"", "\xff", ""} },
		"infinite clock":   func(p *wire.LoadRequest) { p.Settings = &wire.Settings{From: math.Inf(1)} },
		"clusters of one":  func(p *wire.LoadRequest) { p.Settings = &wire.Settings{ClusterSize: 1} },
		"cluster size 2³¹": func(p *wire.LoadRequest) { p.Settings = &wire.Settings{ClusterSize: 1 << 31} },
		"batch 2³¹":        func(p *wire.LoadRequest) { p.Settings = &wire.Settings{Batch: 1 << 31} },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r, part := newReplica(t), triangle("g")
			spoil(part)
			refused(t, r.load(part), model.ErrInvalid)
			if r.keys() > 0 || len(r.Graphs()) > 0 {
				t.Fatalf("%d keys are left, and %v", r.keys(), r.Graphs())
			}
		})
	}
}

func TestKeysWithOneHashAreToldApart(t *testing.T) {
	r, keys := newReplica(t), []string{"plumless", "buckeroo"}
	if hashKey(keys[0]) != hashKey(keys[1]) {
		t.Fatal("the hash has changed, and with it the format")
	}
	check(t, r.load(&wire.LoadRequest{Id: "g", Last: true, Vertices: []string{"a", "b"}, U: []uint32{0, 1}, V: []uint32{1, 0}, W: []float64{1, 2}, Key: keys}))
	view := r.View(r.Graph("g"))
	defer view.Release()
	for i, key := range keys {
		if row, found, err := findOne(view, 0, 1, key); !found || err != nil || row.Age != uint64(i+1) {
			t.Errorf("%s: %v, %v, %v", key, row, found, err)
		}
	}
}

func TestFirstToFinishTakesTheName(t *testing.T) {
	r := newReplica(t)
	for _, part := range []*wire.LoadRequest{path("slow", 0), path("quick", 0), path("slow", 1), path("quick", 1), path("quick", 2)} {
		check(t, r.load(part))
	}
	refused(t, r.load(path("slow", 2)), model.ErrGraphExists)
	refused(t, r.load(path("late", 0)), model.ErrGraphExists)
	if all := r.Graphs(); len(all) != 1 || all[0].Id != "quick" {
		t.Fatalf("the graphs are %v", all)
	}
}

func TestCatalogueIsBounded(t *testing.T) {
	r := newReplica(t)
	for i := range MaxGraphs {
		check(t, r.load(path(strconv.Itoa(i), 0)))
	}
	refused(t, r.load(triangle("g")), model.ErrLimit)
	check(t, r.load(path("0", 1)))
	check(t, r.propose(&Command_Drop{"0"}))
	check(t, r.load(triangle("g")))
}

// The index of this graph is sorted in two runs, spills, and has a hub that spans many pages.
func TestIndexOfALargeGraph(t *testing.T) {
	const seed, vertices = 1, 5000
	edges := leastRun * 9 / 16
	if testing.Short() {
		edges /= 20
	}
	r, random := newReplica(t), rand.New(rand.NewPCG(seed, 0))
	packer := wire.NewPacker("g", "g", nil, r.load)
	for v := range vertices {
		check(t, packer.Vertex(strconv.Itoa(v)))
	}
	at, taken := make([][]model.Row, vertices), make([]bool, vertices*vertices)
	for age := uint64(1); age <= uint64(edges); age++ {
		row := model.Row{U: random.Int32N(vertices), V: pick[int32](random, 0, 1, 1, 1, 1, 1, 1, 1) * random.Int32N(vertices), Age: age, W: random.Float64()}
		pair := &taken[min(row.U, row.V)*vertices+max(row.U, row.V)]
		if *pair {
			row.Key = strconv.Itoa(int(age))
		}
		*pair = true
		check(t, packer.Edge(row))
		for _, v := range slices.Compact([]int32{row.U, row.V}) {
			if v%333 == 0 {
				at[v] = append(at[v], row)
			}
		}
	}
	check(t, packer.Finish())

	view := r.View(r.Graph("g"))
	defer view.Release()
	for v := int32(0); v < vertices; v += 333 {
		var got []model.Row
		check(t, view.RowsAt(v, func(row model.Row) error { got = append(got, row); return nil }))
		slices.SortFunc(got, func(a, b model.Row) int { return int(a.Age) - int(b.Age) })
		if !slices.Equal(got, at[v]) {
			t.Fatalf("seed %d: the %d rows at vertex %d are not the %d loaded", seed, len(got), v, len(at[v]))
		}
		for _, want := range got[:min(len(got), 200)] {
			if row, _, err := findOne(view, want.U, want.V, want.Key); row != want || err != nil {
				t.Fatalf("seed %d: found %v, %v, want %v", seed, row, err, want)
			}
		}
	}
}
