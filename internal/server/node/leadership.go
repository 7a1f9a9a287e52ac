package node

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/kinetic-mst/kmst/actors"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
	"github.com/kinetic-mst/kmst/internal/server/replica"
	"github.com/kinetic-mst/kmst/internal/server/statuspage"
	"github.com/kinetic-mst/kmst/internal/server/store"
	"github.com/kinetic-mst/kmst/messages"
)

const (
	roomCheckEvery = time.Second
	// A leader that has lost its majority waits this long to be elected again.
	reelectionPatience = 5 * time.Second
)

var errLeaderChanged = unavailable("the leader has changed")

func unavailable(format string, args ...any) error {
	return model.Because(model.ErrUnavailable, fmt.Sprintf(format, args...))
}

// leadership is what a leader keeps in memory. All of it can be rebuilt from the store and the owners.
// It outlasts a term if this node is elected again at once, as after a stall.
// Should another have led meanwhile, the graphs' versions show it.
type leadership struct {
	*node
	term         atomic.Uint64   // the latest term in which the store was brought up to date
	previousTerm atomic.Uint64   // that of the log's last entry before the term began, or 0 if that is not known
	ctx          context.Context // ends with the leadership
	epochs       atomic.Uint32   // counts the engines that it has started
	began        time.Time
	recent       statuspage.Recent

	readingEvents sync.Mutex
	placing       sync.Mutex // lets each choice of an owner see those before it

	mu      sync.Mutex
	graphs  map[string]*served   // by id
	removed map[string]bool      // the ids of nodes that an operator has struck off
	shunned map[string]time.Time // by id: until when the node is given no engine
}

// lead takes up the leadership whenever this node is elected, and keeps it for as long as it leads.
func (n *node) lead(ctx context.Context) {
	for ctx.Err() == nil {
		select {
		case <-n.replica.Elections():
		case <-ctx.Done():
		}
		if ctx.Err() == nil && n.replica.Leading() != 0 {
			lead := &leadership{node: n, began: time.Now(), graphs: map[string]*served{}, removed: map[string]bool{}, shunned: map[string]time.Time{}}
			lead.run(ctx)
		}
	}
}

func (lead *leadership) run(ctx context.Context) {
	var end context.CancelCauseFunc
	lead.ctx, end = context.WithCancelCause(context.Background())
	var duties sync.WaitGroup
	start := sync.OnceFunc(func() {
		lead.inheritEngines()
		lead.sampleCounts()
		duties.Go(func() { lead.repeat(inventoryEvery, lead.checkInventories) })
		duties.Go(func() { lead.repeat(governEvery, lead.govern) })
		duties.Go(func() { lead.repeat(tendEvery, lead.tend) })
		duties.Go(func() { lead.repeat(statuspage.SampleEvery, lead.sampleCounts) })
		duties.Go(func() { lead.repeat(statuspage.SampleEvery, lead.sampleWeights) })
		duties.Go(func() { lead.repeat(leaseEvery, lead.endLeases) })
		duties.Go(func() { lead.repeat(wire.AnswerLife/6, lead.expireAnswers) })
	})
	for {
		// The store must have all that earlier leaders committed.
		term := lead.replica.Leading()
		upToDate := term != 0 && lead.replica.Barrier(ctx) == nil
		if upToDate {
			lead.previousTerm.Store(lead.replica.PreviousTerm())
			lead.term.Store(term)
			start()
			lead.serveTerm(ctx, term)
		}
		reelected := lead.awaitReelection(ctx)
		if !reelected {
			break
		}
	}
	end(errLeaderChanged) // The engines are left to the next leader.
	duties.Wait()
}

func (lead *leadership) serveTerm(ctx context.Context, term uint64) {
	lead.log.Info("leading", "term", term)
	lead.leadership.Store(lead)
	lead.gossip.Load().Tell(func(m *messages.Member) { m.Leading = term })
	for lead.replica.Leading() == term && ctx.Err() == nil {
		select {
		case <-lead.replica.Elections():
		case <-ctx.Done():
		}
	}
	lead.leadership.Store(nil)
	lead.gossip.Load().Tell(func(m *messages.Member) { m.Leading = 0 })
	lead.log.Info("no longer leading", "term", term)
}

// awaitReelection reports whether this node leads again within a short time. It stops
// waiting as soon as another node is known to lead.
func (lead *leadership) awaitReelection(ctx context.Context) bool {
	for start := time.Now(); ctx.Err() == nil; {
		if lead.replica.Leading() != 0 {
			return true
		} else if leader := lead.replica.Leader(); leader != "" && leader != lead.replica.ID || time.Since(start) > reelectionPatience {
			break
		}
		time.Sleep(pollEvery)
	}
	return false
}

