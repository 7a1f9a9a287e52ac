package chaos

import (
	"context"
	"fmt"
	"slices"
	"time"
)

const (
	// A snapshot is due once the log is as large as the last one. This is three times as much.
	mostPadding = 3 * heavyGraphs
	// A node starts a snapshot within about this long of its falling due.
	snapshotNotice = 400 * time.Millisecond
)

// setStage loads the heavy graphs if any fault needs them, and reports whether faults are to be staged.
func (r *run) setStage(ctx context.Context) bool {
	if len(among(stagedKinds, r.Faults)) == 0 {
		return false
	}
	if r.Nodes < 3 {
		r.tell("the staged faults are skipped: they need three voters")
		return false
	}
	if len(among(snapshotKinds, r.Faults)) == 0 {
		return true
	}
	if err := r.loadHeavy(ctx); err != nil {
		r.violate(err)
		return false
	}
	r.tell("%d MB of graphs are loaded for the staged faults", heavyGraphs*heavyBytes/megabyte)
	return true
}

// injectStaged starts staged faults for the run's duration, each in a deployment that has
// healed from the last. It returns what kept it from healing. It also stops once a
// check of progress has failed, since the next fault would disturb the evidence.
func (r *run) injectStaged(ctx context.Context, report *Report) error {
	end := r.now() + r.Duration
	for p := range planStaged(r.Seed, r.Faults) {
		report.Faults = append(report.Faults, r.inject(ctx, p))
		if err := r.heal(ctx, report); err != nil {
			return err
		}
		if r.now() >= end || len(r.stalls)+len(r.stragglers) > 0 {
			break
		}
		if slices.ContainsFunc(snapshotKinds, func(k kind) bool { return k.name == p.name }) {
			r.violate(r.verifyHeavy(ctx))
		}
	}
	return nil
}

// currentView returns nil, and notes a stall, if no leader is confirmed in time.
// A staged fault asks for it only while a majority is up and connected.
func (f *fault) currentView() *view {
	v, ok := f.freshView(f.ctx, progressPatience, func(*view) bool { return true })
	if !ok {
		f.note(&f.stalls, fmt.Errorf("no leader was confirmed in %v", progressPatience))
	}
	return v
}

// leaderApplied returns a current view, and how far its leader has applied the log. The view is nil on failure.
func (f *fault) leaderApplied() (*view, uint64) {
	v := f.currentView()
	if v == nil {
		return nil, 0
	}
	index, err := v.leader.applied(f.ctx)
	if err != nil {
		f.must(fmt.Errorf("%s: the leader's metrics: %w", f.name, err))
		return nil, 0
	}
	return v, index
}

// forceSnapshot pads the log until the picked voters have each finished a snapshot
// of all that was applied before the call. It reports whether they did.
func (f *fault) forceSnapshot(pick func(*view) []*member) bool {
	v, goal := f.leaderApplied()
	if v == nil {
		return false
	}
	waiting := pick(v)
	for range mostPadding {
		if err := f.padLog(f.ctx); err != nil {
			f.must(err)
			return false
		}
		sleep(f.ctx, snapshotNotice)
		await(f.ctx, progressPatience, func() bool { return !slices.ContainsFunc(waiting, (*member).writingSnapshot) })
		waiting = slices.DeleteFunc(waiting, func(m *member) bool { return m.latestSnapshot().index >= goal })
		if len(waiting) == 0 {
			return true
		}
	}
	return false
}

// followers lists the voters that do not lead.
func followers(v *view) []*member { return without(v.voters, v.leader) }

func without(members []*member, left *member) []*member {
	return slices.DeleteFunc(slices.Clone(members), func(m *member) bool { return m == left })
}

// leaveBehind kills a follower just after the leader's snapshot, and returns it, or nil.
// The leader keeps the end of its log at each snapshot, in proportion to the entries
// since the one before. Only from such a fresh start is it certain that the
// follower is sent the log until the next snapshot, and that snapshot afterwards.
func (f *fault) leaveBehind() *member {
	if !f.forceSnapshot(leader) {
		return nil
	}
	v, ok := f.freshView(f.ctx, faultPatience, f.allVotersUp)
	if !ok {
		return nil
	}
	choice := followers(v)
	victim := choice[f.random.IntN(len(choice))]
	f.kill(victim)
	f.begin("kill -9 of %s, so that it falls behind", v.describe(victim))
	return victim
}

// revive restarts a node that the fault has killed, and reports whether it runs again.
func (f *fault) revive(m *member) bool {
	m.taken.Store(true)
	f.restart(m)
	return !m.taken.Load()
}

// requireService notes a stall unless the deployment answers in the state that it is now in.
func (f *fault) requireService() {
	if err := f.awaitService(f.ctx, progressPatience); err != nil {
		f.note(&f.stalls, err)
	}
}

// note tells of a violation and adds it to a list. A wait that was cut short by an interrupt shows nothing.
func (f *fault) note(list *[]error, violation error) {
	if f.ctx.Err() == nil {
		f.tell("%s: %v", f.name, violation)
		*list = append(*list, fmt.Errorf("%s: %w", f.name, violation))
	}
}

// requireCatchUp notes a straggler unless a voter applies, in time, all that the leader has now.
func (f *fault) requireCatchUp(m *member, patience time.Duration) {
	v, goal := f.leaderApplied()
	if v == nil {
		return
	}
	reached, err := m.awaitEntry(f.ctx, goal, patience, func() bool { return slices.Contains(f.view.Load().voters, m) })
	switch {
	case err != nil:
		f.note(&f.stragglers, err)
	case reached:
		f.tell("%s: %s has caught up", f.name, m.name)
	default:
		f.tell("%s: %s has lost its vote to a spare node, and need not catch up", f.name, m.name)
	}
}
