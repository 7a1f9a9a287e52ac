package kmst_test

import (
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/lab/oracle"
	"github.com/kinetic-mst/kmst/internal/model"
)

// dismantle deletes a graph's forests one after another, and returns their edges:
// every edge but the loops, with its name and numbers.
func dismantle(t *testing.T, g *kmst.Graph) (edges []kmst.Edge) {
	t.Helper()
	for {
		forest, err := g.Forest(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		if len(forest.Edges) == 0 {
			return edges
		}
		for _, e := range forest.Edges {
			apply(t, g, kmst.Delete(e.Name()))
		}
		edges = append(edges, forest.Edges...)
	}
}

func TestRepeatedPairs(t *testing.T) {
	g := open(t, []kmst.Edge{
		{U: "a", V: "b"},
		{U: "b", V: "a", W: math.Copysign(0, -1)},
		{U: "b", V: "a", W: 2},
		{U: "a", V: "b", W: 2, Slope: 1},
		{U: "a", V: "b", W: 2},
		{U: "a", V: "b", Key: "4", W: 4},
		{U: "a", V: "b", W: 5},
	}, kmst.Options{})
	want := []kmst.Edge{
		{U: "a", V: "b"},
		{U: "b", V: "a", Key: "2", W: 2},
		{U: "a", V: "b", Key: "3", W: 2, Slope: 1},
		{U: "a", V: "b", Key: "4", W: 4},
		{U: "a", V: "b", Key: "5", W: 5},
	}
	if got := dismantle(t, g); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestRepeatedPairsAgreeWithOracle(t *testing.T) {
	vertices, keys := []string{"a", "b", "c"}, []string{"", "", "", "", "", "2", "3", "5", "k"}
	for seed := range uint64(30) {
		r, reference := rand.New(rand.NewPCG(seed, 0)), oracle.New(0)
		var edges []kmst.Edge
		for range 40 {
			e := kmst.Edge{U: vertices[r.IntN(3)], V: vertices[r.IntN(3)], Key: keys[r.IntN(len(keys))], W: float64(r.IntN(3)), Slope: float64(r.IntN(2))}
			if reference.Edge(model.Edge{Name: model.Name(e.Name()), W: e.W, Slope: e.Slope}) == nil {
				edges = append(edges, e)
			}
		}
		g := open(t, edges, kmst.Options{})
		if got, want := summary(t, g), kmst.Summary(reference.Summary()); got != want {
			t.Fatalf("seed %d: got %+v, want %+v", seed, got, want)
		}
		// The oracle accepts the deletion only of a name that it has, and the totals tie names to numbers.
		for _, e := range dismantle(t, open(t, edges, kmst.Options{})) {
			apply(t, g, kmst.Delete(e.Name()))
			_, err := reference.Apply(model.Op{Kind: model.OpDelete, Edge: model.Edge{Name: model.Name(e.Name())}})
			if got, want := summary(t, g), kmst.Summary(reference.Summary()); err != nil || got != want {
				t.Fatalf("seed %d, without %v: got %+v, want %+v, %v", seed, e, got, want, err)
			}
		}
	}
}

func TestBadEdges(t *testing.T) {
	first := kmst.Edge{U: "a", V: "b", Key: "k", W: 1}
	for second, cause := range map[kmst.Edge]error{
		{U: "b", V: "a", Key: "k", W: 2}: kmst.ErrEdgeExists,
		{U: "a", V: "c", W: math.Inf(1)}: kmst.ErrInvalid,
		{U: "a"}:                         kmst.ErrInvalid,
	} {
		_, err := kmst.Open(t.Context(), kmst.FromEdges(slices.Values([]kmst.Edge{first, second})), kmst.Options{})
		if !errors.Is(err, cause) || !strings.HasPrefix(err.Error(), "edge 1: ") {
			t.Errorf("%v: got %v, want edge 1: %v", second, err, cause)
		}
	}
}

func TestReadFailureKeepsItsCause(t *testing.T) {
	file := io.MultiReader(strings.NewReader("a b 1\n"), iotest.ErrReader(io.ErrClosedPipe))
	if _, err := kmst.Open(t.Context(), kmst.FromReader(file, "g", kmst.ReadOptions{}), kmst.Options{}); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("got %v, want %v", err, io.ErrClosedPipe)
	}
}

func TestReadOptions(t *testing.T) {
	var warnings []string
	opts := kmst.ReadOptions{
		Format: "csv", Encoding: "windows-1251", Decimal: "comma", SkipLines: 1, SkipInvalid: true,
		Warn: func(message string) { warnings = append(warnings, message) },
	}
	file := strings.NewReader("a;b;7\n\xcc;b;1.234\nb;c;NaN\n")
	analysis, err := kmst.Analyze(t.Context(), kmst.FromReader(file, "g", opts), kmst.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if got, want := analysis.Forest().Edges, []kmst.Edge{{U: "М", V: "b", W: 1234}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if len(warnings) != 1 || !strings.HasPrefix(warnings[0], "g: skipped 1 invalid row") {
		t.Errorf("got the warnings %q", warnings)
	}
}
