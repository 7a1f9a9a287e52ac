package graph_test

import (
	"errors"
	"maps"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/lab/oracle"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/messages"
)

type engineEdge struct {
	u, v int32
	line exact.Line
}

// edgeSet has edges by their ids, as an engine is given them.
type edgeSet map[uint64]engineEdge

func (s edgeSet) add(list *messages.Edges, i int) {
	s[list.Id[i]] = engineEdge{min(list.U[i], list.V[i]), max(list.U[i], list.V[i]), columns.Line(list, i)}
}

// forgetfulEngine asks for a refill before it answers any request after the load, and sometimes for two.
// Each must bring just the edges that the load and the steps taken since have left it.
type forgetfulEngine struct {
	graph.Engine
	t     *testing.T
	r     *rand.Rand
	edges edgeSet

	putOff   *messages.Request
	refilled edgeSet
	received int
	refills  int
}

func (e *forgetfulEngine) Ask(request *messages.Request) (*messages.Response, error) {
	switch kind := request.Kind.(type) {
	case *messages.Request_Fill:
		for i := range kind.Fill.Id {
			e.edges.add(kind.Fill, i)
		}
	case *messages.Request_Span, *messages.Request_Merge, *messages.Request_Hold, *messages.Request_Plant:
	case *messages.Request_Refill:
		return e.take(kind.Refill)
	default:
		e.putOff = request
		return e.askForRefill(), nil
	}
	return e.Engine.Ask(request)
}

func (e *forgetfulEngine) askForRefill() *messages.Response {
	e.refilled, e.received = edgeSet{}, 0
	return &messages.Response{WantsRefill: true}
}

func (e *forgetfulEngine) take(chunk *messages.Edges) (*messages.Response, error) {
	for i := range chunk.Id {
		e.refilled.add(chunk, i)
		e.received++
	}
	if len(chunk.Id) > 0 {
		return new(messages.Response), nil
	}
	e.refills++
	if e.received != len(e.edges) || !maps.Equal(e.refilled, e.edges) {
		e.t.Fatalf("refill %d has %d edges, %v, want %v", e.refills, e.received, e.refilled, e.edges)
	}
	if e.r.IntN(8) == 0 {
		return e.askForRefill(), nil
	}
	response, err := e.Engine.Ask(e.putOff)
	e.follow(e.putOff.GetWindow(), response.GetSteps())
	return response, err
}

func (e *forgetfulEngine) follow(w *messages.Window, taken int32) {
	for i, action := range w.GetAction() {
		if w.Step[i] < taken && action == messages.Action_ACTION_INSERT {
			e.edges.add(w.Edges, i)
		} else if w.Step[i] < taken && action == messages.Action_ACTION_REMOVE {
			delete(e.edges, w.Edges.Id[i])
		}
	}
}

func TestRefillHasTheChangesThatTheStoreLacks(t *testing.T) {
	for seed := *firstSeed; seed < *firstSeed+oracle.Kinds; seed++ {
		r := rand.New(rand.NewPCG(seed, 3))
		s := oracle.NewScenario(seed, pick(r, 8, 25))
		t.Run(s.Name, func(t *testing.T) {
			want, settings := expect(t, s), lowered(r)
			settings.Start, settings.Maximum = s.From, r.IntN(3) == 0
			if settings.Maximum {
				mirror(&s, &want)
			}
			store := newMapStore(t, s)
			engine := &forgetfulEngine{Engine: startEngine(t, settings), t: t, r: r, edges: edgeSet{}}
			g := store.restore(t, engine, settings)
			var got []model.Record
			for b := (&graph.Batch{Ops: s.Ops}); b.Done < len(b.Ops); {
				records, err := g.Step(b)
				if err != nil {
					t.Fatal(err)
				}
				got = append(got, records...)
				if r.IntN(6) == 0 {
					store.save(g)
				}
			}
			if err := g.Mend(); err != nil || engine.refills == 0 {
				t.Fatalf("after %d refills the error is %v", engine.refills, err)
			}
			if diff := oracle.Diff(got, want.records); diff != "" {
				t.Fatal(diff)
			}
		})
	}
}

// failingStore fails to list its edges once it has been given an error.
type failingStore struct {
	graph.Store
	err error
}

func (s *failingStore) Rows(visit func(model.Row) error) error {
	if s.err != nil {
		return s.err
	}
	return s.Store.Rows(visit)
}

func TestRefillWithoutEdgesToReadFailsTheGraph(t *testing.T) {
	s, settings := fan(3, "k"), new(messages.Settings)
	forgetful := func() graph.Engine { return &forgetfulEngine{Engine: startEngine(t, settings), t: t, edges: edgeSet{}} }
	loaded, err := graph.Load(t.Context(), forgetful(), settings, addAll(s.Edges))
	if err != nil {
		t.Fatal(err)
	}
	if err := loaded.Mend(); err == nil || !strings.Contains(err.Error(), "no store") {
		t.Errorf("without a store, the error is %v", err)
	}

	whole := newMapStore(t, s)
	store := &failingStore{Store: whole}
	restored, err := graph.Restore(t.Context(), forgetful(), settings, store, whole.progress)
	if err != nil {
		t.Fatal(err)
	}
	store.err = errPlanted
	if err := restored.Mend(); !errors.Is(err, errPlanted) || restored.Failure() == nil {
		t.Errorf("the error is %v, and the graph's failure is %v", err, restored.Failure())
	}
}
