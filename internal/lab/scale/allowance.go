package scale

import (
	"context"
	"sync"
	"time"

	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/remote/client"
)

// allowance is one client's time in a phase. The client always gets
// to make its first call, and begins no other once the deadline has passed.
type allowance struct {
	deadline time.Time
	used     bool // A call has been made.
	cut      bool // A call has been refused.
}

// apply makes calls until the batch is done or the time is up.
func (a *allowance) apply(ctx context.Context, g *client.Graph, batch *graph.Batch) error {
	for batch.Done < len(batch.Ops) {
		if a.used && !time.Now().Before(a.deadline) {
			a.cut = true
			return nil
		}
		// Once begun, a call would be given time to finish despite an interrupt.
		if err := ctx.Err(); err != nil {
			return err
		}
		a.used = true
		if _, err := g.Step(ctx, batch); err != nil {
			return err
		}
	}
	return nil
}

// together runs the work of several clients at once, and times it until the last has finished. The first failure stops the others.
func together(ctx context.Context, clients int, limit time.Duration, work func(ctx context.Context, client int, a *allowance) error) (timing, error) {
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	begun, allowances := time.Now(), make([]allowance, clients)
	var working sync.WaitGroup
	for i := range allowances {
		allowances[i].deadline = begun.Add(limit)
		working.Go(func() {
			if err := work(ctx, i, &allowances[i]); err != nil {
				fail(err)
			}
		})
	}
	working.Wait()
	spent := timing{took: time.Since(begun)}
	for _, a := range allowances {
		spent.cut = spent.cut || a.cut
	}
	return spent, context.Cause(ctx)
}
