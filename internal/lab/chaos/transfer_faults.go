package chaos

import (
	"fmt"
	"slices"
	"sync"
	"time"
)

const (
	// At this rate a snapshot takes some seconds, which is long enough to be hit.
	transferRate = 8 * megabyte
	// A returning voter is sent its snapshot within this time, or the moment is given up.
	transferPatience = 20 * time.Second
	// At these rates a snapshot, and any two heavy entries of the log, take well over
	// the ten seconds that Raft allows an ordinary call.
	narrowTransferRate, narrowLinkRate = 2 * megabyte, megabyte
	// So many heavy entries are fewer bytes than a snapshot, and so stay in the log.
	backlogEntries = heavyGraphs - 1
)

// transfer is the sending of a snapshot by the leader to a voter that has returned.
type transfer struct{ sender, receiver *member }

// moment says how far the transfer has come, and notes a miss if it is not under way.
func (f *fault) moment(t transfer) string {
	bytes, total, underWay := transferred(t.sender, t.receiver)
	when := f.aimed(underWay, fmt.Sprintf("while %s was sending %s a snapshot", t.sender.name, t.receiver.name))
	if underWay {
		when += fmt.Sprintf(" (%.1f of %.1f MB)", float64(bytes)/megabyte, float64(total)/megabyte)
	}
	return when
}

// beginTransfer has a voter miss a snapshot and return over a narrow link. It waits
// until some of the snapshot has arrived, or the voter has lost its vote and will get none.
func (f *fault) beginTransfer(rate int) (t transfer, widen func(), ok bool) {
	t.receiver = f.leaveBehind()
	if t.receiver == nil {
		return t, nil, false
	}
	f.forceSnapshot(leader) // without one, the timeline will tell of a miss
	widen = f.narrow(t.receiver, rate)
	if !f.revive(t.receiver) {
		widen()
		return t, nil, false
	}
	// Within the first half, far more of the snapshot is left than any socket holds.
	mark := f.random.Int64N(heavyGraphs * heavyBytes / 2)
	await(f.ctx, transferPatience, func() bool {
		v := f.view.Load()
		t.sender = v.leader
		bytes, _, underWay := transferred(t.sender, t.receiver)
		return underWay && bytes >= mark || !slices.Contains(v.voters, t.receiver)
	})
	return t, widen, true
}

// interruptTransfer strikes during a transfer, in a way that leaves a connected majority.
// The fault stays in force for its length, and beyond that until the majority has answered.
func (f *fault) interruptTransfer(strike func(transfer) (what string, lift func())) {
	t, widen, ok := f.beginTransfer(transferRate)
	if !ok {
		return
	}
	what, lift := strike(t)
	f.begin("%s, %s", what, f.moment(t))
	widen()
	f.last()
	f.requireService()
	lift()
	f.requireCatchUp(t.receiver, progressPatience)
}

func (f *fault) suspend(m *member) (what string, lift func()) {
	f.must(m.Freeze())
	return "SIGSTOP to " + m.name, func() { f.must(m.Resume()) }
}

func (f *fault) freezeSender() {
	f.interruptTransfer(func(t transfer) (string, func()) { return f.suspend(t.sender) })
}

func (f *fault) freezeReceiver() {
	f.interruptTransfer(func(t transfer) (string, func()) { return f.suspend(t.receiver) })
}

func (f *fault) cutTransfer() {
	f.interruptTransfer(func(t transfer) (string, func()) {
		side := []*member{t.sender}
		if f.random.IntN(2) == 0 {
			side = []*member{t.receiver}
		}
		return names(side) + " cut off from the rest", f.cut(across(side))
	})
}

// narrowPatience is how long a voter may take to catch up over a narrow link: twice
// the time of its backlog and of a snapshot, which the leader may take meanwhile.
func narrowPatience(backlog, rate int) time.Duration {
	bytes := backlog + heavyGraphs*heavyBytes
	return progressPatience/2 + 2*time.Duration(bytes/rate)*time.Second
}

func (f *fault) narrowTransfer() {
	t, widen, ok := f.beginTransfer(narrowTransferRate)
	if !ok {
		return
	}
	defer widen()
	f.begin("%d MB/s to %s, %s", narrowTransferRate/megabyte, t.receiver.name, f.moment(t))
	f.requireService()
	f.requireCatchUp(t.receiver, narrowPatience(heavyGraphs*heavyBytes, narrowTransferRate))
}

// narrowLink has a voter return over a narrow link to a backlog that is still in the leader's log.
func (f *fault) narrowLink() {
	victim := f.leaveBehind()
	if victim == nil {
		return
	}
	// Loads that are sent together lie close in the log, so Raft would put them in one call.
	var padding sync.WaitGroup
	for range backlogEntries {
		padding.Go(func() { f.must(f.padLog(f.ctx)) })
	}
	padding.Wait()
	defer f.narrow(victim, narrowLinkRate)()
	if !f.revive(victim) {
		return
	}
	v := f.currentView()
	if v == nil {
		return
	}
	const backlog = backlogEntries * heavyBytes
	when := f.aimed(slices.Contains(v.voters, victim), fmt.Sprintf("as a voter that is %d MB behind", backlog/megabyte))
	f.begin("%s returns on a link of %d MB/s, %s", victim.name, narrowLinkRate/megabyte, when)
	f.requireService()
	f.requireCatchUp(victim, narrowPatience(backlog, narrowLinkRate))
}
