package graph

import (
	"fmt"
	"math"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/messages"
)

// stage is a run of operations that have been applied to the tables on trial,
// and written out for the engine. Those that its window does not reach are undone.
// The journal has every change of the tables since the stage began, in order.
type stage struct {
	window    *messages.Window
	staged    []staged
	journal   []entry
	stepLimit int // how many steps to stage; it follows the number that recent windows took
}

// staged is what remains to be known of an operation once it has been staged.
type staged struct {
	step     int32 // flat.None if the engine has no part in it
	journal  int32 // the length of the journal after it
	vertices int32 // the number of vertices after it
}

// entry is one change of the tables. A vertex is in row.u.
type entry struct {
	change change
	row    row // as it was before, unless it is new
}

type change uint8

const (
	edgeAdded change = iota
	edgeRemoved
	edgeReweighed
	vertexAdded
	vertexRemoved
)

// The end of a batch goes with a window this many times as long, since even a short window touches most clusters.
const tailShare = 8

// The memory of a window with more steps than this is not kept for the next.
const mostKeptSteps = 1 << 18

var errFixed = fmt.Errorf("%w: the graph was opened as fixed, and takes no updates", model.ErrInvalid)

// standsAlone reports whether an operation needs the engine to itself.
func standsAlone(op *model.Op) bool {
	return op.Kind == model.OpForest || op.Kind == model.OpNext || op.Kind == model.OpAdvance && math.IsInf(op.T, 1)
}

// stageOps stages operations until there are enough for a window, or one stands
// alone or is refused. It returns an error only if the first is refused.
func (g *Graph) stageOps(ops []model.Op) error {
	if g.needsPlanting(&ops[0]) {
		if err := g.plantFor(ops); err != nil {
			return err
		}
	}
	s := &g.stage
	steps := min(s.stepLimit+s.stepLimit/tailShare, len(ops))
	s.resetWindow(steps, g.now)
	s.staged = flat.Roomy(s.staged[:0], min(3*steps, len(ops)))
	s.journal = flat.Roomy(s.journal[:0], steps)
	if g.stored != nil {
		g.fetchAhead(ops, s.stepLimit)
	}
	for i := 0; i < len(ops) && (len(s.window.Times) < s.stepLimit || len(ops)-i <= i/tailShare) && !standsAlone(&ops[i]); i++ {
		if !g.answers.roomFor(len(s.window.Times)) {
			break
		}
		if i%warmRun == 0 && len(ops)-i > 2 && !g.fixed {
			g.warm(ops[i:min(i+warmRun, len(ops))])
		}
		if g.needsPlanting(&ops[i]) {
			break
		}
		actions := len(s.window.Action)
		if err := g.stageOp(&ops[i]); err != nil {
			if i == 0 {
				return err
			}
			break
		}
		step := int32(flat.None)
		if len(s.window.Action) > actions {
			step = int32(len(s.window.Times))
			s.window.Times = append(s.window.Times, s.window.Until)
		}
		s.staged = append(s.staged, staged{step, int32(len(s.journal)), int32(g.vertices.count)})
	}
	return nil
}

// resetWindow makes room for so many steps. An engine keeps nothing of a request, so the memory of the last serves again.
func (s *stage) resetWindow(steps int, now float64) {
	if s.window == nil || cap(s.window.Times) < steps {
		actions := steps + steps/2
		s.window = &messages.Window{
			Times: make([]float64, 0, steps), Edges: columns.New(actions), Action: make([]messages.Action, 0, actions), Step: make([]int32, 0, actions),
		}
	}
	w := s.window
	w.Times, w.Action, w.Step, w.Weighed = w.Times[:0], w.Action[:0], w.Step[:0], w.Weighed[:0]
	columns.Resize(w.Edges, 0)
	w.Until = now
}

// warm fetches what staging some operations will read.
func (g *Graph) warm(ops []model.Op) {
	var edges [warmRun]row
	n := 0
	for i := range ops {
		if op := &ops[i]; op.V != "" {
			edges[n].u, edges[n].v = g.vertices.guess(op.U), g.vertices.guess(op.V)
			n++
		}
	}
	g.edges.warmRows(edges[:n])
}

// stageOp applies one operation on trial. It changes nothing if it returns an error.
func (g *Graph) stageOp(op *model.Op) error {
	if g.fixed && op.IsEdit() {
		return errFixed
	}
	switch op.Kind {
	case model.OpAdd, model.OpSet:
		return g.stagePut(op.Edge, op.Kind == model.OpSet)
	case model.OpDelete:
		i := g.findEdge(g.vertices.find(op.U), g.vertices.find(op.V), op.Key)
		if i == flat.None {
			return fmt.Errorf("%w: %s", model.ErrNoEdge, op.Quoted())
		}
		g.removeEdge(i)
	case model.OpAddVertex:
		if err := model.CheckName(op.U); err != nil {
			return err
		}
		g.ensureVertex(op.U)
	case model.OpDeleteVertex:
		return g.stageDeleteVertex(op.U)
	case model.OpAdvance:
		if err := g.checkTimed(op); err != nil {
			return err
		}
		return g.stageAdvance(op.T)
	case model.OpBottleneck:
		return g.stageBottleneck(op.U, op.V)
	case model.OpWeight:
		w := g.stage.window
		w.Weighed = append(w.Weighed, int32(len(w.Times))-1)
	default:
		return fmt.Errorf("%w: not an operation", model.ErrInvalid)
	}
	return nil
}

