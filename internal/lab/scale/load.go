package scale

import (
	"context"
	"maps"
	"time"

	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// The leader looks for moves four times a second. These polls span two of its looks.
const calmPolls, pollEvery = 6, 100 * time.Millisecond

// load creates the graphs in turn, and lasts until the last move of a cluster. The wait to be sure of that is not counted.
func (t *trial) load(ctx context.Context) (spent timing, err error) {
	begun, settings := time.Now(), &wire.Settings{ClusterSize: uint32(t.result.ClusterSize), Batch: uint32(t.result.Batch)}
	for _, s := range t.subjects {
		s.graph, err = s.client.Create(ctx, s.name, settings, s.input.readInto)
		if err != nil {
			return timing{}, err
		}
	}
	shares, err := t.shares(ctx)
	if err != nil {
		return timing{}, err
	}
	built := time.Now()
	spent.took = built.Sub(begun)
	for calm := 0; calm < calmPolls && !spent.cut; calm++ {
		time.Sleep(pollEvery)
		now, err := t.shares(ctx)
		if err != nil {
			return timing{}, err
		}
		if !maps.Equal(now, shares) {
			shares, calm = now, -1
			spent = timing{took: time.Since(begun), cut: time.Since(built) >= t.Limit}
		}
	}
	for i, n := range t.nodes { // less what it hosts of other graphs
		t.result.hosts[i].share = share{max(shares[n.Id].clusters-int(n.Clusters), 0), max(shares[n.Id].edges-int(n.Edges), 0)}
	}
	return spent, nil
}

// shares returns what each node hosts, by id, once the engines are built and no move is under way.
func (t *trial) shares(ctx context.Context) (map[string]share, error) {
	if _, err := t.describe(ctx); err != nil {
		return nil, err
	}
	nodes, err := t.observer.Status(ctx)
	shares := map[string]share{}
	for _, n := range nodes {
		shares[n.Id] = share{int(n.Clusters), int(n.Edges)}
	}
	return shares, err
}
