package graph_test

import (
	"cmp"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/kinetic-mst/kmst/actors"
	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/lab/oracle"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/messages"
)

// longListing has repeats, parallel edges and a few keys, and is long enough to be entered while it is read.
func longListing() []model.Edge {
	r := rand.New(rand.NewPCG(1, 0))
	edges := make([]model.Edge, 40_000)
	for i := range edges {
		u, v := r.IntN(2000), 1+r.IntN(4)
		edges[i] = model.Edge{Name: model.Name{U: strconv.Itoa(u), V: strconv.Itoa((u + v) % 2000)}, W: float64(r.IntN(8))}
		if i%17_000 == 16_999 {
			edges[i].Key, edges[i].W = "keyed", -1
		}
	}
	return edges
}

func TestALongLoadKeepsItsOrder(t *testing.T) {
	s := oracle.Scenario{Edges: longListing(), Ops: []model.Op{{Kind: model.OpForest}}}
	agree(t, s, expect(t, s), new(messages.Settings), 1)
}

// failingEngine answers so many requests.
type failingEngine struct {
	graph.Engine
	answers int
}

var errPlanted = errors.New("planted")

func (e *failingEngine) Ask(r *messages.Request) (*messages.Response, error) {
	e.answers--
	if e.answers < 0 {
		return nil, errPlanted
	}
	return e.Engine.Ask(r)
}

func TestALongLoadReportsItsFailure(t *testing.T) {
	edges := longListing()
	clash := edges[16_999]
	clash.W++
	for name, c := range map[string]struct {
		answers int
		then    func(model.Sink) error
		want    error
	}{
		"of the engine": {2, addAll(nil), errPlanted},
		"of the reader": {1 << 20, func(model.Sink) error { return errPlanted }, errPlanted},
		"of an edge":    {1 << 20, addAll([]model.Edge{clash}), model.ErrEdgeExists},
	} {
		settings := &messages.Settings{LoadChunk: 1000}
		engine := actors.Start(settings)
		_, err := graph.Load(t.Context(), &failingEngine{engine, c.answers}, settings, func(sink model.Sink) error {
			if err := addAll(edges[:26_000])(sink); err != nil {
				return err
			}
			return c.then(sink)
		})
		engine.Stop()
		if !errors.Is(err, c.want) {
			t.Errorf("a failure %s: got %v, want %v", name, err, c.want)
		}
	}
}

// Some of the names are too large for the array of integers at first, and the same vertices also come by name.
func TestIntegerEdgesAreEdges(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 0))
	integers, edges := make([]model.IntegerEdge, 120_000), make([]model.Edge, 120_000)
	vertex := func() int32 { return r.Int32N(100_000) + pick[int32](r, 0, 0, 0, 1<<20, 900_000_000) }
	for i := range integers {
		e := model.IntegerEdge{U: vertex(), V: vertex(), W: pick(r, 1, 2, math.Copysign(0, -1)), Slope: r.Float64()}
		if i%10 == 9 {
			e.U, e.V = integers[i-1].V, integers[i-1].U
		}
		integers[i] = e
		edges[i] = model.Edge{Name: model.Name{U: strconv.Itoa(int(e.U)), V: strconv.Itoa(int(e.V))}, W: e.W, Slope: e.Slope}
	}
	mixed := func(sink model.Sink) error {
		for i := 0; i < len(edges); i += 100 {
			if err := cmp.Or(sink.(model.IntegerSink).IntegerEdges(integers[i:i+90]), addAll(edges[i+90:i+100])(sink)); err != nil {
				return err
			}
		}
		return nil
	}
	scan := func(read func(model.Sink) error) (rows []model.Row, vertices []string) {
		vertices, err := graph.Scan(t.Context(), read, func(r model.Row, _ []string) error {
			if math.Signbit(r.W) {
				t.Fatalf("a zero keeps its sign in %+v", r)
			}
			rows = append(rows, r)
			return nil
		})
		if err != nil {
			t.Fatal(err)
		}
		return rows, vertices
	}
	rows, vertices := scan(mixed)
	if wantRows, wantVertices := scan(addAll(edges)); !slices.Equal(rows, wantRows) || !slices.Equal(vertices, wantVertices) {
		t.Errorf("%d edges on %d vertices differ from the %d on %d that come by name", len(rows), len(vertices), len(wantRows), len(wantVertices))
	}
}

// mergeWatch notes the least and greatest weights of each merge chunk.
type mergeWatch struct {
	graph.Engine
	bounds []float64
}

func (w *mergeWatch) Ask(r *messages.Request) (*messages.Response, error) {
	if chunk := r.GetMerge(); chunk != nil {
		w.bounds = append(w.bounds, slices.Min(chunk.W), slices.Max(chunk.W))
	}
	return w.Engine.Ask(r)
}

func TestASparseGraphIsMergedInOrderOfWeight(t *testing.T) {
	edges := make([]model.Edge, 100_000)
	for i, weight := range rand.New(rand.NewPCG(3, 0)).Perm(len(edges)) {
		edges[i] = model.Edge{Name: model.Name{U: strconv.Itoa(i), V: strconv.Itoa(i / 2)}, W: float64(weight - 5000)}
	}
	for _, maximum := range []bool{false, true} {
		settings := &messages.Settings{Lazy: true, Maximum: maximum}
		engine := &mergeWatch{Engine: startEngine(t, settings)}
		if _, err := graph.Load(t.Context(), engine, settings, addAll(edges)); err != nil {
			t.Fatal(err)
		}
		if len(engine.bounds) < 6 || !slices.IsSorted(engine.bounds) {
			t.Errorf("with maximum %v, the chunks' weights have the bounds %v", maximum, engine.bounds)
		}
	}
}
