package chaos

import (
	"context"
	"crypto/rand"
	"errors"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/kinetic-mst/kmst/internal/remote/client"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

const (
	// A node takes 64 calls at a time, and the workers and probes need some of those places.
	floodCallers = 40
	// A caller that gives up frees its place, but its entry stays in the leader's log.
	floodTimeout = 10 * time.Millisecond
	// A leader that has been cut off goes on taking calls for about this long.
	floodTime = time.Second
)

// leaveEntry makes a call that has no effect, but leaves an entry in the leader's log and frees its place when it is given up.
// An update would not do, since a graph has only one commit under way.
func leaveEntry(ctx context.Context, via *client.Client, v *view) error {
	if !v.namesOwners() { // In such a release every read is an entry, and a load keeps its place.
		_, err := via.List(ctx)
		return err
	}
	// The leader makes an entry before it looks at any part, and this one belongs to no load.
	return via.Load(ctx, &wire.LoadRequest{Id: rand.Text(), Part: 1})
}

// flood fills the log of a leader that cannot commit, and counts the calls that were left unanswered.
func (f *fault) flood(v *view) int64 {
	var unanswered atomic.Int64
	var callers sync.WaitGroup
	via, _ := client.New([]string{v.leader.Address}, nil, clientPatience) // these are well formed
	defer via.Close()
	for range floodCallers {
		callers.Go(func() {
			for start := time.Now(); time.Since(start) < floodTime && f.ctx.Err() == nil; {
				brief, cancel := context.WithTimeout(f.ctx, floodTimeout)
				if err := leaveEntry(brief, via, v); errors.Is(err, context.DeadlineExceeded) {
					unanswered.Add(1)
				}
				<-brief.Done()
				cancel()
			}
		})
	}
	callers.Wait()
	return unanswered.Load()
}

// killPending has a leader die with a long end of its log that nobody else has. It
// returns to a snapshot that ends within those entries, and to a leader that has never
// called it, and so starts from the end of its own log.
func (f *fault) killPending() {
	if !f.forceSnapshot(followers) { // for the reason given at leaveBehind
		return
	}
	v, ok := f.freshView(f.ctx, faultPatience, f.allVotersUp)
	if !ok {
		return
	}
	victim := v.leader
	lift := f.cut(across([]*member{victim}))
	unanswered := f.flood(v)
	f.kill(victim)
	f.begin("%s is cut off, and gets kill -9 with %d calls unanswered", v.describe(victim), unanswered)

	snapshotted := f.forceSnapshot(func(v *view) []*member { return without(v.voters, victim) })
	lift()
	v = f.currentView()
	if v != nil {
		f.kill(v.leader)
		f.begin("kill -9 and restart of %s, for another election", v.describe(v.leader))
		f.restart(v.leader)
		f.requireService()
	}
	if !f.revive(victim) {
		return
	}
	hit := unanswered > 0 && snapshotted && v != nil && slices.Contains(f.view.Load().voters, victim)
	f.begin("%s returns, %s", victim.name, f.aimed(hit, "as a voter that has missed a snapshot and two elections"))
	f.requireCatchUp(victim, progressPatience)
}
