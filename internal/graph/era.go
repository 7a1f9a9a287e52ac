package graph

import (
	"cmp"
	"context"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/kernel"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/messages"
)

// A sieve takes at least so many edges at a time.
const leastSieveChunk = 1 << 20

// Era is a stretch of a sweep. The forest at any time follows from the edges alone, so an
// era needs nothing from those before it, and many can be solved at once on different nodes.
type Era struct {
	From, Until float64
	// Quiet leaves out the records.
	Quiet  bool
	Limits Limits
	// Vertices and Edges count those of the graph. The era ends early if more than MostEdges non-tree edges fail in it.
	Vertices, Edges, MostEdges int
}

// Page is one window of an era.
type Page struct {
	// Until is the time up to which it has all the swaps, and LastSwap that of the last of them, if it has any.
	Until, LastSwap float64
	// Left and Entered list an edge each time that it left the forest, or entered it.
	Left, Entered *messages.Edges
	Records       []model.Record
	// Stats counts the work of the era's engine so far.
	Stats *messages.Stats
}

// Solve passes on the pages of an era of a stored graph, at least one. It reads the edges once, and
// loads the engine with just the era's kernel. The engine must be new, with settings that start at e.From.
func (e Era) Solve(ctx context.Context, engine Engine, settings *messages.Settings, store Store, visit func(Page) error) error {
	k := &kernelEngine{engine: engine}
	g := newRestored(k, settings, store, Progress{Now: e.From})
	g.Limit(e.Limits)
	until, err := e.sift(ctx, g, k)
	if err == nil && !e.Quiet {
		err = g.restoreVertices()
	}
	if err == nil {
		err = k.load()
	}
	if err != nil {
		return err
	}
	for b := (&Batch{Ops: []model.Op{{Kind: model.OpAdvance, T: until}}, Quiet: e.Quiet}); b.Done == 0; {
		records, err := g.Step(b)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		if err := visit(newPage(k.latest, records)); err != nil {
			return err
		}
	}
	return nil
}

// sift gives the graph its total at the start, and k the kernel. It returns the time up to which that suffices.
func (e Era) sift(ctx context.Context, g *Graph, k *kernelEngine) (until float64, err error) {
	sieve := kernel.NewSieve(e.Vertices, e.From, e.Until, e.MostEdges, cmp.Or(int(g.settings.LoadChunk), max(leastSieveChunk, e.Vertices/2)))
	sieve.Reserve(e.Edges)
	count := 0
	err = g.firstPass(func(r row) error {
		if r.u != r.v {
			sieve.Add(r.u, r.v, g.compared(r.Line))
		}
		count++
		if count%leastLoadChunk == 0 {
			return ctx.Err()
		}
		return nil
	})
	if err != nil {
		return 0, err
	}
	sieve.Finish(func(s kernel.Sifted) {
		if s.Linked {
			g.total.add(g.compared(s.Line))
		}
		if s.Varies {
			k.add(s, sieve.KernelSize)
		}
	})
	return sieve.T1, nil
}

// newPage takes a response whose edges are as the graph has them.
func newPage(response *messages.Response, records []model.Record) Page {
	swaps := columns.Len(response.Edges) / 2
	p := Page{Until: response.Now, Left: columns.New(swaps), Entered: columns.New(swaps), Records: records, Stats: response.Stats}
	edge := 0
	for i, t := range response.Times {
		p.LastSwap = t
		for range response.Out[i] {
			columns.AddFrom(p.Left, response.Edges, edge)
			edge++
		}
		for range response.In[i] {
			columns.AddFrom(p.Entered, response.Edges, edge)
			edge++
		}
	}
	return p
}

// kernelEngine stands for the engine of a whole graph, during an era. The engine within has only the era's
// kernel, and knows each of its edges by its place in the list, counted from 1. That is their order of age too.
type kernelEngine struct {
	engine Engine
	// edges has the kernel's edges as the graph knows them, and contracted as the engine within does.
	edges, contracted *messages.Edges
	// latest is the last response, which the graph has since mirrored in place.
	latest *messages.Response
}

// add takes the next edge of a kernel that has so many.
func (k *kernelEngine) add(e kernel.Sifted, size int) {
	if k.edges == nil {
		k.edges, k.contracted = columns.New(size), columns.New(size)
	}
	columns.Add(k.edges, e.U, e.V, e.Line)
	e.ID = uint64(columns.Len(k.edges))
	columns.Add(k.contracted, e.Ends[0], e.Ends[1], e.Line)
}

func (k *kernelEngine) load() error {
	contracted := k.contracted
	k.contracted = nil
	requests := []*messages.Request{{Kind: &messages.Request_Plant{Plant: new(messages.Plant)}}}
	if columns.Len(contracted) > 0 {
		requests = []*messages.Request{{Kind: &messages.Request_Span{Span: contracted}}, requests[0], {Kind: &messages.Request_Fill{Fill: contracted}}}
	}
	for _, request := range requests {
		if _, err := k.engine.Ask(request); err != nil {
			return err
		}
	}
	return nil
}

// Ask takes a window of swaps.
func (k *kernelEngine) Ask(request *messages.Request) (*messages.Response, error) {
	request.GetWindow().Reduced = true
	request.GetWindow().Quiet = true // The vertices of the kernel would be of no use.
	response, err := k.engine.Ask(request)
	if err != nil {
		return nil, err
	}
	list := response.Edges
	for i, place := range list.GetId() {
		list.U[i], list.V[i], list.Id[i] = k.edges.U[place-1], k.edges.V[place-1], k.edges.Id[place-1]
	}
	k.latest = response
	return response, nil
}
