package client

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"time"

	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
	"github.com/kinetic-mst/kmst/messages"
)

const (
	// A cancelled call is given this long to be answered, so that its outcome is known.
	cancelGrace = 2 * time.Second
	// A graph that cannot be dropped in this time is left to its lease.
	dropTimeout = 3 * time.Second
	leastOffer  = 64
)

// Graph is a handle on a graph of a deployment. Its calls must not overlap.
// Each new request has the next sequence, and a repeat has the same, so a node can tell them apart.
type Graph struct {
	client   *Client
	id       string
	self     string // the random name by which nodes know this handle
	sequence uint64
	offer    int          // how many operations to send, learnt from how many are taken
	discard  func() error // drops a temporary graph; nil for a named one
}

func (c *Client) handle(id string) *Graph {
	return &Graph{client: c, id: id, self: rand.Text(), offer: wire.MaxOps}
}

// Open returns a handle on a named graph.
func (c *Client) Open(ctx context.Context, name string) (*Graph, error) {
	id, err := c.find(ctx, name)
	if err != nil {
		return nil, err
	}
	return c.handle(id), nil
}

// Close drops the graph if it is temporary.
func (g *Graph) Close() error {
	if g.discard == nil {
		return nil
	}
	return g.discard()
}

// Step sends some of a batch, and returns the records and any refusal.
func (g *Graph) Step(ctx context.Context, b *graph.Batch) ([]model.Record, error) {
	g.sequence++
	request := &wire.ApplyRequest{Id: g.id, Quiet: b.Quiet, Client: g.self, Sequence: g.sequence, Advancing: b.Begun}
	for i, size := b.Done, 0; i < len(b.Ops) && len(request.Ops) < g.offer && size < wire.MaxRequestBytes/2; i++ {
		op := &b.Ops[i]
		if err := sendable(op); err != nil && i == b.Done {
			return nil, err
		} else if err != nil {
			break
		}
		request.Ops = append(request.Ops, wire.FromOp(op))
		size = size + 32 + len(op.U) + len(op.V) + len(op.Key)
	}

	graceful, cancel := context.WithCancel(context.WithoutCancel(ctx))
	defer cancel()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(cancelGrace, cancel) })()
	response, err := g.client.Apply(graceful, request)
	switch {
	case errors.Is(err, model.ErrLimit) && b.Ops[b.Done].Kind == model.OpForest:
		return g.stepForest(ctx, b)
	case errors.Is(err, context.Canceled):
		return nil, fmt.Errorf("%w: %w", model.ErrUnavailable, ctx.Err())
	case err != nil:
		return nil, err
	}

	records := make([]model.Record, len(response.Records))
	for i, r := range response.Records {
		records[i] = r.Model()
		records[i].Op += b.Done
	}
	done := int(response.Done)
	if done < len(request.Ops) {
		g.offer = max(2*done, leastOffer)
	} else if done == g.offer {
		g.offer *= 8
	}
	b.Done += done
	b.Begun = response.Advancing
	g.offer = min(g.offer, wire.MaxOps)
	if response.Refusal != nil {
		return records, response.Refusal.Err()
	}
	return records, nil
}

func (g *Graph) stepForest(ctx context.Context, b *graph.Batch) ([]model.Record, error) {
	forest, err := g.streamForest(ctx)
	if err != nil {
		return nil, err
	}
	forest.Op = b.Done
	b.Done++
	return []model.Record{forest}, nil
}

// sendable refuses an operation whose names could not be encoded.
func sendable(op *model.Op) error {
	for _, name := range [3]string{op.U, op.V, op.Key} {
		if name != "" {
			if err := model.CheckName(name); err != nil {
				return err
			}
		}
	}
	return nil
}

// Summary describes the graph.
func (g *Graph) Summary(ctx context.Context) (model.Summary, error) {
	summary, _, err := g.describe(ctx, true)
	return summary, err
}

// Stats is the second half of Describe.
func (g *Graph) Stats(ctx context.Context) (*messages.Stats, error) {
	_, stats, err := g.Describe(ctx)
	return stats, err
}

// Describe returns the state of the graph and of its engine.
func (g *Graph) Describe(ctx context.Context) (model.Summary, *messages.Stats, error) {
	return g.describe(ctx, false)
}

func (g *Graph) describe(ctx context.Context, brief bool) (model.Summary, *messages.Stats, error) {
	r, err := call(ctx, g.client, wire.KmstClient.Describe, &wire.DescribeRequest{Id: g.id, Brief: brief})
	if err != nil {
		return model.Summary{}, nil, err
	}
	info := r.Info
	summary := model.Summary{
		T: info.T, Vertices: int(info.Vertices), Edges: int(info.Edges), Components: int(r.Components), Swaps: int(info.Swaps),
		Weight: r.Weight, Slope: r.Slope,
	}
	return summary, r.Stats.Model(), nil
}
