package graph

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/messages"
)

// Mend has the engine rebuild any clusters that it has lost.
func (g *Graph) Mend() error {
	if g.failure != nil {
		return g.failure
	}
	_, err := g.ask(&messages.Request{Kind: &messages.Request_Mend{Mend: new(messages.Mend)}})
	return err
}

// refill sends all the edges to an engine that has lost clusters, and returns the response that it had put off.
func (g *Graph) refill() (*messages.Response, error) {
	if g.stored == nil {
		return nil, errors.New("clusters were lost, and the graph has no store to rebuild them from")
	}
	send := func(chunk *messages.Edges) (*messages.Response, error) {
		return g.engine.Ask(&messages.Request{Kind: &messages.Request_Refill{Refill: g.mirror(chunk)}})
	}
	err := g.sendChunks(context.Background(), g.stored.settledRows, leastChunk, func(chunk *messages.Edges) error {
		_, err := send(chunk)
		return err
	})
	if err != nil {
		return nil, err
	}
	return send(new(messages.Edges))
}

// settledRows gives the edges as the last window left them: the store's, with the changes that it does not have yet.
func (s *stored) settledRows(c *chunker) error {
	latest := map[uint64]EdgeChange{}
	for _, e := range s.changes.Edges {
		latest[e.Age] = e
	}
	changes := slices.SortedFunc(maps.Values(latest), func(a, b EdgeChange) int { return cmp.Compare(a.Age, b.Age) })
	rest := changes
	err := s.Rows(func(r model.Row) error {
		for len(rest) > 0 && rest[0].Age < r.Age {
			rest = rest[1:]
		}
		if len(rest) > 0 && rest[0].Age == r.Age {
			return nil
		}
		return c.add(newRow(r))
	})
	for i := 0; i < len(changes) && err == nil; i++ {
		if !changes[i].Removed {
			err = c.add(newRow(changes[i].Row))
		}
	}
	return err
}
