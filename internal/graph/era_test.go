package graph_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/lab/oracle"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/messages"
)

// mirror negates every number but the times, which makes a maximum forest of a minimum one.
func mirror(s *oracle.Scenario, want *expectation) {
	negate := func(edges []model.Edge) {
		for i, e := range edges {
			edges[i].W, edges[i].Slope = -e.W, -e.Slope
		}
	}
	negate(s.Edges)
	for i, op := range s.Ops {
		s.Ops[i].W, s.Ops[i].Slope = -op.W, -op.Slope
	}
	for i, r := range want.records {
		want.records[i].Weight, want.records[i].Slope = -r.Weight, -r.Slope
		negate(r.Edges)
	}
	want.end.Weight, want.end.Slope = -want.end.Weight, -want.end.Slope
}

// sameSummary takes NaN as equal to itself, and the two zeros as equal.
func sameSummary(a, b model.Summary) bool {
	for _, s := range []*model.Summary{&a, &b} {
		s.Weight, s.Slope = model.Unsigned(s.Weight), model.Unsigned(s.Slope)
	}
	return fmt.Sprint(a) == fmt.Sprint(b)
}

// sweeper plays every advance of a stored graph by eras.
type sweeper struct {
	t              *testing.T
	r              *rand.Rand
	store          *mapStore
	graph          *graph.Graph
	maximum, quiet bool
	// endedEarly counts the eras that did not reach their end.
	endedEarly int
}

func (s *sweeper) settings(start float64) *messages.Settings {
	settings := lowered(s.r)
	settings.Start, settings.Maximum = start, s.maximum
	return settings
}

func (s *sweeper) play(ops []model.Op) (all []model.Record) {
	for i, op := range ops {
		var records []model.Record
		if op.Kind == model.OpAdvance {
			records = s.advance(op.T)
		} else {
			records = run(s.t, s.graph, ops[i:i+1], 1)
		}
		for _, r := range records {
			r.Op = i
			all = append(all, r)
		}
	}
	return all
}

func (s *sweeper) advance(target float64) (records []model.Record) {
	s.store.save(s.graph)
	until := min(target, math.MaxFloat64)
	for from := s.graph.Now(); from < until; {
		era := graph.Era{
			From: from, Until: until, Quiet: s.quiet, Limits: graph.Limits{Usual: pick(s.r, 0, 40)},
			Vertices: s.graph.Summary().Vertices, Edges: len(s.store.rows), MostEdges: pick(s.r, 1, 6, 1000),
		}
		settings := s.settings(from)
		err := era.Solve(s.t.Context(), startEngine(s.t, settings), settings, s.store, func(p graph.Page) error {
			now := p.Until
			if target > until { // Such an advance stops at the last swap.
				now = s.graph.Now()
				if columns.Len(p.Entered) > 0 {
					now = p.LastSwap
				}
			}
			s.graph.Turn(p.Left, p.Entered, now)
			records, from = append(records, p.Records...), p.Until
			return nil
		})
		if err != nil || from <= era.From || from > until {
			s.t.Fatalf("the era %+v ends at %v, with the error %v", era, from, err)
		}
		if from < until {
			s.endedEarly++
		}
	}
	return records
}

// The scenarios have keys, loops and deleted vertices. Most of their advances are left out, so that the rest are long.
func TestErasAgreeWithOracle(t *testing.T) {
	count, endedEarly := *rounds*oracle.Kinds, 0
	if testing.Short() {
		count = oracle.Kinds / 2
	}
	for seed := *firstSeed; seed < *firstSeed+count; seed++ {
		r := rand.New(rand.NewPCG(seed, 2))
		scenario := oracle.NewScenario(seed, pick(r, 8, 25, 60))
		scenario.Ops = slices.DeleteFunc(scenario.Ops, func(op model.Op) bool {
			return op.Kind == model.OpAdvance && model.Finite(op.T) && r.IntN(4) > 0
		})
		scenario.Ops = append(scenario.Ops, model.Op{Kind: model.OpForest})
		t.Run(scenario.Name, func(t *testing.T) {
			want := expect(t, scenario)
			s := &sweeper{t: t, r: r, maximum: r.IntN(3) == 0, quiet: r.IntN(4) == 0}
			if s.maximum {
				mirror(&scenario, &want)
			}
			if s.quiet {
				want.records = slices.DeleteFunc(want.records, func(r model.Record) bool { return r.Kind == model.RecordSwap })
			}
			settings := s.settings(scenario.From)
			s.store = newMapStore(t, scenario)
			s.graph = s.store.restore(t, startEngine(t, settings), settings)
			if diff := oracle.Diff(s.play(scenario.Ops), want.records); diff != "" {
				t.Fatal(diff)
			}
			if got := s.graph.Summary(); !sameSummary(got, want.end) {
				t.Fatalf("it ends as %+v, want %+v", got, want.end)
			}
			endedEarly += s.endedEarly
		})
	}
	if endedEarly == 0 {
		t.Error("no era ended early")
	}
}

// fan has so many parallel edges, each of which is the lightest for a while. Their swaps are at 1, 3, 5 and so on.
func fan(edges int, key string) (s oracle.Scenario) {
	for i := range edges {
		name := model.Name{U: "a", V: "b", Key: key + strconv.Itoa(i)}
		s.Edges = append(s.Edges, model.Edge{Name: name, W: float64(i * i), Slope: float64(-i)})
	}
	return s
}

func solve(ctx context.Context, t *testing.T, era graph.Era, store graph.Store, visit func(graph.Page) error) error {
	settings := &messages.Settings{Start: era.From, Batch: 8}
	era.MostEdges = math.MaxInt
	return era.Solve(ctx, startEngine(t, settings), settings, store, visit)
}

func TestPagesKeepWithinTheLimits(t *testing.T) {
	const edges, keyBytes, usual = 40, 100, 700
	store, swaps := newMapStore(t, fan(edges, strings.Repeat("k", keyBytes))), 0
	err := solve(t.Context(), t, graph.Era{Until: 100, Limits: graph.Limits{Usual: usual}}, store, func(p graph.Page) error {
		bytes := 0
		for _, r := range p.Records {
			bytes += r.NameBytes()
		}
		if bytes > usual {
			t.Errorf("the page up to %v has %d bytes of names", p.Until, bytes)
		}
		swaps += len(p.Records)
		return nil
	})
	if err != nil || swaps != edges-1 {
		t.Errorf("there are %d swaps, and the error is %v", swaps, err)
	}
	err = solve(t.Context(), t, graph.Era{Until: 100, Limits: graph.Limits{Most: keyBytes}}, store, func(graph.Page) error { return nil })
	if !errors.Is(err, model.ErrLimit) {
		t.Errorf("a swap beyond the limit gives %v", err)
	}
}

func TestEraStopsWhenItIsNoLongerWanted(t *testing.T) {
	store := newMapStore(t, fan(40, "k"))
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	for _, c := range []struct {
		visit func() error
		want  error
	}{
		{func() error { return errPlanted }, errPlanted},
		{func() error { cancel(); return nil }, context.Canceled},
	} {
		pages := 0
		err := solve(ctx, t, graph.Era{Until: 100}, store, func(graph.Page) error {
			pages++
			return c.visit()
		})
		if pages != 1 || !errors.Is(err, c.want) {
			t.Errorf("after %d pages the error is %v, want %v after one", pages, err, c.want)
		}
	}
}
