package graph

import (
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/messages"
)

// reader goes through the events of a response, keeping the graph's total up to
// date and writing records.
type reader struct {
	g        *Graph
	response *messages.Response
	quiet    bool
	event    int // the index of the next event
	edge     int // the index of that event's first edge

	records []model.Record
	names   []model.Name // the memory of the records' lists
	bytes   int          // the length of all names in the records
}

// event is a time and two runs of the response's edges: [out, in) and [in, end).
type event struct {
	t            float64
	out, in, end int
}

// newReader is told how many totals will be asked for among the events.
func (g *Graph) newReader(response *messages.Response, quiet bool, totals int) *reader {
	r := &reader{g: g, response: response, quiet: quiet}
	g.expectKeys(response.Edges)
	if quiet || len(response.Times) == 0 {
		r.records = slices.Grow(r.records, totals)
	} else {
		r.records = slices.Grow(r.records, totals+len(response.Times))
		r.names = slices.Grow(r.names, columns.Len(response.Edges))
	}
	return r
}

func (r *reader) add(record model.Record) { r.records = append(r.records, record) }

// cut reports whether the records have passed the graph's limit, and so lack names.
func (r *reader) cut() bool { return r.g.answers.exceeded(r.bytes) }

// failIfCut fails a graph whose engine has made changes that cannot be reported.
func (r *reader) failIfCut() {
	if r.cut() {
		r.g.failure = r.g.answers.tooLarge("the changes of one moment")
	}
}

// name is that of edge i of the response. Beyond the limit it is empty, since each key is read afresh from the store.
func (r *reader) name(i int) model.Name {
	if r.cut() {
		return model.Name{}
	}
	name := r.g.name(r.response.Edges, i)
	r.bytes += name.Bytes()
	return name
}

// take returns the next event if it belongs to the given step and is no later than t.
func (r *reader) take(step int32, t float64) (event, bool) {
	if r.event == len(r.response.Times) || r.response.Step[r.event] != step || r.response.Times[r.event] > t {
		return event{}, false
	}
	e := event{t: r.response.Times[r.event], out: r.edge}
	e.in = e.out + int(r.response.Out[r.event])
	e.end = e.in + int(r.response.In[r.event])
	r.event++
	r.edge = e.end
	return e, true
}

// list names the edges [from, to), less any whose age is among the others:
// a reweighed edge that stays in the forest leaves it and enters it.
func (r *reader) list(from, to int, others []uint64) []model.Name {
	start := len(r.names)
	for i := from; i < to; i++ {
		if _, both := slices.BinarySearch(others, r.response.Edges.Id[i]); !both {
			r.names = append(r.names, r.name(i))
		}
	}
	if len(r.names) == start {
		return nil
	}
	return slices.Clip(r.names[start:])
}

// apply counts an event toward the total, and records it if it changed the forest.
func (r *reader) apply(e event, kind model.RecordKind, op int) {
	edges, total := r.response.Edges, &r.g.total
	total.count(edges, e.out, e.in, -1)
	total.count(edges, e.in, e.end, 1)
	if r.quiet {
		return
	}
	out, in := r.list(e.out, e.in, edges.Id[e.in:e.end]), r.list(e.in, e.end, edges.Id[e.out:e.in])
	if out != nil || in != nil {
		r.add(model.Record{Kind: kind, Op: op, T: e.t, Out: out, In: in, Weight: total.at(e.t)})
	}
}

// readSwaps reads the swaps up to time t that come before the next step.
func (r *reader) readSwaps(op int, t float64) {
	for e, ok := r.take(flat.None, t); ok; e, ok = r.take(flat.None, t) {
		r.g.swaps += e.end - e.in
		r.apply(e, model.RecordSwap, op)
	}
}

func (r *reader) readForest(op int) {
	listed := r.response.Edges
	edges := make([]model.Edge, columns.Len(listed))
	if len(edges) > r.g.vertices.count/2 {
		defer r.g.vertices.spellAll()()
	}
	fill := func(from, to int, name func(int) model.Name) {
		for i := from; i < to; i++ {
			e := &edges[i]
			e.Name, e.W, e.Slope = name(i), listed.W[i], listed.Slope[i]
		}
	}
	// Names that are fetched from a store, or counted against a limit, must come in turn.
	if r.g.stored == nil && r.g.answers.Most == 0 && len(edges) >= worthHalving {
		inHalves(len(edges), func(from, to int) { fill(from, to, func(i int) model.Name { return r.g.name(listed, i) }) })
	} else {
		fill(0, len(edges), r.name)
	}
	r.add(model.Record{Kind: model.RecordForest, Op: op, T: r.g.now, Edges: edges})
}

func (r *reader) readNext(op int) {
	record := model.Record{Kind: model.RecordNext, Op: op}
	if len(r.response.Times) > 0 {
		e, _ := r.take(flat.None, r.response.Times[0])
		record.T = e.t
		record.Out = r.list(e.out, e.in, nil)
		record.In = r.list(e.in, e.end, nil)
	}
	r.add(record)
}

// readStaged writes the records of the staged operations that the window
// reached, and returns how many it completed.
func (r *reader) readStaged(b *Batch) int {
	g, now := r.g, r.g.now
	for i, st := range g.stage.staged {
		index := b.Done + i
		op := &b.Ops[index]
		if st.step >= r.response.Steps {
			return i
		}
		var e event
		var happened bool
		if st.step != flat.None {
			e, happened = r.take(st.step, now)
		}
		switch op.Kind {
		case model.OpAdvance:
			r.readSwaps(index, op.T)
			if op.T > r.response.Now {
				return i
			}
			now = model.Unsigned(op.T)
		case model.OpWeight:
			r.add(model.Record{
				Kind: model.RecordWeight, Op: index, T: now,
				Weight: g.total.at(now), Slope: g.total.slope(), Components: int(st.vertices) - g.total.edges,
			})
		case model.OpBottleneck:
			record := model.Record{Kind: model.RecordBottleneck, Op: index}
			if e.end > e.in {
				record.In = r.list(e.in, e.end, nil)
				record.Weight = columns.Line(r.response.Edges, e.in).At(now)
			}
			r.add(record)
		default:
			if happened {
				r.apply(e, model.RecordChange, index)
			}
		}
	}
	return len(g.stage.staged)
}
