package kmst_test

import (
	"reflect"
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst"
)

func TestRecords(t *testing.T) {
	ab, bc, ac := []kmst.Name{triangle[0].Name()}, []kmst.Name{triangle[1].Name()}, []kmst.Name{triangle[2].Name()}
	ops := []kmst.Op{
		kmst.AskNext(), kmst.AdvanceTo(2), kmst.Delete(ab[0]), kmst.AddVertex("d"), kmst.AskTotal(), kmst.AskForest(),
		kmst.AskNext(), kmst.AskBottleneck("b", "a"), kmst.AskBottleneck("a", "d"), kmst.AskBottleneck("a", "a"),
	}
	want := []kmst.Record{
		kmst.Next{Op: 0, Found: true, T: 1, Out: bc, In: ac},
		kmst.Swap{Op: 1, T: 1, Out: bc, In: ac, Weight: 4},
		kmst.Change{Op: 2, T: 2, Out: ab, In: bc, Weight: 7},
		kmst.Total{Op: 4, T: 2, Weight: 7, Slope: 1, Components: 2},
		kmst.Forest{Op: 5, T: 2, Edges: triangle[1:]},
		kmst.Next{Op: 6},
		kmst.Bottleneck{Op: 7, Found: true, Edge: bc[0], Weight: 4},
		kmst.Bottleneck{Op: 8},
		kmst.Bottleneck{Op: 9},
	}
	end := kmst.Summary{T: 2, Vertices: 4, Edges: 2, Components: 2, Swaps: 1, Weight: 7, Slope: 1}
	for quiet, want := range map[bool][]kmst.Record{false: want, true: slices.Concat(want[:1], want[3:])} {
		g := open(t, triangle, kmst.Options{Quiet: quiet})
		if got := apply(t, g, ops...); !reflect.DeepEqual(got, want) {
			t.Errorf("quiet %v: got %+v, want %+v", quiet, got, want)
		}
		if got := summary(t, g); got != end {
			t.Errorf("quiet %v: ends as %+v, want %+v", quiet, got, end)
		}
	}
}

func TestNextLeavesTheClock(t *testing.T) {
	g := open(t, triangle, kmst.Options{From: -3})
	if next, err := g.Next(t.Context()); err != nil || !next.Found || next.T != 1 {
		t.Errorf("got %+v, %v; want a swap at 1", next, err)
	}
	if s := summary(t, g); s.T != -3 || s.Swaps != 0 {
		t.Errorf("the graph is %+v", s)
	}
}
