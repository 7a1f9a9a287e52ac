package scale

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/client"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// The leader looks for moves four times a second. These polls span two of its looks.
const calmPolls, pollEvery = 6, 100 * time.Millisecond

// trial is a cell in progress. It drives the client call by call, so that the
// limit ends a phase between two calls and what was done is known exactly.
type trial struct {
	*Config
	result *Result
	input  *input
	client *client.Client
	nodes  []*wire.NodeStatus // those alive at the start
	graph  *client.Graph
	done   int // updates
}

func (l *Lab) measure(ctx context.Context, servers []string, r *Result) (err error) {
	if l.input == nil || l.input.size != r.Edges {
		l.input, err = l.config.newInput(ctx, r.Edges)
		if err != nil {
			return err
		}
	}
	t := &trial{Config: &l.config, result: r, input: l.input}
	var credential []byte
	if t.Credential != nil {
		credential = t.Credential.Text()
	}
	t.client, err = client.New(servers, credential, t.Patience)
	if err != nil {
		return err
	}
	defer t.client.Close()
	if err := t.meet(ctx); err != nil {
		return err
	}
	transport := client.NewTransport(t.Credential)
	defer transport.CloseIdleConnections()
	defer t.discard()
	return t.run(ctx, newScraper(ctx, transport, t.nodes, servers))
}

// meet notes the nodes.
func (t *trial) meet(ctx context.Context) error {
	// Unlike the status, a list waits for a leader.
	if _, err := t.client.List(ctx); err != nil {
		return err
	}
	nodes, err := t.client.Status(ctx)
	if err != nil {
		return err
	}
	t.nodes = slices.DeleteFunc(nodes, func(n *wire.NodeStatus) bool { return !n.Alive })
	if !slices.ContainsFunc(t.nodes, (*wire.NodeStatus).GetLeader) {
		return errors.New("the deployment has lost its leader")
	}
	t.result.Nodes = len(t.nodes)
	for _, n := range t.nodes {
		t.result.hosts = append(t.result.hosts, host{address: n.Address, role: role(n)})
	}
	return nil
}

func role(n *wire.NodeStatus) string {
	switch {
	case n.Leader:
		return "leader"
	case n.Voter:
		return "voter"
	}
	return "worker"
}

func (t *trial) run(ctx context.Context, s *scraper) error {
	r, phases := t.result, make([]phase, stages)
	read := func(moment int) {
		for i, reading := range s.read(ctx) {
			r.hosts[i].readings[moment] = reading
		}
	}
	read(0)
	for i, work := range [stages]func(context.Context, *phase) error{t.load, t.sweep, t.stream, t.call} {
		p := &phases[i]
		err := work(ctx, p)
		if err == nil {
			read(i + 1)
			p.updates = t.done
			p.summary, p.stats, err = t.graph.Describe(ctx)
		}
		if err != nil {
			return fmt.Errorf("in the %s: %w", stageNames[i], err)
		}
	}
	r.phases = phases
	for i, miss := range s.misses {
		if miss != nil {
			t.warn("the metrics of %s cannot be read, so its figures and the totals are left empty: %v", model.Quote(t.nodes[i].Address), miss)
		}
	}
	if r.rebuilds() > 0 {
		t.warn("another engine was built meanwhile, after a fault or for another graph, and the figures include that")
	}
	return nil
}

func (t *trial) warn(format string, args ...any) {
	t.result.Warnings = append(t.result.Warnings, fmt.Sprintf(format, args...))
}

func (t *trial) discard() {
	if t.graph == nil {
		return
	}
	if err := t.graph.Close(); err != nil && t.Servers != nil {
		t.warn("the temporary graph may stay for %v more: %v", wire.Lease, err)
	}
}

// load lasts until the last move of a cluster. The wait to be sure of that is not counted.
func (t *trial) load(ctx context.Context, p *phase) (err error) {
	begun, settings := time.Now(), &wire.Settings{ClusterSize: uint32(t.result.ClusterSize), Batch: uint32(t.result.Batch)}
	t.graph, err = t.client.Create(ctx, "", settings, t.input.readInto)
	if err != nil {
		return err
	}
	shares, err := t.shares(ctx)
	if err != nil {
		return err
	}
	built := time.Now()
	p.took = built.Sub(begun)
	for calm := 0; calm < calmPolls && !p.cut; calm++ {
		time.Sleep(pollEvery)
		now, err := t.shares(ctx)
		if err != nil {
			return err
		}
		if !maps.Equal(now, shares) {
			shares, calm, p.took, p.cut = now, -1, time.Since(begun), time.Since(built) >= t.Limit
		}
	}
	for i, n := range t.nodes { // less what it hosts of other graphs
		t.result.hosts[i].share = share{max(shares[n.Id].clusters-int(n.Clusters), 0), max(shares[n.Id].edges-int(n.Edges), 0)}
	}
	return nil
}

// shares returns what each node hosts, by id, once the engine is built and no move is under way.
func (t *trial) shares(ctx context.Context) (map[string]share, error) {
	if _, _, err := t.graph.Describe(ctx); err != nil {
		return nil, err
	}
	nodes, err := t.client.Status(ctx)
	shares := map[string]share{}
	for _, n := range nodes {
		shares[n.Id] = share{int(n.Clusters), int(n.Edges)}
	}
	return shares, err
}

func (t *trial) sweep(ctx context.Context, p *phase) error {
	_, err := t.apply(ctx, p, []model.Op{{Kind: model.OpAdvance, T: t.To}})
	return err
}

func (t *trial) stream(ctx context.Context, p *phase) (err error) {
	t.done, err = t.apply(ctx, p, t.input.updates[:t.Updates])
	return err
}

// call goes on from the first update that was not streamed.
func (t *trial) call(ctx context.Context, p *phase) error {
	for range t.Calls {
		before := p.took
		done, err := t.apply(ctx, p, t.input.updates[t.done:t.done+1])
		if err != nil || done == 0 {
			return err
		}
		t.done++
		t.result.latencies = append(t.result.latencies, (p.took - before).Seconds())
	}
	return nil
}

// apply makes calls until the operations are done or the phase has used up its time.
func (t *trial) apply(ctx context.Context, p *phase, ops []model.Op) (done int, err error) {
	batch := &graph.Batch{Ops: ops, Quiet: t.Quiet}
	for batch.Done < len(ops) && err == nil {
		p.cut = p.took >= t.Limit
		if p.cut {
			break
		}
		err = ctx.Err()
		if err == nil { // once begun, a call would be given time to finish despite an interrupt
			begun := time.Now()
			_, err = t.graph.Step(ctx, batch)
			p.took += time.Since(begun)
		}
	}
	return batch.Done, err
}
