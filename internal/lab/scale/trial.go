package scale

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/client"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// trial is one run of a cell in progress. It drives the clients call by call, so
// that the limit ends a phase between two calls and what was done is known exactly.
type trial struct {
	*Config
	result  *Result
	servers []string
	// The observer asks for the status, and does none of the measured work.
	observer *client.Client
	nodes    []*wire.NodeStatus // those alive at the start
	subjects []*subject
}

func (l *Lab) measure(ctx context.Context, servers []string, r *Result) error {
	inputs, err := l.inputsFor(ctx, r.Cell)
	if err != nil {
		return err
	}
	t := &trial{Config: &l.config, result: r, servers: servers}
	t.observer, err = t.connect()
	if err != nil {
		return err
	}
	defer t.observer.Close()
	if err := t.meet(ctx); err != nil {
		return err
	}
	defer t.discard()
	for _, in := range inputs {
		if err := t.addSubject(in); err != nil {
			return err
		}
	}
	transport := client.NewTransport(t.Credential)
	defer transport.CloseIdleConnections()
	return t.run(ctx, newScraper(ctx, transport, t.nodes, servers))
}

// connect returns a client with connections of its own, which must be closed.
func (t *trial) connect() (*client.Client, error) {
	var credential []byte
	if t.Credential != nil {
		credential = t.Credential.Text()
	}
	return client.New(t.servers, credential, t.Patience)
}

// meet notes the nodes.
func (t *trial) meet(ctx context.Context) error {
	// Unlike the status, a list waits for a leader.
	if _, err := t.observer.List(ctx); err != nil {
		return err
	}
	nodes, err := t.observer.Status(ctx)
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
	for i, work := range [stages]func(context.Context) (timing, error){t.load, t.sweep, t.stream, t.call} {
		p := &phases[i]
		var err error
		p.timing, err = work(ctx)
		if err == nil {
			read(i + 1)
			p.graphs, err = t.describe(ctx)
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

// describe returns the state of each graph, once its engine is built and no move is under way.
func (t *trial) describe(ctx context.Context) ([]state, error) {
	states := make([]state, len(t.subjects))
	for i, s := range t.subjects {
		summary, stats, err := s.graph.Describe(ctx)
		if err != nil {
			return nil, err
		}
		states[i] = state{s.progress, summary, stats}
	}
	return states, nil
}

func (t *trial) warn(format string, args ...any) {
	t.result.Warnings = append(t.result.Warnings, fmt.Sprintf(format, args...))
}