func (lead *leadership) repeat(every time.Duration, duty func()) {
	for tick := time.Tick(every); ; {
		select {
		case <-tick:
			duty()
		case <-lead.ctx.Done():
			return
		}
	}
}

// room refuses unless the leader and a majority have disks that are not full.
func (lead *leadership) room() error {
	members, voters := lead.members(), slices.DeleteFunc(lead.replica.Servers(), func(s replica.Server) bool { return !s.Voter })
	full, able := "", 0
	for _, v := range voters {
		if slices.ContainsFunc(members, func(p actors.Peer) bool { return p.Id == v.ID && p.DiskFull }) {
			full = v.Address
			if v.ID == lead.replica.ID {
				able = -len(voters)
			}
		} else if v.Responsive() {
			able++
		}
	}
	if full != "" && able <= len(voters)/2 {
		return fmt.Errorf("%w: the disk of %s is full; free some space or drop a graph", model.ErrLimit, full)
	}
	return nil
}

// refusal returns the error with which to refuse a write for lack of disk space, or nil.
func (lead *leadership) refusal() error { return lead.hedged(lead.room()) }

// hedged turns a refusal into an order to try again, while an earlier write may yet go through.
// That write may be a copy of this one, so the client must not be told that nothing has changed.
func (lead *leadership) hedged(err error) error {
	if errors.Is(err, model.ErrLimit) && lead.replica.Undecided() {
		return unavailable("%v", err)
	}
	return err
}

// commit puts a command through the log. Its errors are those of Replica.Commit.
func (lead *leadership) commit(command *store.Command) error {
	if err := lead.refusal(); err != nil && !command.Essential() {
		return err
	}
	// Between two terms it waits, because a commit that fails costs the graph its engine.
	for lead.leadership.Load() != lead && lead.ctx.Err() == nil {
		time.Sleep(pollEvery)
	}
	start := time.Now()
	err := lead.whileRoom(lead.ctx, func(ctx context.Context) error { return lead.replica.Commit(ctx, command) })
	lead.metrics.commits.Observe(time.Since(start).Seconds())
	return lead.hedged(err)
}

// whileRoom gives up waiting for an entry that the followers have no room for.
func (lead *leadership) whileRoom(ctx context.Context, wait func(context.Context) error) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	defer time.AfterFunc(roomCheckEvery, func() {
		tick := time.Tick(roomCheckEvery)
		for ctx.Err() == nil {
			if err := lead.room(); err != nil {
				cancel(unavailable("%v", err))
			}
			<-tick
		}
	}).Stop()
	return wait(ctx)
}

// read calls look when the store has all that was answered before, by any leader. It writes nothing to the log.
func (lead *leadership) read(ctx context.Context, look func()) error {
	return lead.lookAfter(ctx, lead.replica.Confirm, look)
}

// readDecided is read for a store that also has any commit that was given up, and went through all the same.
// That takes an entry of the log, so it does without while the disks are full.
func (lead *leadership) readDecided(ctx context.Context, look func()) error {
	if lead.room() != nil {
		return lead.read(ctx, look)
	}
	return lead.lookAfter(ctx, func(ctx context.Context) error { return lead.whileRoom(ctx, lead.replica.Barrier) }, look)
}

func (lead *leadership) lookAfter(ctx context.Context, confirm func(context.Context) error, look func()) error {
	term := lead.term.Load()
	if err := confirm(ctx); err != nil {
		return err
	}
	// A follower's store is empty while a snapshot is put in.
	look()
	if lead.replica.Leading() != term {
		return errLeaderChanged
	}
	return nil
}

// chooser is a request that chooses a graph.
type chooser interface {
	GetGraph() string
	GetId() string
}

func (lead *leadership) lookUp(c chooser) *store.Graph {
	if c.GetId() != "" {
		return lead.replica.Store.Graph(c.GetId())
	}
	return lead.replica.Store.Named(c.GetGraph())
}

// find returns a graph as of a confirmed moment.
func (lead *leadership) find(ctx context.Context, c chooser) (g *store.Graph, err error) {
	if c.GetGraph() == "" && c.GetId() == "" {
		return nil, fmt.Errorf("%w: the request names no graph", model.ErrInvalid)
	}
	if err := lead.read(ctx, func() { g = lead.lookUp(c) }); err != nil {
		return nil, err
	} else if g == nil {
		return nil, noGraph(c)
	}
	return g, nil
}

func noGraph(c chooser) error {
	if c.GetGraph() != "" {
		return fmt.Errorf("%w: %s", model.ErrNoGraph, model.Quote(c.GetGraph()))
	}
	return fmt.Errorf("%w: it was dropped, or was temporary and unused for %v", model.ErrNoGraph, wire.Lease)
}
