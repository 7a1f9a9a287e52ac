package kmst_test

import (
	"errors"
	"slices"
	"strconv"
	"testing"

	"github.com/kinetic-mst/kmst"
)

// triangle has one swap, at t = 1.
var triangle = []kmst.Edge{{U: "a", V: "b", W: 1}, {U: "b", V: "c", W: 2, Slope: 1}, {U: "a", V: "c", W: 3}}

// ladder has one swap at each of the times 1, 2, …, n.
func ladder(n int) (edges []kmst.Edge) {
	for i := 1; i <= n; i++ {
		u, v := strconv.Itoa(i-1), strconv.Itoa(i)
		edges = append(edges, kmst.Edge{U: u, V: v, Slope: 1}, kmst.Edge{U: u, V: v, Key: "fixed", W: float64(i)})
	}
	return edges
}

func open(t *testing.T, edges []kmst.Edge, opts kmst.Options) *kmst.Graph {
	t.Helper()
	g, err := kmst.Open(t.Context(), kmst.FromEdges(slices.Values(edges)), opts)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { g.Close() })
	return g
}

func apply(t *testing.T, g *kmst.Graph, ops ...kmst.Op) []kmst.Record {
	t.Helper()
	records, err := g.Apply(t.Context(), ops...)
	if err != nil {
		t.Fatal(err)
	}
	return records
}

func summary(t *testing.T, g *kmst.Graph) kmst.Summary {
	t.Helper()
	s, err := g.Summary(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func checkOpError(t *testing.T, err, cause error, index int) {
	t.Helper()
	if stopped, ok := errors.AsType[*kmst.OpError](err); !ok || stopped.Index != index || !errors.Is(err, cause) {
		t.Errorf("got the error %v, want operation %d: %v", err, index, cause)
	}
}
