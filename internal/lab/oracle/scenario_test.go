package oracle

import (
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/model"
)

func begin(t *testing.T, s Scenario) *Graph {
	t.Helper()
	g := New(s.From)
	for _, e := range s.Edges {
		if err := g.Edge(e); err != nil {
			t.Fatalf("%s: %v", s.Name, err)
		}
	}
	if len(g.edges) != len(s.Edges) {
		t.Fatalf("%s: an edge is repeated", s.Name)
	}
	return g
}

func TestSeedsCoverEveryKind(t *testing.T) {
	seen := map[[2]string]bool{}
	for seed := range uint64(Kinds) {
		s := NewScenario(1000+seed, 10)
		parts := strings.Split(s.Name, "/")
		seen[[2]string{parts[1], parts[2]}] = true
		if !reflect.DeepEqual(s, NewScenario(1000+seed, 10)) {
			t.Errorf("%s is not repeatable", s.Name)
		}
	}
	if len(seen) != Kinds || Kinds != len(shapes)*len(families) {
		t.Errorf("saw %d of %d×%d kinds; Kinds is %d", len(seen), len(shapes), len(families), Kinds)
	}
}

func TestTinyScenariosAreValid(t *testing.T) {
	for seed := range uint64(10 * Kinds) {
		s := NewScenario(seed, int(seed%5))
		g := begin(t, s)
		for _, op := range s.Ops {
			apply(t, g, op)
		}
	}
}

// A tally counts what happens in scenarios.
type tally map[string]int

func (c tally) note(event string, happened bool) {
	if happened {
		c[event]++
	}
}

func (c tally) play(t *testing.T, s Scenario) *Graph {
	t.Helper()
	g := begin(t, s)
	c.note("negative start", s.From < 0)
	for i, op := range s.Ops {
		old := g.find(op.Name)
		c.note("reversed", old != nil && old.Name != op.Name)
		c.note("self-loop", op.Kind == model.OpAdd && op.U == op.V)
		c.note("key", op.Key != "")
		if op.Kind == model.OpAdvance {
			next := g.nextSwap().t
			c.note("to a swap", finite(next) && op.T == next)
			c.note("short of a swap", finite(next) && op.T == math.Nextafter(next, math.Inf(-1)))
			c.note("standing still", op.T == g.now)
			c.note("after inf", !finite(op.T) && i < len(s.Ops)-1)
		}
		for verb, kind := range opKinds {
			c.note(verb, op.Kind == kind)
		}
		for _, r := range apply(t, g, op) {
			c.note("swap", r.Kind == model.RecordSwap)
			c.note("wide swap", r.Kind == model.RecordSwap && len(r.In) > 1)
			c.note("change", r.Kind == model.RecordChange)
			c.note("wide change", r.Kind == model.RecordChange && len(r.Out) > 5)
		}
	}
	return g
}

func TestScenariosAreEventful(t *testing.T) {
	const size, rounds = 60, 4
	all, swaps := tally{}, tally{}
	for seed := range uint64(rounds * Kinds) {
		s := NewScenario(seed, size)
		parts := strings.Split(s.Name, "/")
		end := all.play(t, s).Summary()
		swaps[parts[1]] += end.Swaps
		swaps[parts[2]] += end.Swaps
		if len(s.Ops) < 2*size && parts[3] != "sweep" || len(s.Ops) > 2*size+2 {
			t.Errorf("%s has %d operations", s.Name, len(s.Ops))
		}
		if parts[1] == "grown" && len(s.Edges)+end.Vertices > 0 {
			t.Errorf("%s does not start and end empty", s.Name)
		}
	}
	t.Log(all, swaps)
	least := tally{
		"swap": 2500, "wide swap": 150, "change": 5000, "wide change": 10,
		"negative start": 30, "reversed": 1000, "self-loop": 50, "key": 1000,
		"to a swap": 200, "short of a swap": 200, "standing still": 300, "after inf": 10,
	}
	for verb := range opKinds {
		least[verb] = 100
	}
	for event, want := range least {
		if all[event] < want {
			t.Errorf("%s: %d times, want at least %d", event, all[event], want)
		}
	}
	for kind, n := range swaps {
		if kind == "one-slope" && n != 0 || kind != "one-slope" && n < 150 {
			t.Errorf("%s: %d edges swapped in", kind, n)
		}
	}
}

// The oracle keeps its forest from one swap to the next. Kruskal's algorithm
// must agree at the float before each swap, and wherever an advance ends.
func TestNoSwapIsLate(t *testing.T) {
	for seed := range uint64(2 * Kinds) {
		s := NewScenario(seed, 30)
		g := begin(t, s)
		for i, op := range s.Ops {
			apply(t, g, op)
			for _, at := range []float64{g.now, math.Nextafter(g.nextSwap().t, math.Inf(-1))} {
				if in := kruskal(g.edges, g.numbered, at).without(g.forest()); in != nil {
					t.Fatalf("%s: after operation %d, %v is in the forest at %v with no swap", s.Name, i, in, at)
				}
			}
		}
	}
}
