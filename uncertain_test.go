package kmst_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst"
)

// Only the edges that the answer depends on are measured.
func ExampleProveEdges() {
	edges := []kmst.Interval{
		{U: "a", V: "b", Low: 0, High: 2},
		{U: "b", V: "c", Low: 3, High: 7},
		{U: "a", V: "c", Low: 5, High: 9},
	}
	weights := []float64{1, 4, 6}
	proof, err := kmst.ProveEdges(context.Background(), edges, func(_ context.Context, i int) (float64, error) {
		fmt.Println("measure", edges[i].U, edges[i].V)
		return weights[i], nil
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, e := range proof.Forest {
		fmt.Println("build", e.U, e.V)
	}
	// Output:
	// measure a c
	// measure b c
	// build a b
	// build b c
}

func answering[T any](values []T) func(context.Context, int) (T, error) {
	return func(_ context.Context, i int) (T, error) { return values[i], nil }
}

// The adversary of Example 3.8 of Erlebach et al. makes the first probe of each gadget useless.
func TestProveEdgesAgainstTheAdversary(t *testing.T) {
	const gadgets = 5
	var edges []kmst.Interval
	for i := range gadgets {
		u := strconv.Itoa(i)
		edges = append(edges, kmst.Interval{U: u, V: strconv.Itoa(i + 1)}, kmst.Interval{U: u, V: u + "a", Low: 1, High: 1},
			kmst.Interval{U: u + "a", V: u + "b", Low: 3, High: 7}, kmst.Interval{U: u, V: u + "b", Low: 5, High: 9})
	}
	weights := slices.Repeat([]float64{0, 1, 0, 0}, gadgets)
	proof, err := kmst.ProveEdges(t.Context(), edges, func(_ context.Context, i int) (float64, error) {
		switch {
		case weights[i] != 0:
		case i%4 == 2:
			weights[i], weights[i+1] = 6, 8
		default:
			weights[i], weights[i-1] = 6, 4
		}
		return weights[i], nil
	})
	fewest, errFewest := kmst.FewestProbes(t.Context(), edges, weights)
	if err != nil || errFewest != nil || proof.Probes != 2*gadgets || fewest != gadgets || len(proof.Forest) != 3*gadgets {
		t.Errorf("got %+v and %v; the fewest is %d and %v", proof, err, fewest, errFewest)
	}
}

func TestProveEdgesFailures(t *testing.T) {
	rivals := []kmst.Interval{{U: "a", V: "b", Low: 2, High: 2}, {U: "a", V: "b", Key: "k", Low: 1, High: 3}}
	broken := errors.New("broken")
	_, err := kmst.ProveEdges(t.Context(), rivals, func(context.Context, int) (float64, error) { return 0, broken })
	if !errors.Is(err, broken) || !strings.Contains(err.Error(), `"a" "b" key="k"`) {
		t.Errorf("a failed probe gives %v", err)
	}
	for _, weight := range []float64{1, 3, math.NaN()} {
		_, err := kmst.ProveEdges(t.Context(), rivals, answering([]float64{2, weight}))
		_, errFewest := kmst.FewestProbes(t.Context(), rivals, []float64{2, weight})
		if !errors.Is(err, kmst.ErrInvalid) || !errors.Is(errFewest, kmst.ErrInvalid) {
			t.Errorf("the weight %v gives %v and %v", weight, err, errFewest)
		}
	}
	if _, err := kmst.FewestProbes(t.Context(), rivals, []float64{2}); !errors.Is(err, kmst.ErrInvalid) {
		t.Errorf("too few weights give %v", err)
	}
	for _, e := range []kmst.Interval{{U: "a"}, {U: "a", V: "b", Low: 1}, {U: "a", V: "b", High: math.Inf(1)}} {
		if _, err := kmst.ProveEdges(t.Context(), []kmst.Interval{e}, nil); !errors.Is(err, kmst.ErrInvalid) {
			t.Errorf("%+v gives %v", e, err)
		}
	}
	if _, err := kmst.ProveEdges(t.Context(), []kmst.Interval{{U: "a", V: "b"}, {U: "b", V: "a"}}, nil); !errors.Is(err, kmst.ErrEdgeExists) {
		t.Errorf("a repeated name gives %v", err)
	}
}

func TestProvePoints(t *testing.T) {
	areas := []kmst.Area{{Name: "a"}, {Name: "b", Center: kmst.Position{X: 10}}, {Name: "c", Center: kmst.Position{X: 5, Z: 20}, Radius: 1}}
	for x, nearer := range map[float64]string{4.5: "a", 5: "a", 5.5: "b"} {
		proof, err := kmst.ProvePoints(t.Context(), areas, answering([]kmst.Position{2: {X: x, Z: 20}}))
		if err != nil || proof.Probes != 1 || proof.Overlap != nil || !slices.Equal(proof.Forest, []kmst.Name{{U: "a", V: "b"}, {U: nearer, V: "c"}}) {
			t.Errorf("with c at %v, got %+v and %v", x, proof, err)
		}
	}
	if _, err := kmst.ProvePoints(t.Context(), areas, answering([]kmst.Position{2: {X: 6, Z: 20}})); !errors.Is(err, kmst.ErrInvalid) {
		t.Errorf("a position on the rim gives %v", err)
	}
	if proof, err := kmst.ProvePoints(t.Context(), []kmst.Area{{Name: "a"}, {Name: "b", Radius: 1}}, nil); err != nil || !slices.Equal(proof.Overlap, []string{"a", "b"}) {
		t.Errorf("overlapping areas give %+v and %v", proof, err)
	}
	for _, a := range []kmst.Area{{}, {Name: "a"}, {Name: "b", Radius: -1}, {Name: "b", Center: kmst.Position{Y: math.NaN()}}} {
		if _, err := kmst.ProvePoints(t.Context(), []kmst.Area{areas[0], a}, nil); !errors.Is(err, kmst.ErrInvalid) {
			t.Errorf("%+v gives %v", a, err)
		}
	}
}
