// Package owner runs the engines of stored graphs, on whichever node the leader chooses.
//
// The owner of a graph runs its coordinator, and holds its names and its total. It turns the calls
// that the leader sends into records and a commit. The leader only orders the calls and stores the commits.
//
//	owner.go    the engines of this node, and the leader's calls to them
//	engine.go   one engine, and the version of the stored graph that it equals
//	run.go      calls that share their windows
//	commit.go   the commit and the answers of such a run
//	sweep.go    when a long advance is divided into eras, and how their pages are played
//	eras.go     the eras of one advance, dealt out among the graph's hosts
//	solve.go    one era, as a host solves it
//	source.go   a stored graph, read from this node's store or another's
//	read.go     the other end of that reading
package owner

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/kinetic-mst/kmst/actors"
	"github.com/kinetic-mst/kmst/internal/server/peer"
	"github.com/kinetic-mst/kmst/internal/server/store"
	"github.com/kinetic-mst/kmst/messages"
)

const (
	// LeaderPatience is how long engines are kept with no word from a leader. That outlasts the slowest election.
	LeaderPatience = time.Minute
	// After this long without a leader, they no longer hold up a drain.
	drainPatience = 3 * time.Second
)

var errNoEngine = errors.New("it has no such engine")

// StartFunc starts an engine whose clusters go to the hosts at some addresses, as actors.Runtime.Start does.
type StartFunc func(settings *messages.Settings, graph string, epoch uint64, hosts []string) (*actors.Engine, error)

// Owner is one node's engines, at most one for each graph. It is safe for concurrent use.
//
// An engine outlasts the leader that asked for it, so that the next can take it over.
// Once a leader of some term has called, all those of earlier terms are refused.
type Owner struct {
	// Eras counts those that this node has solved, and Mended the lost clusters that its engines have rebuilt.
	Eras, Mended atomic.Int64

	network *peer.Network
	store   *store.Store
	start   StartFunc
	log     *slog.Logger

	mu      sync.Mutex
	leader  *peer.Leader
	heard   time.Time
	silence *time.Timer // frees the engines
	closed  bool
	engines map[string]*engine // by the graph's id
}

// New returns an owner that serves the network's calls.
func New(network *peer.Network, s *store.Store, start StartFunc, log *slog.Logger) *Owner {
	o := &Owner{network: network, store: s, start: start, log: log, engines: map[string]*engine{}}
	o.silence = time.AfterFunc(LeaderPatience, o.freeAll)
	peer.Build.Answer(network, o.build)
	peer.Run.Answer(network, onEngine(o, (*peer.RunRequest).GetTarget, (*engine).run))
	peer.Tend.Answer(network, onEngine(o, (*peer.TendRequest).GetTarget, (*engine).tend))
	peer.Tally.Answer(network, onEngine(o, itself, (*engine).tally))
	peer.Forest.Serve(network, o.forest)
	peer.Stop.Answer(network, o.stop)
	peer.List.Answer(network, o.list)
	peer.Inspect.Answer(network, o.inspect)
	peer.Read.Serve(network, o.read)
	peer.Solve.Serve(network, o.solve)
	return o
}

// Close frees the engines, and fails the calls that are at them.
func (o *Owner) Close() {
	o.mu.Lock()
	o.closed = true
	o.silence.Stop()
	o.mu.Unlock()
	o.freeAll()
}

// Count is the number of engines.
func (o *Owner) Count() int {
	o.mu.Lock()
	defer o.mu.Unlock()
	return len(o.engines)
}

// InUse reports whether there is an engine that a leader may be about to move elsewhere.
func (o *Owner) InUse() bool {
	o.mu.Lock()
	defer o.mu.Unlock()
	return len(o.engines) > 0 && time.Since(o.heard) < drainPatience
}

func (o *Owner) all() []*engine {
	o.mu.Lock()
	defer o.mu.Unlock()
	return slices.Collect(maps.Values(o.engines))
}

