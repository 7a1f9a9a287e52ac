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
	want []model.Record
}

func newScript(t *testing.T, seed uint64, size int) script {
	t.Helper()
	s := script{Scenario: oracle.NewScenario(seed, size)}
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
	return &messages.Settings{Start: s.From, ClusterSize: 8, Batch: 4}
}

// play runs the script, and calls between before each window. It returns the
// first error, and fails the test if any record before that is wrong.
func (s script) play(t *testing.T, e *Engine, settings *messages.Settings, between func() error) error {
	t.Helper()
	var got []model.Record
	g, err := graph.Load(t.Context(), e, settings, s.read)
	for b := (&graph.Batch{Ops: s.Ops}); err == nil && b.Done < len(b.Ops); {
		err = between()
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
		t.Fatalf("scenario %s with %v: %s", s.Name, settings, diff)
	}
	return err
}

func nothing() error { return nil }

// settle balances until nothing moves, once the new hosts have had time to open.
func (w *world) settle(e *Engine, addresses []string) (map[string]Share, error) {
	for round := 0; ; round++ {
		shares, moved, err := e.Balance(addresses)
		if err != nil || moved == 0 && round > 0 {
			return shares, err
		}
		w.sleep(4 * pulseEvery)
	}
}
