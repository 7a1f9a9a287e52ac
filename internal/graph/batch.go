package graph

import (
	"cmp"
	"fmt"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/messages"
)

// So many steps are staged at once for an engine that has no kernel.
const mostUnbudgeted = 1 << 16

// Batch is a list of operations on its way through a graph.
type Batch struct {
	Ops []model.Op
	// Quiet leaves out the records of swaps and changes.
	Quiet bool
	// Last says that no operations are expected after these.
	Last bool
	// Done counts the operations that are complete. If the next is an advance,
	// the clock may be part of the way there.
	Done int
	// Begun says that Ops[Done] is an advance that has been accepted.
	Begun bool
}

// Step works on an unfinished batch for one window, and returns the records.
// Between steps the graph is whole, and other batches may use it.
//
// An error is about Ops[Done], and unless the engine has failed, nothing has changed.
func (g *Graph) Step(b *Batch) ([]model.Record, error) {
	if g.failure != nil {
		return nil, g.failure
	}
	done := b.Done
	records, err := g.step(b)
	if g.failure != nil {
		b.Done = done
		return nil, g.failure
	}
	return records, err
}

func (g *Graph) step(b *Batch) ([]model.Record, error) {
	op := &b.Ops[b.Done]
	switch {
	case b.Begun && op.Kind == model.OpAdvance && op.T <= g.now: // another batch has moved the clock past it
		b.Done++
		b.Begun = false
		return nil, nil
	case standsAlone(op):
		return g.stepAlone(b)
	}

	s := &g.stage
	most := int(cmp.Or(int64(g.settings.Batch), g.stats.GetKernelBudget(), mostUnbudgeted))
	s.stepLimit = min(cmp.Or(s.stepLimit, most), most)
	if err := g.stageOps(b.Ops[b.Done:]); err != nil {
		return nil, err
	}
	s.window.Quiet = b.Quiet
	s.window.Last = b.Last && b.Done+len(s.staged) == len(b.Ops)
	s.window.MostRecords = g.answers.mostSwaps(b.Quiet)
	response := &messages.Response{Now: g.now}
	if len(s.window.Times) > 0 || s.window.Until > g.now {
		var err error
		response, err = g.ask(&messages.Request{Kind: &messages.Request_Window{Window: s.window}})
		if err != nil {
			return nil, err
		}
	}
	if taken := int(response.Steps); taken < len(s.window.Times) {
		s.stepLimit = taken + taken/4 + 16
		if response.Now == g.now { // Windows vary less while the clock stands still.
			s.stepLimit = taken + taken/16 + 16
		}
	} else if taken >= s.stepLimit {
		s.stepLimit *= 2
	}

	r := g.newReader(response, b.Quiet, len(s.window.Weighed))
	n := r.readStaged(b)
	r.failIfCut()
	g.settle(n)
	g.now = response.Now
	b.Done += n
	b.Begun = n < len(s.staged) && b.Ops[b.Done].Kind == model.OpAdvance
	return r.records, nil
}

func (g *Graph) stepAlone(b *Batch) ([]model.Record, error) {
	op, request := &b.Ops[b.Done], new(messages.Request)
	if err := g.checkTimed(op); err != nil {
		return nil, err
	}
	switch op.Kind {
	case model.OpForest:
		request.Kind = &messages.Request_List{List: new(messages.List)}
	case model.OpNext:
		request.Kind = &messages.Request_Peek{Peek: new(messages.Peek)}
	default:
		request.Kind = &messages.Request_Window{Window: &messages.Window{Until: op.T, Quiet: b.Quiet, MostRecords: g.answers.mostSwaps(b.Quiet)}}
	}
	response, err := g.ask(request)
	if err != nil {
		return nil, err
	}
	r := g.newReader(response, b.Quiet, 0)
	switch op.Kind {
	case model.OpForest:
		r.readForest(b.Done)
		if r.cut() {
			return nil, fmt.Errorf("%w; the call Forest streams one of any size", g.answers.tooLarge("the forest"))
		}
	case model.OpNext:
		r.readNext(b.Done)
		if r.cut() {
			return nil, g.answers.tooLarge("the next swap")
		}
	default:
		r.readSwaps(b.Done, op.T)
		r.failIfCut()
		g.now = response.Now
		if !response.Finished {
			return r.records, nil
		}
	}
	b.Done++
	b.Begun = false
	return r.records, nil
}
