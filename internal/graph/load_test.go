package graph_test

import (
	"errors"
	"math/rand/v2"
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
