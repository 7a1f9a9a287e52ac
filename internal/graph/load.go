package graph

import (
	"cmp"
	"context"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/messages"
)

// Load returns the graph that read describes, at the start time of the settings.
// The engine must be new, and have the same settings.
func Load(ctx context.Context, engine Engine, settings *messages.Settings, read func(model.Sink) error) (*Graph, error) {
	g := &Graph{engine: engine, settings: settings, edges: newTable(), now: model.Unsigned(settings.Start)}
	err := g.span(ctx, func(c *chunker) error {
		l := newLoader(ctx, g, c.add)
		l.background = true
		err := l.load(read)
		if settings.Lazy {
			g.edges.slots = nil
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	// The other engines have no clusters to put off, and a fixed batch commits every window to them.
	_, other := engine.(timeless)
	if !other && settings.Batch == 0 && (settings.Lazy || g.edges.count == 0) {
		err = g.putOffPlanting()
	} else {
		err = g.plant(ctx, new(messages.Plant), g.rowsFrom(0), g.rowsFrom(0))
	}
	if err != nil {
		return nil, err
	}
	return g, nil
}

// Scan passes on the distinct edges that read describes, with the keys that a
// graph would give them. With each come the vertices so far, by number. It returns them all.
func Scan(ctx context.Context, read func(model.Sink) error, visit func(r model.Row, vertices []string) error) ([]string, error) {
	g := &Graph{edges: newTable()}
	var names []string
	all := func() []string {
		for len(names) < len(g.vertices.values) {
			names = append(names, g.vertices.name(int32(len(names))))
		}
		return names
	}
	err := newLoader(ctx, g, func(r row) error { return visit(r.exported(g.edges.key(r.ID)), all()) }).load(read)
	return all(), err
}

// loader is the sink that fills a new graph.
type loader struct {
	*Numbering
	resolver *Resolver
	added    func(row) error // is told of each new edge

	// Edges without a key cannot be refused, so they wait until there are enough
	// for the table to fetch their places together.
	waiting []row
	// In the background, they are entered while the next are read. That touches no vertex.
	background bool
	entering   []row
	entered    chan error // nil unless some are being entered
}

// So many edges are fetched together, and so many wait to be entered.
const warmRun, mostWaiting = 128, 1 << 13

func newLoader(ctx context.Context, g *Graph, added func(row) error) *loader {
	return &loader{Numbering: &Numbering{ctx: ctx, vertices: &g.vertices}, resolver: newResolver(g), added: added}
}

func (l *loader) load(read func(model.Sink) error) error {
	if err := read(l); err != nil {
		return cmp.Or(err, l.wait())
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
	if len(l.waiting) < mostWaiting {
		return nil
	}
	if !l.background {
		return l.flush()
	}
	if err := l.wait(); err != nil {
		return err
	}
	l.waiting, l.entering = l.entering[:0], l.waiting
	l.entered = make(chan error, 1)
	go func() { l.entered <- l.enterAll(l.entering) }()
	return nil
}

func (l *loader) wait() (err error) {
	if l.entered != nil {
		err = <-l.entered
		l.entered = nil
	}
	return err
}

// flush enters all the edges so far.
func (l *loader) flush() error {
	if err := l.wait(); err != nil {
		return err
	}
	waiting := l.waiting
	l.waiting = l.waiting[:0]
	return l.enterAll(waiting)
}

// enterAll enters edges without keys, whose ends are as they were written.
func (l *loader) enterAll(edges []row) error {
	g := l.resolver.graph
	for run := range slices.Chunk(edges, warmRun) {
		g.edges.reserve(len(run))
		g.edges.warm(run)
		for i := range run {
			if err := l.enterKeyless(&run[i]); err != nil {
				return err
			}
		}
	}
	return nil
}

// enterKeyless leaves to the resolver only an edge that repeats a pair.
func (l *loader) enterKeyless(written *row) error {
	g := l.resolver.graph
	r := row{min(written.u, written.v), max(written.u, written.v), written.Line}
	r.ID = (g.lastAge+1)<<ageShift | descending*uint64(flat.Bit(written.u > written.v))
	if !g.edges.insertIfNew(r) {
		return l.enter(written.u, written.v, &model.Edge{W: written.W, Slope: written.Slope})
	}
	g.lastAge++
	return l.added(r)
}

func (l *loader) enter(u, v int32, e *model.Edge) error {
	switch r, verdict := l.resolver.enter(u, v, e); verdict {
	case Fresh:
		return l.added(r)
	case Clash:
		return ClashError(e.Name)
	default:
		return nil
	}
}
