package scale

import (
	"context"

	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/model"
)

// sweep advances all the graphs at once.
func (t *trial) sweep(ctx context.Context) (timing, error) {
	return together(ctx, len(t.subjects), t.Limit, func(ctx context.Context, i int, a *allowance) error {
		s := t.subjects[i]
		advance := &graph.Batch{Ops: []model.Op{{Kind: model.OpAdvance, T: t.To}}, Quiet: t.Quiet || t.Stored}
		if t.Stored {
			return s.sweepStored(ctx, a, advance)
		}
		return a.apply(ctx, s.graph, advance)
	})
}

// sweepStored makes the calls of kmst sweep --graph.
func (s *subject) sweepStored(ctx context.Context, a *allowance, advance *graph.Batch) error {
	g, err := s.client.Open(ctx, s.name)
	if err != nil {
		return err
	}
	// The command reads one summary to check the clock, and another for its first record.
	for range 2 {
		if _, err := g.Summary(ctx); err != nil {
			return err
		}
	}
	if err := a.apply(ctx, g, advance); err != nil {
		return err
	}
	_, err = g.Summary(ctx)
	return err
}
