package chaos

import (
	"context"
	"fmt"
	"slices"
	"sync/atomic"
	"time"

	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

const (
	// With this delay on every link, a sweep lasts long enough to be hit.
	sweepDelay = 20 * time.Millisecond
	// A sweep reaches the moment that a fault aims at within this time, or the moment is given up.
	sweepPatience = 20 * time.Second
)

// target is a sweep that a fault aims at. The roles are those from just before its first call.
type target struct {
	*sweep
	view  *view
	owner *member
	// begun is set by the first answer, and over by the last. Between them the client always has a call under way.
	begun, over atomic.Bool
	// ended is closed when the sweep has been checked and dropped, or has failed.
	ended chan struct{}
	// hasten lifts the delay of the links.
	hasten func()
}

// aimAtSweep loads a graph, and finds its owner. Unless it returns nil, the caller must call start.
func (f *fault) aimAtSweep(m method) *target {
	ctx, cancel := context.WithTimeout(f.ctx, healPatience)
	defer cancel()
	s, err := f.newSweep(ctx, m, f.random)
	if err != nil {
		f.must(err)
		return nil
	}
	t := &target{sweep: s, ended: make(chan struct{})}
	t.view, _ = f.freshView(ctx, progressPatience, func(v *view) bool {
		t.owner = f.ownerOf(v, s.name)
		return t.owner != nil
	})
	if t.view == nil {
		f.must(s.finish(ctx, func(bool) {}))
		return nil
	}
	return t
}

// start slows the links, and begins the sweep.
func (f *fault) start(t *target) {
	t.hasten = f.slow(everywhere, sweepDelay)
	f.loading.Go(func() {
		defer close(t.ended)
		err := t.finish(f.ctx, func(over bool) {
			t.over.Store(over)
			t.begun.Store(true)
		})
		f.must(err)
		if err == nil {
			f.sweeps.Add(1)
		}
	})
}

func (t *target) hasEnded() bool {
	select {
	case <-t.ended:
		return true
	default:
		return false
	}
}

// bystander picks a node that neither owns the graph nor leads. A staged fault has at least three to pick from.
func (f *fault) bystander(t *target) *member { return f.free(t.owner, t.view.leader)[0] }

// blow harms a node. It returns the timeline's words for that, and the function that undoes it.
type blow func(*member) (what string, lift func())

func (f *fault) crash(m *member) (what string, lift func()) {
	f.kill(m)
	return "kill -9 of " + m.name, func() { f.revive(m) }
}

// dismiss returns only when the node has handed over its work and exited.
func (f *fault) dismiss(m *member) (what string, lift func()) {
	f.terminate(m)
	return "SIGTERM to " + m.name, func() { f.revive(m) }
}

// interruptSweep strikes a node, whose part in the sweep the role describes. The fault stays in force
// for its length, and beyond that until the other nodes have answered an update and finished the sweep.
func (f *fault) interruptSweep(t *target, strike blow, victim *member, role string, hit bool) {
	hit = hit && !t.over.Load()
	what, lift := strike(victim)
	t.hasten()
	f.begin("%s, %s; %s leads", what, f.aimed(hit, "while it was "+role), t.view.leader.name)
	f.last()
	f.requireService()
	f.requireSweep(t)
	lift()
}

// interruptWindow strikes once the sweep is under way. The delay of the links makes most of that time part of some window.
// It counts as a miss unless the victim has the role.
func (f *fault) interruptWindow(t *target, strike blow, victim *member, role string, hasRole bool) {
	f.start(t)
	begun := await(f.ctx, sweepPatience, t.begun.Load)
	sleep(f.ctx, between(f.random, sweepDelay, 4*sweepDelay))
	f.interruptSweep(t, strike, victim, role, hasRole && begun)
}

func (f *fault) interruptOwner(strike blow) {
	m := inWindows
	if f.random.IntN(2) == 0 {
		m = inEras
	}
	if t := f.aimAtSweep(m); t != nil {
		f.interruptWindow(t, strike, t.owner, "coordinating a sweep "+m.String(), true)
	}
}

func (f *fault) killOwner()   { f.interruptOwner(f.crash) }
func (f *fault) freezeOwner() { f.interruptOwner(f.suspend) }
func (f *fault) drainOwner()  { f.interruptOwner(f.dismiss) }

// killHost costs the engine some of its clusters, but not its coordinator.
func (f *fault) killHost() {
	t := f.aimAtSweep(inWindows)
	if t == nil {
		return
	}
	victim := f.bystander(t)
	hosts := slices.ContainsFunc(t.view.nodes, func(n *wire.NodeStatus) bool { return n.Address == victim.Address && n.Edges >= spreadFrom })
	f.interruptWindow(t, f.crash, victim, "hosting clusters for a sweep of "+t.owner.name, hosts)
}

// killCommitter kills the leader, so that the next one finds an engine that may be a commit ahead of the log.
func (f *fault) killCommitter() {
	if t := f.aimAtSweep(inWindows); t != nil {
		f.interruptWindow(t, f.crash, t.view.leader, "committing a sweep of another node", t.view.leader != t.owner)
	}
}

// interruptSolver strikes a node other than the owner, as soon as its log shows that it has begun an era.
func (f *fault) interruptSolver(strike blow) {
	t := f.aimAtSweep(inEras)
	if t == nil {
		return
	}
	victim := f.bystander(t)
	log := victim.tail()
	solving := func() bool { return log.has(`msg="solving an era" graph=` + t.name) }
	f.start(t)
	glimpse(f.ctx, sweepPatience, func() bool { return solving() || t.over.Load() })
	f.interruptSweep(t, strike, victim, "solving an era for "+t.owner.name, solving())
}

func (f *fault) killSolver()   { f.interruptSolver(f.crash) }
func (f *fault) freezeSolver() { f.interruptSolver(f.suspend) }

// requireSweep notes a stall unless the deployment finishes the sweep in the state that it is now in.
func (f *fault) requireSweep(t *target) {
	if !await(f.ctx, progressPatience, t.hasEnded) {
		f.note(&f.stalls, fmt.Errorf("the sweep of %s did not end in %v", t.name, progressPatience))
	}
}

// ownerOf returns the node that runs the coordinator of a graph, or nil.
func (r *run) ownerOf(v *view, graph string) *member {
	if !v.namesOwners() {
		return v.leader
	}
	for _, g := range v.graphs {
		if g.Graph == graph && g.Owner != "" {
			return r.memberAt(g.Owner)
		}
	}
	return nil
}
