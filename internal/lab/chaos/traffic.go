package chaos

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/client"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

const (
	mostThinking = 30 * time.Millisecond
	// A client's call is retried until the deployment must have healed.
	clientPatience           = wire.AnswerLife / 2
	probeEvery, probeTimeout = 100 * time.Millisecond, 700 * time.Millisecond
	watchers                 = 2
	pollEvery                = 20 * time.Millisecond
)

// traffic is the clients of one shared graph. Workers call any node, and retry until they
// are answered. Each node also has a probe, which calls only it, and changes nothing.
type traffic struct {
	*history
	graph   shared
	servers []string
	seed    uint64
	violate func(error)

	load              *wire.LoadRequest
	own               *client.Client
	stopping          chan struct{}
	abandon           context.CancelFunc
	calling, watching sync.WaitGroup
}

// newTraffic returns clients that have yet to begin. The times in their history count from start.
func newTraffic(g shared, servers []string, seed uint64, start time.Time, violate func(error)) *traffic {
	t := &traffic{history: &history{start: start}, graph: g, servers: servers, seed: seed, violate: violate}
	t.own = t.connect(0)
	return t
}

// connect returns a client that starts at the given server.
func (t *traffic) connect(first int) *client.Client {
	first %= len(t.servers)
	c, _ := client.New(slices.Concat(t.servers[first:], t.servers[:first]), nil, clientPatience) // these are well formed
	return c
}

// impatient returns a client that hardly retries.
func impatient(server string) *client.Client {
	c, _ := client.New([]string{server}, nil, time.Nanosecond) // these are well formed
	return c
}

func (t *traffic) begin(ctx context.Context, workers int) error {
	t.load, t.stopping = newScript(t.graph, t.seed, 0).load(), make(chan struct{})
	if err := t.own.Load(ctx, t.load); err != nil {
		return err
	}
	t.watched = make([][]event, watchers)
	ctx, t.abandon = context.WithCancel(context.WithoutCancel(ctx))
	for i := range workers {
		t.calling.Go(func() { t.work(ctx, i) })
	}
	for i, server := range t.servers {
		t.calling.Go(func() { t.probe(ctx, workers+i, server) })
	}
	for i := range watchers {
		t.watching.Go(func() { t.watch(ctx, i) })
	}
	return nil
}

// rest reports false if it is time to stop.
func (t *traffic) rest(d time.Duration) bool {
	select {
	case <-time.After(d):
		return true
	case <-t.stopping:
		return false
	}
}

func (t *traffic) send(ctx context.Context, via *client.Client, c *call) (err error) {
	c.sent = t.now()
	c.response, err = via.Apply(ctx, c.request)
	c.answered = t.now()
	t.locked(func() { t.calls = append(t.calls, c) })
	return err
}

func (t *traffic) work(ctx context.Context, worker int) {
	via, s, name := t.connect(worker), newScript(t.graph, t.seed, worker+1), "client"+strconv.Itoa(worker)
	defer via.Close()
	for sequence, now := uint64(1), 0.0; t.rest(s.pause(t.now())); sequence++ {
		c := &call{client: worker, request: t.graph.request(s.query())}
		if s.IntN(4) > 0 {
			c.request = s.update(name, sequence, now)
		}
		if err := t.send(ctx, via, c); err != nil {
			t.violate(fmt.Errorf("%s of the graph %s got no answer to its call of %.1f s: %w", name, t.graph.name, c.sent.Seconds(), err))
			return
		}
		now = c.response.T
	}
}

// probe alternates between a query and an update without effect, which are confirmed in different ways.
func (t *traffic) probe(ctx context.Context, number int, server string) {
	via := impatient(server)
	defer via.Close()
	ops := []model.Op{{Kind: model.OpWeight}, {Kind: model.OpAddVertex, Edge: model.Edge{Name: model.Name{U: markVertex}}}}
	for i := 0; t.rest(probeEvery); i++ {
		brief, cancel := context.WithTimeout(ctx, probeTimeout)
		err := t.send(brief, via, &call{client: number, node: server, request: t.graph.request(ops[i%2])})
		if err != nil && brief.Err() == nil && !errors.Is(err, model.ErrUnavailable) {
			t.violate(fmt.Errorf("a probe of %s failed: %w", server, err))
		}
		cancel()
	}
}

func (t *traffic) watch(ctx context.Context, watcher int) {
	via := t.connect(watcher + 1)
	defer via.Close()
	err := via.Watch(ctx, t.graph.name, 1, func(sequence uint64, r *wire.Record) bool {
		t.locked(func() { t.watched[watcher] = append(t.watched[watcher], event{sequence, r}) })
		return true
	})
	if ctx.Err() == nil {
		t.violate(fmt.Errorf("watcher %d failed: %w", watcher, err))
	}
}

// end lets the calls under way finish, and then reads the forest and all events.
func (t *traffic) end(ctx context.Context) error {
	defer t.own.Close()
	defer t.watching.Wait()
	defer t.abandon()
	defer context.AfterFunc(ctx, t.abandon)()
	close(t.stopping)
	t.calling.Wait()
	if err := t.send(ctx, t.own, &call{request: t.graph.request(model.Op{Kind: model.OpForest})}); err != nil {
		return err
	}
	err := readEvents(ctx, t.own, t.graph.name, func(sequence uint64, r *wire.Record) { t.stream = append(t.stream, event{sequence, r}) })
	if err != nil || len(t.stream) == 0 {
		return err
	}
	last := t.stream[len(t.stream)-1].sequence
	for behind := true; behind && ctx.Err() == nil; time.Sleep(pollEvery) {
		t.locked(func() {
			behind = slices.ContainsFunc(t.watched, func(seen []event) bool { return len(seen) == 0 || seen[len(seen)-1].sequence < last })
		})
	}
	return nil
}

// readEvents passes on all the events that a graph has had so far.
func readEvents(ctx context.Context, via *client.Client, name string, visit func(sequence uint64, r *wire.Record)) error {
	graphs, err := via.List(ctx)
	var last uint64
	if i := slices.IndexFunc(graphs, func(g *wire.GraphInfo) bool { return g.Graph == name }); i >= 0 {
		last = graphs[i].Sequence
	}
	if err != nil || last == 0 {
		return err
	}
	return via.Watch(ctx, name, 1, func(sequence uint64, r *wire.Record) bool {
		visit(sequence, r)
		return sequence < last
	})
}
