package actors

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/lab/oracle"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/messages"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func fails(t *testing.T, err error, because string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), because) {
		t.Fatalf("the error is %v, want %q", err, because)
	}
}

func is[M any](m any) bool {
	_, ok := m.(M)
	return ok
}

func pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

// script is a scenario with the records that it must give.
type script struct {
	oracle.Scenario
	want    []model.Record
	maximum bool
	audit   bool
}

func newScript(t *testing.T, seed uint64, size int) script {
	t.Helper()
	return scriptOf(t, oracle.NewScenario(seed, size))
}

func scriptOf(t *testing.T, scenario oracle.Scenario) script {
	t.Helper()
	s := script{Scenario: scenario}
	g := oracle.New(s.From)
	check(t, s.read(g))
	for i, op := range s.Ops {
		records, err := g.Apply(op)
		check(t, err)
		for _, r := range records {
			r.Op = i
			s.want = append(s.want, r)
		}
	}
	return s
}

// withLongAdvances leaves out most of the finite advances, so that the later ones have their swaps.
// It lists the forest after some, since a window might silently put right one that a leap has left wrong.
func withLongAdvances(s oracle.Scenario, r *rand.Rand) oracle.Scenario {
	all := s.Ops
	s.Ops = nil
	for _, op := range all {
		switch {
		case op.Kind != model.OpAdvance:
			s.Ops = append(s.Ops, op)
		case model.Finite(op.T) && r.IntN(6) > 0:
		case r.IntN(2) == 0:
			s.Ops = append(s.Ops, op, model.Op{Kind: model.OpForest})
		default:
			s.Ops = append(s.Ops, op)
		}
	}
	s.Name += "/long"
	return s
}

// mirrored negates every number but the times, which makes the maximum forest of the minimum one.
func (s script) mirrored() script {
	negated := func(edges []model.Edge) (result []model.Edge) {
		for _, e := range edges {
			result = append(result, model.Edge{Name: e.Name, W: -e.W, Slope: -e.Slope})
		}
		return result
	}
	m := script{Scenario: oracle.Scenario{Name: s.Name + "/maximum", From: s.From, Edges: negated(s.Edges)}, maximum: true}
	for _, op := range s.Ops {
		op.W, op.Slope = -op.W, -op.Slope
		m.Ops = append(m.Ops, op)
	}
	for _, r := range s.want {
		r.Weight, r.Slope, r.Edges = -r.Weight, -r.Slope, negated(r.Edges)
		m.want = append(m.want, r)
	}
	return m
}

func (s script) read(sink model.Sink) error {
	for _, e := range s.Edges {
		if err := sink.Edge(e); err != nil {
			return err
		}
	}
	return nil
}

// settings make many clusters and many windows of a small graph.
func (s script) settings() *messages.Settings {
	return &messages.Settings{Start: s.From, ClusterSize: 8, Batch: 4, Audit: s.audit}
}

// play runs the script on an engine that has the script's settings. It returns
// the first error, and fails the test if any record before that is wrong.
func (s script) play(t *testing.T, e *Engine) error {
	t.Helper()
	_, err := s.playWith(t, e, func(*graph.Graph) error { return nil })
	return err
}

// playWith is play that calls between before each window, and also returns the graph.
func (s script) playWith(t *testing.T, e *Engine, between func(*graph.Graph) error) (*graph.Graph, error) {
	t.Helper()
	store, err := newTruth(t.Context(), s)
	check(t, err)
	var got []model.Record
	g, err := graph.Restore(t.Context(), e, s.settings(), store, store.progress)
	for b := (&graph.Batch{Ops: s.Ops}); err == nil && b.Done < len(b.Ops); {
		err = between(g)
		if err == nil {
			var records []model.Record
			records, err = g.Step(b)
			got = append(got, records...)
		}
	}
	want := s.want
	if err != nil {
		want = want[:min(len(got), len(want))]
	}
	if diff := oracle.Diff(got, want); diff != "" {
		t.Fatalf("scenario %s: %s", s.Name, diff)
	}
	return g, err
}

// played returns the graph that the script leaves.
func (s script) played(t *testing.T, e *Engine) *graph.Graph {
	t.Helper()
	g, err := s.playWith(t, e, func(*graph.Graph) error { return nil })
	check(t, err)
	return g
}

// tend mends and balances once, as a graph's owner does.
func tend(e *Engine, g *graph.Graph, addresses []string) (shares map[string]Share, moved int, err error) {
	if err := g.Mend(); err != nil {
		return nil, 0, err
	}
	return e.Balance(addresses)
}

// settle tends until nothing moves, once the new hosts have had time to open.
func (w *world) settle(e *Engine, g *graph.Graph, addresses []string) (map[string]Share, error) {
	for round := 0; ; round++ {
		shares, moved, err := tend(e, g, addresses)
		if err != nil || moved == 0 && round > 0 {
			return shares, err
		}
		w.sleep(4 * pulseEvery)
	}
}
