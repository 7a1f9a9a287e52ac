package graph

import (
	"cmp"
	"context"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/model"
)

// loader is the sink that fills a new graph.
type loader struct {
	*Numbering
	resolver *Resolver
	added    func(row) error // is told of each new edge, unless it is nil

	// Edges without a key cannot be refused, so they wait until there are enough
	// for the table to fetch their places together. Their ends are as they were written.
	waiting []row
	// background is nil until some of those are entered while the next are read, which needs added to be nil.
	background *background
}

// So many edges are fetched together, and so many wait to be entered.
const warmRun, mostWaiting = 128, 1 << 13

func newLoader(ctx context.Context, g *Graph, added func(row) error) *loader {
	return &loader{Numbering: &Numbering{ctx: ctx, vertices: &g.vertices}, resolver: newResolver(g), added: added}
}

func (l *loader) load(read func(model.Sink) error) error {
	if err := read(l); err != nil {
		return cmp.Or(err, l.endBackground())
	}
	return l.flush()
}

func (l *loader) Edge(e model.Edge) error {
	u, v, err := l.Ends(&e)
	if err != nil {
		return err
	}
	if e.Key != "" {
		if err := l.flush(); err != nil {
			return err
		}
		return l.enter(u, v, &e)
	}
	l.waiting = append(l.waiting, row{u, v, exact.Line{W: e.W, Slope: e.Slope}})
	return l.enterIfEnough()
}

func (l *loader) IntegerEdges(edges []model.IntegerEdge) error {
	first := len(l.waiting)
	l.waiting = flat.Roomy(l.waiting, len(edges))[:first+len(edges)]
	rows, known := l.waiting[first:], l.vertices.byValue
	lookUp := func(n int32) int32 {
		if int(n) < len(known) {
			return known[n]
		}
		return flat.None
	}
	// The known vertices are looked up in a loop of their own, so that the processor waits for many at once.
	for i := range edges {
		e, r := &edges[i], &rows[i]
		r.u, r.v, r.W, r.Slope = lookUp(e.U), lookUp(e.V), model.Unsigned(e.W), model.Unsigned(e.Slope)
	}
	for i := range rows {
		if r := &rows[i]; min(r.u, r.v) == flat.None {
			r.u, r.v = l.vertices.ensureInteger(edges[i].U), l.vertices.ensureInteger(edges[i].V)
		}
	}
	return cmp.Or(l.ctx.Err(), l.enterIfEnough())
}

func (l *loader) enterIfEnough() error {
	switch {
	case len(l.waiting) < mostWaiting:
		return nil
	case l.added != nil:
		return l.flush()
	case l.background == nil:
		l.background = startBackground(l.enterAll)
	}
	l.waiting = l.background.exchange(l.waiting)
	return nil
}

func (l *loader) endBackground() error {
	b := l.background
	if b == nil {
		return nil
	}
	l.background = nil
	return b.end()
}

// flush enters all the edges so far.
func (l *loader) flush() error {
	if err := l.endBackground(); err != nil {
		return err
	}
	waiting := l.waiting
	l.waiting = l.waiting[:0]
	return l.enterAll(waiting)
}

// enterAll enters edges that have waited. It touches no vertex, and leaves to the resolver only an edge that repeats a pair.
func (l *loader) enterAll(edges []row) error {
	g := l.resolver.graph
	for run := range slices.Chunk(edges, warmRun) {
		g.edges.reserve(len(run))
		g.edges.warm(run)
		for i := range run {
			e := &run[i]
			entered := g.edges.insertIfNew(e, g.lastAge+1)
			var err error
			if entered != nil {
				g.lastAge++
				err = l.tell(entered)
			} else {
				err = l.enter(e.u, e.v, &model.Edge{W: e.W, Slope: e.Slope})
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

func (l *loader) enter(u, v int32, e *model.Edge) error {
	switch r, verdict := l.resolver.enter(u, v, e); verdict {
	case Fresh:
		return l.tell(&r)
	case Clash:
		return ClashError(e.Name)
	default:
		return nil
	}
}

func (l *loader) tell(r *row) error {
	if l.added == nil {
		return nil
	}
	return l.added(*r)
}

// background works through lists of rows in a goroutine of its own, in order. A few lists go round, so that neither side often waits for the other.
type background struct {
	full, empty chan []row
	ended       chan error
}

func startBackground(work func([]row) error) *background {
	const lists = 8
	b := &background{full: make(chan []row, lists), empty: make(chan []row, lists), ended: make(chan error)}
	for range lists - 1 {
		b.empty <- nil
	}
	go func() {
		var failure error
		for rows := range b.full {
			if failure == nil {
				failure = work(rows)
			}
			b.empty <- rows[:0]
		}
		b.ended <- failure
	}()
	return b
}

// exchange hands over a list, and returns an empty one with as much room.
func (b *background) exchange(rows []row) []row {
	b.full <- rows
	return slices.Grow(<-b.empty, len(rows))
}

// end waits for all the work, and returns its first error.
func (b *background) end() error {
	close(b.full)
	return <-b.ended
}
