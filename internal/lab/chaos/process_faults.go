package chaos

import (
	"context"
	"os"
	"slices"
	"time"

	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// A node has this long to start, or to drain and exit.
const processPatience = time.Minute

func (f *fault) kill(victims ...*member) {
	for _, m := range victims {
		f.must(m.Kill())
	}
}

func (f *fault) terminate(m *member) {
	ctx, cancel := context.WithTimeout(f.ctx, processPatience)
	defer cancel()
	if err := m.Terminate(ctx); err != nil {
		f.must(err)
		_ = m.Kill() // it may have ended
	}
}

// restart starts stopped nodes again, and gives them back for other faults to take. One that does not start stays taken.
func (f *fault) restart(victims ...*member) {
	ctx, cancel := context.WithTimeout(f.ctx, processPatience)
	defer cancel()
	for _, m := range victims {
		if ctx.Err() == nil {
			f.upgrade(m)
			err := m.Start(ctx)
			f.must(err)
			m.taken.Store(err != nil)
		}
	}
}

// upgrade has a stopped node start from the newer binary from now on, if the run has one.
func (f *fault) upgrade(m *member) {
	if m.Binary != f.Upgrade {
		m.Binary = f.Upgrade
		f.tell("%s is upgraded", m.name)
	}
}

func (f *fault) killOne(pick func(*view) []*member) {
	victims, v := f.take(pick)
	if v == nil {
		return
	}
	f.kill(victims...)
	f.begin("kill -9 of %s", v.describe(victims[0]))
	f.last()
	f.restart(victims...)
}

func (f *fault) killLeader() { f.killOne(leader) }

func (f *fault) killWorker() {
	f.killOne(func(v *view) []*member { return first(f.free(v.leader), 1) })
}

func (f *fault) killMajority() {
	victims, v := f.take(func(v *view) []*member {
		if len(v.voters) < 3 {
			return nil
		}
		return slices.DeleteFunc(slices.Clone(v.voters), func(m *member) bool { return m == v.leader })
	})
	if v != nil {
		f.kill(victims...)
		f.begin("kill -9 of %s, all the voters but the leader", names(victims))
		f.last(slices.DeleteFunc(slices.Clone(f.members), func(m *member) bool { return slices.Contains(victims, m) })...)
		f.restart(victims...)
	}
}

func (f *fault) killAll() {
	victims, v := f.take(func(*view) []*member {
		free := f.free()
		if len(free) == f.Nodes {
			return free
		}
		return nil
	})
	if v != nil {
		f.kill(victims...)
		f.begin("kill -9 of every node")
		f.last()
		f.restart(victims...)
	}
}

func (f *fault) freeze() {
	victims, v := f.take(f.anyNode())
	if v == nil {
		return
	}
	f.must(victims[0].Freeze())
	f.begin("SIGSTOP to %s", v.describe(victims[0]))
	f.last()
	f.must(victims[0].Resume())
	release(victims)
}

func (f *fault) drain() {
	victims, v := f.take(f.anyNode())
	if v == nil {
		return
	}
	f.begin("SIGTERM to %s, which will come back", v.describe(victims[0]))
	f.terminate(victims[0])
	f.last()
	f.restart(victims...)
}

// takeForGood takes a node whose disk the deployment can lose. Losing a second
// voter before the first has been replaced is beyond what is promised.
func (f *fault) takeForGood() (victim *member, v *view) {
	pick := f.anyNode()
	f.losing.Lock()
	defer f.losing.Unlock()
	victims, v := f.take(func(v *view) []*member {
		if !v.sturdy || slices.ContainsFunc(v.nodes, f.lostVoter) {
			return nil
		}
		// Only a node that the leader knows can be noted as lost.
		return slices.DeleteFunc(pick(v), func(m *member) bool {
			return !slices.ContainsFunc(v.nodes, func(n *wire.NodeStatus) bool { return n.Address == m.Address && n.Alive && !f.lost[n.Id] })
		})
	})
	if v == nil {
		return nil, nil
	}
	for _, n := range v.nodes {
		f.lost[n.Id] = f.lost[n.Id] || n.Address == victims[0].Address
	}
	return victims[0], v
}

func (r *run) lostVoter(n *wire.NodeStatus) bool { return n.Voter && r.lost[n.Id] }

func (f *fault) wipe() {
	victim, v := f.takeForGood()
	if v == nil {
		return
	}
	f.kill(victim)
	f.must(os.RemoveAll(victim.Data))
	f.begin("kill -9 of %s, which will come back with an empty disk", v.describe(victim))
	f.last()
	f.restart(victim)
}

// join brings in a new node, and drains an old one for good.
func (f *fault) join() {
	f.joining.Lock()
	defer f.joining.Unlock()
	victim, v := f.takeForGood()
	if v == nil {
		return
	}
	newcomer := f.vacant
	f.must(os.RemoveAll(newcomer.Data))
	f.restart(newcomer)
	f.begin("%s joins", newcomer.name)
	f.last()
	f.begin("SIGTERM to %s, for good", v.describe(victim))
	f.terminate(victim)
	f.vacant = victim
}

// killDuring provokes something, and kills a node as soon as that is under way.
func (f *fault) killDuring(victim *member, v *view, moment string, underWay func() bool, provoke func()) {
	provoke()
	glimpse(f.ctx, faultPatience/2, underWay)
	f.kill(victim)
	f.begin("kill -9 of %s, %s", v.describe(victim), f.aimed(underWay(), moment))
}

// followMoves returns a test of whether clusters are moving. The owner of their graph logs
// the start of a move, and the leader its end. The leader has one made at a time.
func (f *fault) followMoves() (moving func() bool) {
	var logs []*tail
	for _, m := range f.members {
		logs = append(logs, m.tail())
	}
	latest := func(message string) (stamp string) {
		for _, log := range logs {
			stamp = max(stamp, log.latest(message))
		}
		return stamp
	}
	return func() bool { return latest("moving clusters") > latest("moved clusters") }
}

func (f *fault) killMoving() {
	pick := f.anyNode()
	taken, v := f.take(func(v *view) []*member {
		list := append(pick(v), first(f.free(v.leader), 1)...)
		if len(list) == 2 {
			return list
		}
		return nil
	})
	if v == nil {
		return
	}
	drained := make(chan struct{})
	lift := f.slow(everywhere, 20*time.Millisecond) // or else a move is over too soon to be hit
	f.killDuring(taken[0], v, "while clusters were moving", f.followMoves(), func() {
		f.begin("SIGTERM to %s", v.describe(taken[1]))
		go func() {
			f.terminate(taken[1])
			close(drained)
		}()
	})
	lift()
	f.last()
	f.restart(taken[0])
	<-drained
	f.restart(taken[1])
}

func (f *fault) killSnapshotting() {
	victims, v := f.take(func(v *view) []*member { return []*member{v.voters[f.random.IntN(len(v.voters))]} })
	if v != nil {
		log := victims[0].tail()
		snapshotting := func() bool { return log.within("taking a snapshot", "took a snapshot") }
		// A load and a drop make a snapshot worth taking.
		f.killDuring(victims[0], v, "while it was taking a snapshot", snapshotting, func() { f.loadAside(func() {}) })
		f.last()
		f.restart(victims...)
	}
}

func (f *fault) killLoading() {
	victims, v := f.take(f.anyNode())
	if v == nil {
		return
	}
	midway := make(chan struct{})
	f.loadAside(func() { close(midway) })
	when := "during a load"
	select {
	case <-midway:
	case <-time.After(faultPatience):
		when = "before a load"
		f.outcome.Missed = true
	}
	f.kill(victims...)
	f.begin("kill -9 of %s, %s", v.describe(victims[0]), when)
	f.last()
	f.restart(victims...)
}
