package kmst

import (
	"context"
	"fmt"
	"io"
	"maps"
	"sync"

	"github.com/kinetic-mst/kmst/internal/files/graphs"
	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/web/report"
)

// ReportOptions configures [Graph.StartReport].
type ReportOptions struct {
	// Name is the title of the page.
	Name string
	// Source gives the edges that the graph now has. It is not needed for a graph
	// that was opened empty. Without it, any other is drawn as its forest alone.
	Source *Source
	// Coordinates place vertices by name, as x and y. The rest are placed automatically.
	Coordinates map[string][2]float64
	// Corners, if set, make it the page of a trade-off. They are all those of the graph's
	// [Curve], and the run must be one advance from 0 to +Inf.
	Corners []Corner
	// Chosen is the index of the corner that the page opens at.
	Chosen int
}

// Report is the history of a run, from which it makes a web page that plays the
// run on a drawing of the graph. It is safe for concurrent use, and outlasts its graph.
type Report struct {
	about report.About

	mu sync.Mutex
	// history has every operation that the graph has completed since the report began.
	history *report.History
}

// StartReport begins a report at the graph's present state. Whatever this Graph does
// from then on goes into it, even if it is quiet, until it is closed or starts another.
// A report takes memory for each swap and update, and misses those of a deployment's other clients.
//
// It fails with [ErrNoVertex] if there are coordinates and vertices, but no name is in both.
func (g *Graph) StartReport(ctx context.Context, opts ReportOptions) (*Report, error) {
	if opts.Chosen < 0 || opts.Chosen >= max(len(opts.Corners), 1) {
		return nil, fmt.Errorf("%w: there is no corner %d", ErrInvalid, opts.Chosen)
	}
	history := report.NewHistory()
	var named graphs.NamingSink
	if opts.Source.given() {
		read := func(sink model.Sink) error {
			named.Sink = sink
			return opts.Source.read(ctx, &named)
		}
		if err := history.Load(ctx, read); err != nil {
			return nil, err
		}
	}

	// The turn is held from the first state on, so that no operation falls between it and the report.
	if err := g.acquire(ctx); err != nil {
		return nil, err
	}
	defer g.release()
	first, err := g.backend.Summary(ctx)
	if err != nil {
		return nil, err
	}
	forest, err := listForest(ctx, g.backend)
	if err != nil {
		return nil, err
	}
	history.Start(first, forest)
	if opts.Coordinates != nil && !history.Places(opts.Coordinates) {
		return nil, fmt.Errorf("%w: none of the coordinates' names is in the graph", ErrNoVertex)
	}

	about := report.About{
		Name: opts.Name, Maximum: g.maximum, Coordinates: maps.Clone(opts.Coordinates), Chosen: opts.Chosen,
		Columns: report.Columns{Weight: named.Weight, Slope: named.Slope, EndWeight: named.EndWeight},
		Stored:  !opts.Source.given() && (g.takenUp || first.Edges > 0),
	}
	for _, corner := range opts.Corners {
		about.Corners = append(about.Corners, report.Corner(corner))
	}
	g.report = &Report{about: about, history: history}
	return g.report, nil
}

// Write writes the page of the run so far: one HTML file, which needs no network.
// Unless warning is empty the page shows it, for example to say that the run stopped early.
func (r *Report) Write(w io.Writer, warning string) error {
	about := r.about
	about.Failure = warning
	r.mu.Lock()
	page, err := r.history.Page(about)
	r.mu.Unlock()
	if err != nil {
		return err
	}
	_, err = w.Write(page)
	return err
}

// step does some of a call as the backend would, and adds what happened to the history.
//
// An update can move the total and give no record. So the backend is given each
// operation i at index 2i, and a question of the weight after it at index 2i+1.
func (r *Report) step(ctx context.Context, b backend, c *call) ([]model.Record, error) {
	if c.asking == nil {
		c.asking = make([]model.Op, 0, 2*len(c.Ops))
		for _, op := range c.Ops {
			c.asking = append(c.asking, op, model.Op{Kind: model.OpWeight})
		}
	}
	batch := graph.Batch{Ops: c.asking, Done: 2 * c.Done, Begun: c.Begun}
	records, err := b.Step(ctx, &batch)
	for err == nil && batch.Done%2 == 1 {
		// The step ended between an operation and its question. It is asked within
		// this turn, before another call can change the answer.
		batch.Ops = batch.Ops[:batch.Done+1]
		var total []model.Record
		total, err = b.Step(ctx, &batch)
		records = append(records, total...)
	}
	c.Done, c.Begun = batch.Done/2, batch.Begun
	return r.note(c, records), err
}

// note adds the records of c.asking to the history. It returns those that c itself would have given.
func (r *Report) note(c *call, records []model.Record) []model.Record {
	r.mu.Lock()
	defer r.mu.Unlock()
	own := records[:0]
	for _, record := range records {
		op, wanted := record.Op/2, true
		switch {
		case record.Op%2 == 1:
			r.history.Applied(c.Ops[op], c.line(op), record)
			wanted = false
		case record.Kind == model.RecordSwap:
			r.history.Swap(record)
			wanted = !c.Quiet
		case record.Kind == model.RecordChange:
			r.history.Change(record, c.line(op))
			wanted = !c.Quiet
		}
		if wanted {
			record.Op = op
			own = append(own, record)
		}
	}
	return own
}

// listForest is [Graph.Forest] for a caller that holds the turn.
func listForest(ctx context.Context, b backend) ([]model.Edge, error) {
	records, err := b.Step(ctx, &graph.Batch{Ops: []model.Op{{Kind: model.OpForest}}})
	if err != nil {
		return nil, err
	}
	return records[0].Edges, nil // a forest is listed in one step
}
