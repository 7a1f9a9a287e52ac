package graph

import (
	"cmp"
	"context"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/messages"
)

// The first chunk is small because most graphs are.
const firstLoadChunk, leastLoadChunk = 1 << 10, 1 << 17

func leastChunk(int) int { return leastLoadChunk }

// mergedChunk is not much smaller than the forest can be, since each chunk is merged with that.
func mergedChunk(vertices int) int { return max(leastLoadChunk, vertices/4) }

// span gives the engine edges in order of age, which it merges into its forest and holds.
func (g *Graph) span(ctx context.Context, pass func(*chunker) error) error {
	return g.sendChunks(ctx, pass, mergedChunk, func(chunk *messages.Edges) error {
		_, err := g.ask(&messages.Request{Kind: &messages.Request_Span{Span: chunk}})
		return err
	})
}

// merge gives the engine edges in any order, which it only merges into its forest.
func (g *Graph) merge(ctx context.Context, pass func(*chunker) error) error {
	return g.sendChunks(ctx, pass, mergedChunk, func(chunk *messages.Edges) error {
		_, err := g.ask(&messages.Request{Kind: &messages.Request_Merge{Merge: chunk}})
		return err
	})
}

// holdAndPlant is plant for an engine that has merged all the edges of the table, and holds none.
func (g *Graph) holdAndPlant(ctx context.Context, request *messages.Plant) error {
	err := g.sendChunks(ctx, g.rowsFrom(0), leastChunk, func(chunk *messages.Edges) error {
		_, err := g.ask(&messages.Request{Kind: &messages.Request_Hold{Hold: chunk}})
		return err
	})
	if err != nil {
		return err
	}
	if g.fixed {
		return g.plant(ctx, request, g.surrenderRows)
	}
	return g.plant(ctx, request, g.rowsFrom(0))
}

// plant has the engine build its clusters, and counts the total afresh. The pass must give all the edges that it holds, in order of age.
func (g *Graph) plant(ctx context.Context, request *messages.Plant, pass func(*chunker) error) error {
	if _, err := g.ask(&messages.Request{Kind: &messages.Request_Plant{Plant: request}}); err != nil {
		return err
	}
	g.total = total{}
	return g.sendChunks(ctx, pass, leastChunk, func(chunk *messages.Edges) error {
		response, err := g.ask(&messages.Request{Kind: &messages.Request_Fill{Fill: chunk}})
		g.total.count(response.GetEdges(), 0, columns.Len(response.GetEdges()), 1)
		return err
	})
}

// chunker gathers edges into a chunk while the engine works on the one before.
type chunker struct {
	g        *Graph
	ctx      context.Context
	size     func(vertices int) int
	vertices int // one more than the highest vertex so far
	deliver  func(*messages.Edges) error
	// spare is the chunk before, whose memory is free once the engine is done with it.
	chunk, spare *messages.Edges
	count, limit int        // how many edges the chunk has, and may have
	done         chan error // gives the result of the chunk that the engine has; nil if it has none
}

func (g *Graph) sendChunks(ctx context.Context, pass func(*chunker) error, size func(int) int, deliver func(*messages.Edges) error) error {
	c := &chunker{g: g, ctx: ctx, size: size, deliver: deliver, limit: cmp.Or(int(g.settings.LoadChunk), firstLoadChunk)}
	err := pass(c)
	if err == nil {
		err = c.endChunk()
	}
	return cmp.Or(err, c.wait())
}

// add takes an edge, unless it is a loop.
func (c *chunker) add(r row) error {
	if r.u == r.v {
		return nil
	}
	if c.count == c.limit {
		if err := c.endChunk(); err != nil {
			return err
		}
		c.limit = c.largest(c.vertices)
	}
	if c.count == 0 {
		c.begin(c.limit)
	}
	columns.Set(c.chunk, c.count, r.u, r.v, r.Line)
	c.count++
	c.vertices = max(c.vertices, int(r.v)+1)
	return nil
}

// addWhole sends a chunk of so many edges, which fill writes. It is for a pass that never calls add.
func (c *chunker) addWhole(edges int, fill func(*messages.Edges)) error {
	c.begin(edges)
	fill(c.chunk)
	c.count = edges
	return c.endChunk()
}

// largest is the most edges of a chunk, in a graph with so many vertices.
func (c *chunker) largest(vertices int) int {
	return cmp.Or(int(c.g.settings.LoadChunk), c.size(vertices))
}

// begin makes room for so many edges in a chunk that has none.
func (c *chunker) begin(edges int) {
	const mostSpare = 1 << 13 // for the next band, which may be a little larger
	if c.chunk == nil || columns.Cap(c.chunk) < edges {
		c.chunk = columns.New(edges + min(edges/8, mostSpare))
	}
	columns.Resize(c.chunk, edges)
}

// endChunk sends the edges so far, if there are any.
func (c *chunker) endChunk() error {
	if c.count == 0 {
		return nil
	}
	if err := cmp.Or(c.wait(), c.ctx.Err()); err != nil {
		return err
	}
	columns.Resize(c.chunk, c.count)
	chunk, done := c.chunk, make(chan error, 1)
	go func() { done <- c.deliver(chunk) }()
	c.done = done
	c.chunk, c.spare, c.count = c.spare, c.chunk, 0
	return nil
}

func (c *chunker) wait() (err error) {
	if c.done != nil {
		err = <-c.done
		c.done = nil
	}
	return err
}
