package store

import (
	"errors"
	"io"
	"testing"

	"github.com/kinetic-mst/kmst/actors"
	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/messages"
)

// unreadable can be scanned, but fails every search.
type unreadable struct{ *View }

func (unreadable) Row(uint64) (model.Row, bool, error) { return model.Row{}, false, io.ErrNoProgress }

func (unreadable) Find([]graph.EdgeName, func(model.Row)) error { return io.ErrNoProgress }

func findOne(view *View, u, v int32, key string) (row model.Row, found bool, err error) {
	err = view.Find([]graph.EdgeName{{U: u, V: v, Key: key}}, func(r model.Row) { row, found = r, true })
	return row, found, err
}

func (unreadable) RowsAt(int32, func(model.Row) error) error { return io.ErrNoProgress }

func TestFailedReadIsNeitherAnswerNorRefusal(t *testing.T) {
	r, part := newReplica(t), triangle("g")
	part.Key = []string{"k", "", ""}
	check(t, r.load(part))
	view := r.View(r.Graph("g"))
	defer view.Release()
	for _, kind := range []model.OpKind{model.OpAdd, model.OpDelete, model.OpDeleteVertex, model.OpForest} {
		settings := new(messages.Settings)
		engine := actors.Start(settings)
		defer engine.Stop()
		g, err := graph.Restore(t.Context(), engine, settings, unreadable{view}, r.Graph("g").Progress.Model())
		check(t, err)
		b := &graph.Batch{Ops: []model.Op{{Kind: kind, Edge: model.Edge{Name: model.Name{U: "b", V: "c"}}}}}
		if records, err := g.Step(b); !errors.Is(err, io.ErrNoProgress) || g.Failure() == nil || records != nil || b.Done > 0 {
			t.Errorf("operation %d: %v and %v, with %d done", kind, records, err, b.Done)
		}
	}
}