func (g *Graph) stagePut(e model.Edge, overwrite bool) error {
	if err := checkEdge(&e); err != nil {
		return err
	}
	if i := g.findEdge(g.vertices.find(e.U), g.vertices.find(e.V), e.Key); i != flat.None {
		if !overwrite {
			return fmt.Errorf("%w: %s (set changes an edge, and a key makes a parallel one)", model.ErrEdgeExists, e.Quoted())
		}
		if r := g.edges.at(i); r.W != e.W || r.Slope != e.Slope {
			g.stage.record(edgeReweighed, messages.Action_ACTION_REMOVE, *r)
			r.W, r.Slope = e.W, e.Slope
			g.stage.act(messages.Action_ACTION_INSERT, *r)
		}
		return nil
	}
	for _, name := range [2]string{e.U, e.V} {
		if err := model.CheckName(name); err != nil {
			return err
		}
	}
	g.answers.keys.stage(e.Key)
	r := g.newRow(g.ensureVertex(e.U), g.ensureVertex(e.V), &e)
	if g.stored != nil {
		g.stored.fetched[EdgeName{r.u, r.v, e.Key}] = struct{}{}
	}
	g.edges.insert(r)
	g.stage.record(edgeAdded, messages.Action_ACTION_INSERT, r)
	return nil
}

func (g *Graph) stageDeleteVertex(name string) error {
	v, err := g.existingVertex(name)
	if err != nil {
		return err
	}
	if g.stored != nil {
		g.fetchAt(v)
	}
	for i := g.edges.someEdgeAt(v); i != flat.None; i = g.edges.someEdgeAt(v) {
		g.removeEdge(i)
	}
	g.vertices.unlist(v)
	g.stage.journal = append(g.stage.journal, entry{vertexRemoved, row{u: v}})
	return nil
}

func (g *Graph) stageAdvance(t float64) error {
	w := g.stage.window
	switch {
	case math.IsNaN(t):
		return fmt.Errorf("%w: the time is NaN", model.ErrInvalid)
	case t < w.Until:
		return fmt.Errorf("%w from %v to %v", model.ErrPast, w.Until, t)
	}
	w.Until = model.Unsigned(t)
	return nil
}

func (g *Graph) stageBottleneck(from, to string) error {
	u, err := g.existingVertex(from)
	if err != nil {
		return err
	}
	v, err := g.existingVertex(to)
	if err != nil {
		return err
	}
	g.stage.act(messages.Action_ACTION_BOTTLENECK, row{u: u, v: v})
	return nil
}

func (g *Graph) existingVertex(name string) (int32, error) {
	v := g.vertices.find(name)
	if v == flat.None {
		return v, fmt.Errorf("%w: %s", model.ErrNoVertex, model.Quote(name))
	}
	return v, nil
}

func (g *Graph) ensureVertex(name string) int32 {
	v := g.vertices.find(name)
	if v == flat.None {
		v = g.vertices.add(name)
		g.answers.vertices.stage(name)
		g.stage.journal = append(g.stage.journal, entry{vertexAdded, row{u: v}})
	}
	return v
}

func (g *Graph) findEdge(u, v int32, key string) int32 {
	if u == flat.None || v == flat.None {
		return flat.None
	}
	if g.stored != nil {
		g.fetch(EdgeName{min(u, v), max(u, v), key})
	}
	return g.edges.find(min(u, v), max(u, v), key)
}

func (g *Graph) removeEdge(i int32) {
	g.stage.record(edgeRemoved, messages.Action_ACTION_REMOVE, *g.edges.at(i))
	g.edges.remove(i)
}

func (s *stage) record(c change, action messages.Action, r row) {
	s.journal = append(s.journal, entry{c, r})
	s.act(action, r)
}

// act adds an action to the step being staged. The engine never hears of loops.
func (s *stage) act(action messages.Action, r row) {
	if w := s.window; r.u != r.v {
		columns.Add(w.Edges, r.u, r.v, r.Line)
		w.Action = append(w.Action, action)
		w.Step = append(w.Step, int32(len(w.Times)))
	}
}

// settle keeps the first n staged operations and undoes the rest. Only now can
// the names of what they removed be forgotten: their records have been written.
func (g *Graph) settle(n int) {
	s, kept := &g.stage, 0
	if n > 0 {
		kept = int(s.staged[n-1].journal)
	}
	for i := len(s.journal) - 1; i >= kept; i-- {
		g.undo(s.journal[i])
	}
	if g.stored != nil {
		g.noteChanges(s.journal[:kept])
		g.countNames(s.journal[:kept])
	}
	for _, e := range s.journal[:kept] {
		switch e.change {
		case edgeRemoved:
			delete(g.edges.keys, e.row.ID)
		case vertexRemoved:
			g.vertices.release(e.row.u)
		}
	}
	if cap(s.window.Times) > mostKeptSteps {
		s.window = nil
	}
}

func (g *Graph) undo(e entry) {
	switch r := e.row; e.change {
	case edgeAdded:
		g.edges.remove(g.edges.find(r.u, r.v, g.edges.key(r.ID)))
		delete(g.edges.keys, r.ID)
	case edgeRemoved:
		g.edges.insert(r)
	case edgeReweighed:
		*g.edges.at(g.edges.find(r.u, r.v, g.edges.key(r.ID))) = r
	case vertexAdded:
		g.vertices.unlist(r.u)
		g.vertices.release(r.u)
	case vertexRemoved:
		g.vertices.list(r.u)
	}
}
