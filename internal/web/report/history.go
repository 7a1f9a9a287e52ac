// Package report turns a run into a web page: its curve, its swaps, and the forest on a drawing of the graph.
//
// A [History] takes in all of the run. Only when the page is made is it cut down to what a browser can show.
package report

import (
	"context"

	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/model"
)

// History is the moments of a run. Call Load if the graph is known, then Start, and then the rest as things happen.
type History struct {
	catalogue
	first   model.Summary
	swaps   int
	moments []moment
	effects []effect
	lines   []line // in order of moment
	// changing says that the last moment is the change of an operation that has yet to be Applied.
	changing bool
}

// moment is the state after a swap or an operation.
type moment struct {
	t, weight  float64
	line       int
	end        int // of its effects, which follow those of the moment before
	components int32
	subject    int32 // the edge or the vertex that an operation names
	cause      cause
	exchange   bool // edges entered the forest or left it
}

type cause uint8

const (
	started cause = iota
	swapped
	advanced
	changed // by an operation whose end was not seen
	edgeAdded
	edgeSet
	edgeDeleted
	vertexAdded
	vertexDeleted
)

// NewHistory returns the history of an empty graph.
func NewHistory() *History { return &History{catalogue: newCatalogue()} }

// Load adds the graph that read describes.
func (h *History) Load(ctx context.Context, read func(model.Sink) error) error {
	// Both number vertices as they come.
	catchUp := func(names []string) {
		for _, name := range names[len(h.vertices):] {
			h.addVertex(h.vertex(name))
		}
	}
	names, err := graph.Scan(ctx, read, func(r model.Row, names []string) error {
		catchUp(names)
		h.weigh(h.addEdge(h.number(edge{r.U, r.V, h.key(r.Key)})), r.W, r.Slope)
		return nil
	})
	if err == nil {
		catchUp(names)
	}
	return err
}

// Start is the first moment.
func (h *History) Start(s model.Summary, forest []model.Edge) {
	for _, e := range forest {
		h.enter(e.Name)
		h.weigh(h.edge(e.Name), e.W, e.Slope)
	}
	h.first = s
	h.close(moment{t: s.T, weight: s.Weight, components: int32(s.Components)})
}

// Swap is a moment.
func (h *History) Swap(s model.Record) {
	h.swaps += len(s.In)
	h.exchange(s.Out, s.In, moment{t: s.T, weight: s.Weight, cause: swapped})
}

// Change is a moment, which the next call of Applied completes.
func (h *History) Change(c model.Record, line int) {
	h.exchange(c.Out, c.In, moment{t: c.T, weight: c.Weight, line: line, cause: changed})
	h.changing = true
}

func (h *History) exchange(out, in []model.Name, m moment) {
	for _, name := range out {
		h.effects = append(h.effects, effect{h.edge(name), forestLayer, false})
	}
	for _, name := range in {
		h.enter(name)
	}
	m.exchange, m.components = true, h.last().components+int32(len(out)-len(in))
	h.close(m)
}

// Applied follows each operation, with the record of the weight after it. It makes no moment of one without an effect.
func (h *History) Applied(op model.Op, line int, total model.Record) {
	m := moment{t: total.T, weight: total.Weight, line: line, components: int32(total.Components), exchange: h.changing}
	if h.changing {
		h.moments, h.changing = h.moments[:len(h.moments)-1], false
	}
	m.cause, m.subject = h.apply(op)
	if last := h.last(); m.cause != edgeSet && m.t == last.t && len(h.effects) == last.end {
		return
	}
	h.close(m)
}

func (h *History) apply(op model.Op) (_ cause, subject int32) {
	switch op.Kind {
	case model.OpAdd:
		return edgeAdded, h.weigh(h.addEdge(h.existing(op.Name)), op.W, op.Slope)
	case model.OpSet:
		return edgeSet, h.weigh(h.addEdge(h.existing(op.Name)), op.W, op.Slope)
	case model.OpDelete:
		return edgeDeleted, h.deleteEdge(h.existing(op.Name))
	case model.OpAddVertex:
		return vertexAdded, h.addVertex(h.vertex(op.U))
	case model.OpDeleteVertex:
		return vertexDeleted, h.deleteVertex(h.vertex(op.U))
	}
	return advanced, 0
}

func (h *History) last() moment { return h.moments[len(h.moments)-1] }

func (h *History) close(m moment) {
	m.end = len(h.effects)
	h.moments = append(h.moments, m)
}

// effectsOf lists those of the moments after one, up to and including another.
func (h *History) effectsOf(after, last int) []effect {
	if after < 0 {
		return h.effects[:h.moments[last].end]
	}
	return h.effects[h.moments[after].end:h.moments[last].end]
}
