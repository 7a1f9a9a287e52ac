package scale

import (
	"context"
	"slices"
	"time"

	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/client"
)

// stream sends every graph its own updates, all at once.
func (t *trial) stream(ctx context.Context) (timing, error) {
	if t.Updates == 0 {
		return timing{}, nil
	}
	return together(ctx, len(t.subjects), t.Limit, func(ctx context.Context, i int, a *allowance) error {
		s := t.subjects[i]
		batch := &graph.Batch{Ops: s.input.updates[:t.Updates], Quiet: t.Quiet}
		err := a.apply(ctx, s.graph, batch)
		s.updates = batch.Done
		return err
	})
}

// call sends the first graph single updates, and goes on from the first that was not streamed.
func (t *trial) call(ctx context.Context) (timing, error) {
	if t.Calls == 0 {
		return timing{}, nil
	}
	s := t.subjects[0]
	handles := []*client.Graph{s.graph}
	for len(handles) < t.result.Clients {
		c, err := t.connect()
		if err != nil {
			return timing{}, err
		}
		defer c.Close()
		g, err := c.Open(ctx, s.name)
		if err != nil {
			return timing{}, err
		}
		handles = append(handles, g)
	}
	parts, latencies := divideByEdge(s.input.updates[s.updates:s.updates+t.Calls], len(handles)), make([][]float64, len(handles))
	spent, err := together(ctx, len(handles), t.Limit, func(ctx context.Context, i int, a *allowance) (err error) {
		latencies[i], err = t.callEach(ctx, a, handles[i], parts[i])
		return err
	})
	t.result.latencies = slices.Concat(latencies...)
	s.updates += len(t.result.latencies)
	s.gaps = spent.cut && len(handles) > 1
	return spent, err
}

// callEach sends each update once the last is answered, and returns the seconds that each took.
func (t *trial) callEach(ctx context.Context, a *allowance, g *client.Graph, updates []model.Op) (latencies []float64, err error) {
	for i := range updates {
		begun := time.Now()
		err := a.apply(ctx, g, &graph.Batch{Ops: updates[i : i+1], Quiet: t.Quiet})
		if err != nil || a.cut {
			return latencies, err
		}
		latencies = append(latencies, time.Since(begun).Seconds())
	}
	return latencies, nil
}

// divideByEdge gives all the updates of an edge to one client, in their order, so the graph
// ends with the same edges however the clients interleave. A new edge goes to the shortest part.
func divideByEdge(updates []model.Op, clients int) [][]model.Op {
	parts, lengths, owners := make([][]model.Op, clients), make([]int, clients), map[model.Name]int{}
	for _, op := range updates {
		owner, seen := owners[op.Name]
		if !seen {
			owner = slices.Index(lengths, slices.Min(lengths))
			owners[op.Name] = owner
		}
		parts[owner] = append(parts[owner], op)
		lengths[owner]++
	}
	return parts
}
