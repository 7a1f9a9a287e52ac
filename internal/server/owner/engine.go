package owner

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/actors"
	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/server/peer"
	"github.com/kinetic-mst/kmst/internal/server/store"
	"github.com/kinetic-mst/kmst/messages"
)

// engine is a graph's coordinator, with the graph that it holds. Between two calls, that equals the
// stored graph at the version, provided that the unconfirmed commit is in the log. After any failure it is freed.
type engine struct {
	owner  *Owner
	id     *peer.Engine
	ctx    context.Context // ends when it is freed
	cancel context.CancelFunc

	turn   sync.Mutex   // guards the rest
	stored *store.Graph // as it was at the build, for what never changes
	limits *peer.Limits
	roster *peer.Roster
	actors *actors.Engine
	source *source
	state  *graph.Graph
	shares map[string]actors.Share // by address, unless the graph is whole
	sweep  sweeper
	mended int64 // how many rebuilt clusters have been reported

	version uint64
	// edited is the version since which the vertices and edges have been the same.
	edited uint64
	// unconfirmed led to the version, at the wish of the leader of askedIn. It is nil once a leader has named that version.
	unconfirmed *store.Commit
	askedIn     uint64
}

func newEngine(o *Owner, request *peer.BuildRequest) *engine {
	g := request.Graph
	e := &engine{owner: o, id: request.Target.Engine, stored: g, limits: request.Limits, roster: request.Roster, version: g.Version, edited: g.Version}
	e.ctx, e.cancel = context.WithCancel(context.Background())
	e.source = &source{owner: o, ctx: e.ctx, id: g.Id, voters: request.Roster.GetVoters(), version: g.Version}
	return e
}

// whole reports whether the graph lives on this node alone. Its actors then need no router, and no pulses.
func (e *engine) whole() bool { return len(e.roster.GetHosts()) == 0 }

// at runs work in its turn, if the engine has the target's version.
func (e *engine) at(t *peer.Target, work func() error) error {
	e.turn.Lock()
	defer e.turn.Unlock()
	// A later leader may have inspected the engine while this call waited.
	if _, err := e.owner.find(t); err != nil {
		return err
	}
	if t.Version != e.version {
		return fmt.Errorf("its engine has version %d of the graph, and not %d", e.version, t.Version)
	}
	e.unconfirmed = nil
	return e.guarded(work)
}

// guarded frees the engine if work fails or panics. The caller has the turn.
func (e *engine) guarded(work func() error) error {
	failed := true
	defer func() {
		e.source.release()
		if failed {
			e.owner.free(e)
		}
	}()
	e.source.version = e.version
	err := work()
	failed = err != nil
	if !failed {
		e.reportMending()
	}
	return err
}

func (e *engine) reportMending() {
	if count := e.state.LatestStats().GetMendedClusters() - e.mended; count > 0 {
		e.mended += count
		e.owner.Mended.Add(count)
		e.owner.log.Info("rebuilt lost clusters", "graph", e.stored.Label(), "count", count)
	}
}

// settingsOf returns those of an engine that starts at a time.
func settingsOf(g *store.Graph, start float64) *messages.Settings {
	return &messages.Settings{
		Start: start, Maximum: g.Settings.GetMaximum(), ClusterSize: int32(g.Settings.GetClusterSize()), Batch: int32(g.Settings.GetBatch()),
	}
}

func limitsOf(l *peer.Limits) graph.Limits {
	return graph.Limits{Usual: int(l.GetUsual()), Most: int(l.GetMost())}
}

// mostOpenVertices bounds the memory of an open window, which is about that of an era for each vertex.
// It all falls on the owner, however many nodes there are.
func (e *engine) mostOpenVertices() int32 {
	if e.roster.GetCramped() {
		return 1 << 16
	}
	return 1 << 20
}

func (e *engine) build() (err error) {
	progress := e.stored.Progress
	settings := settingsOf(e.stored, progress.Now)
	settings.Vertices = int32(progress.Vertices)
	settings.MostOpenVertices = e.mostOpenVertices()
	if e.whole() {
		e.actors = actors.Start(settings)
	} else {
		e.actors, err = e.owner.start(settings, e.id.Graph, e.id.Epoch, e.roster.Hosts)
	}
	if err != nil {
		return err
	}
	e.actors.Moving = func(clusters int) { e.owner.log.Debug("moving clusters", "graph", e.stored.Label(), "count", clusters) }
	context.AfterFunc(e.ctx, func() {
		e.actors.Abort("the graph is no longer served here")
		e.turn.Lock()
		defer e.turn.Unlock()
		e.actors.Stop()
	})
	e.state, err = graph.Restore(e.ctx, e.actors, settings, e.source, progress.Model())
	if err != nil {
		return err
	}
	e.state.Limit(limitsOf(e.limits))
	if !e.whole() {
		e.shares, _, err = e.actors.Balance(e.roster.Hosts)
	}
	return err
}

func (e *engine) describe() *peer.State {
	summary := e.state.Summary()
	s := &peer.State{Version: e.version, Weight: summary.Weight, Slope: summary.Slope, Components: uint32(summary.Components), Whole: e.whole()}
	if e.whole() {
		s.Shares = []*peer.Share{{Address: e.owner.network.Address, Clusters: uint32(e.state.LatestStats().GetClusters()), Edges: uint32(summary.Edges)}}
	}
	for address, share := range e.shares {
		s.Shares = append(s.Shares, &peer.Share{Address: address, Clusters: uint32(share.Clusters), Edges: uint32(share.Edges)})
	}
	return s
}

func (e *engine) claim() (*peer.Claim, error) {
	e.turn.Lock()
	defer e.turn.Unlock()
	if e.ctx.Err() != nil {
		return nil, errNoEngine
	}
	return &peer.Claim{State: e.describe(), Unconfirmed: e.unconfirmed, Term: e.askedIn}, nil
}

// tend leaves the clusters alone while eras are under way. They would have to catch up with each page. It waits
// a little longer too, because the sweep's client is likely to ask for a summary, which would be held up by the catching up.
func (e *engine) tend(request *peer.TendRequest) (*peer.TendResponse, error) {
	if e.whole() || len(request.Roster.GetHosts()) == 0 {
		return nil, errors.New("only a graph that is spread over hosts is tended")
	}
	e.roster, e.source.voters = request.Roster, request.Roster.Voters
	if e.sweep.busy() || time.Since(e.sweep.played) < afterSweep {
		return &peer.TendResponse{State: e.describe()}, nil
	}
	if err := e.state.Mend(); err != nil {
		return nil, err
	}
	shares, moved, err := e.actors.Balance(e.roster.Hosts)
	e.shares = shares
	return &peer.TendResponse{State: e.describe(), Moved: uint32(moved)}, err
}

func (e *engine) tally(*peer.Target) (*messages.Stats, error) {
	stats, err := e.state.Stats()
	if err != nil {
		return nil, err
	}
	stats = proto.CloneOf(stats)
	e.sweep.addWorkTo(stats)
	return stats, nil
}

func (e *engine) forest(*peer.Target) (*peer.Ages, error) {
	ages, err := e.state.ForestAges()
	return &peer.Ages{Ages: ages}, err
}