func (o *Owner) freeAll() {
	for _, e := range o.all() {
		o.free(e)
	}
}

// free ends an engine without waiting for the call that is at it.
func (o *Owner) free(e *engine) {
	e.cancel()
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.engines[e.id.Graph] == e {
		delete(o.engines, e.id.Graph)
	}
}

// follow refuses a leader that has been replaced. The caller holds mu.
func (o *Owner) follow(leader *peer.Leader) error {
	switch {
	case o.closed:
		return errors.New("it is stopping")
	case leader.GetTerm() < o.leader.GetTerm():
		return fmt.Errorf("it has heard from the leader of term %d", o.leader.Term)
	}
	o.leader, o.heard = leader, time.Now()
	o.silence.Reset(LeaderPatience)
	return nil
}

func (o *Owner) leaderAddress() string {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.leader.GetAddress()
}

func (o *Owner) find(t *peer.Target) (*engine, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if err := o.follow(t.Leader); err != nil {
		return nil, err
	}
	if e := o.engines[t.Engine.GetGraph()]; e != nil && e.id.Epoch == t.Engine.Epoch {
		return e, nil
	}
	return nil, errNoEngine
}

func itself(t *peer.Target) *peer.Target { return t }

// onEngine makes a handler of a method of an engine. The work goes on if the leader gives up the call, since the next may want its result.
func onEngine[Request, Response any](
	o *Owner, target func(*Request) *peer.Target, work func(*engine, *Request) (*Response, error),
) func(context.Context, *Request) (*Response, error) {
	return func(_ context.Context, request *Request) (response *Response, err error) {
		e, err := o.find(target(request))
		if err != nil {
			return nil, err
		}
		err = e.at(target(request), func() (err error) {
			response, err = work(e, request)
			return err
		})
		return response, err
	}
}

func (o *Owner) build(_ context.Context, request *peer.BuildRequest) (*peer.State, error) {
	e := newEngine(o, request)
	e.turn.Lock()
	defer e.turn.Unlock()
	if err := o.enter(request.Target.Leader, e); err != nil {
		e.cancel()
		return nil, err
	}
	if err := e.guarded(e.build); err != nil {
		return nil, err
	}
	return e.describe(), nil
}

// enter puts a new engine in the place of an earlier one of its graph.
func (o *Owner) enter(leader *peer.Leader, e *engine) error {
	o.mu.Lock()
	defer o.mu.Unlock()
	if err := o.follow(leader); err != nil {
		return err
	}
	if earlier := o.engines[e.id.Graph]; earlier != nil && earlier.id.Epoch >= e.id.Epoch {
		return errors.New("it has a later engine of the graph")
	} else if earlier != nil {
		earlier.cancel()
	}
	o.engines[e.id.Graph] = e
	return nil
}

func (o *Owner) forest(ctx context.Context, t *peer.Target, send func(*peer.Ages) error) error {
	const agesAMessage = 1 << 17
	all, err := onEngine(o, itself, (*engine).forest)(ctx, t)
	for ages := range slices.Chunk(all.GetAges(), agesAMessage) {
		if err := send(&peer.Ages{Ages: ages}); err != nil {
			return err
		}
	}
	return err
}

func (o *Owner) stop(_ context.Context, t *peer.Target) (*peer.Nothing, error) {
	e, err := o.find(t)
	if err == nil {
		o.free(e)
	} else if !errors.Is(err, errNoEngine) {
		return nil, err
	}
	return new(peer.Nothing), nil
}

func (o *Owner) list(_ context.Context, leader *peer.Leader) (*peer.Engines, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	list := new(peer.Engines)
	for _, e := range o.engines {
		list.Engines = append(list.Engines, e.id)
	}
	return list, o.follow(leader)
}

func (o *Owner) inspect(_ context.Context, t *peer.Target) (*peer.Claim, error) {
	e, err := o.find(t)
	if err != nil {
		return nil, err
	}
	return e.claim()
}
