package job

import (
	"cmp"
	"context"

	"github.com/kinetic-mst/kmst/actors"
	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/messages"
)

// sweep runs a kernel on a cluster engine of its own, from 0 to until. It passes on the age of each
// edge that enters or leaves the forest, with the engine's clock. An empty kernel needs no engine, and has no stats.
func sweep(ctx context.Context, kernel *messages.Edges, until float64, s Settings, moved func(age uint64, clock float64)) (*messages.Stats, error) {
	if columns.Len(kernel) == 0 {
		return nil, nil
	}
	engine := actors.Start(&messages.Settings{ClusterSize: s.ClusterSize, Batch: s.Batch})
	defer engine.Stop()
	for _, request := range []*messages.Request{
		{Kind: &messages.Request_Span{Span: kernel}},
		{Kind: &messages.Request_Plant{Plant: new(messages.Plant)}},
		{Kind: &messages.Request_Fill{Fill: kernel}},
	} {
		_, err := engine.Ask(request)
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
	}
	for {
		// A quiet window still has every swap. It only leaves out the vertices of the edges.
		window := &messages.Window{Until: until, Quiet: true, Reduced: true}
		response, err := engine.Ask(&messages.Request{Kind: &messages.Request_Window{Window: window}})
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		ages := response.Edges.GetId()
		for i, clock := range response.Times {
			count := response.Out[i] + response.In[i]
			for _, age := range ages[:count] {
				moved(age, clock)
			}
			ages = ages[count:]
		}
		if response.Finished {
			return response.Stats, nil
		}
	}
}
