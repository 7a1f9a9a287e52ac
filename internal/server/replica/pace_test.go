package replica

import (
	"net"
	"net/netip"
	"testing"
	"time"
)

func nobody(string) bool { return false }

func patience(r *Replica) time.Duration { return r.raft.ReloadableConfig().ElectionTimeout }

// stretch makes a group's followers wait as long as the largest graphs would, and returns them.
func stretch(t *testing.T, g group) (followers []*Replica) {
	t.Helper()
	for _, r := range g.replicas {
		r.pacer.edges = never
		r.pacer.counted = time.Now().Add(time.Hour)
		r.Pace(nobody)
	}
	if leader, follower := patience(g.replicas[0]), patience(g.replicas[1]); leader >= mostTimeout || follower != mostTimeout {
		t.Fatalf("the leader waits for %v, and a follower for %v", leader, follower)
	}
	return g.replicas[1:]
}

func TestVotersTakeTurnsWhenTheLeadersPortRefuses(t *testing.T) {
	t.Parallel()
	g := newGroup(t, 3, 0)
	followers := stretch(t, g)
	// A port that has been freed could go to another test, so this one is held, and never listened at.
	held, err := net.Dial("tcp", g.replicas[1].transport.stream.Listener.Addr().String())
	must(t, err)
	defer held.Close()
	g.network.enter(g.replicas[0].ID, netip.MustParseAddrPort(held.LocalAddr().String()))
	g.stops[0]()

	turns := map[int64]bool{}
	for _, r := range followers {
		eventually(t, "the time-out has fallen", func() bool {
			r.Pace(nobody)
			return patience(r) < 2*heartbeatTimeout
		})
		turns[r.transport.preVoteDelay.Load()] = true
	}
	if len(turns) != len(followers) || turns[0] {
		t.Errorf("the turns are %v", turns)
	}
	eventually(t, "one leads, and the other is patient again", func() bool {
		a, b := followers[0], followers[1]
		a.Pace(nobody)
		b.Pace(nobody)
		return a.Leading() != 0 && patience(b) == mostTimeout || b.Leading() != 0 && patience(a) == mostTimeout
	})
}

func TestStalledLeaderIsWaitedForUntilGossipFindsItDead(t *testing.T) {
	t.Parallel()
	g := newGroup(t, 2, 0)
	follower, leader := stretch(t, g)[0], g.replicas[0].ID
	stalled, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)})
	must(t, err)
	defer stalled.Close()
	g.network.enter(leader, netip.MustParseAddrPort(stalled.Addr().String()))
	g.stops[0]()

	eventually(t, "the follower has knocked for a while", func() bool {
		follower.Pace(nobody)
		return follower.pacer.lookout.knocked.Sub(follower.raft.LastContact()) > suspectAfter+2*knockEvery || patience(follower) != mostTimeout
	})
	if got := patience(follower); got != mostTimeout {
		t.Fatalf("a stalled leader is waited for %v", got)
	}
	dead := func(id string) bool { return id == leader }
	eventually(t, "the follower has given up on the leader", func() bool {
		follower.Pace(dead)
		return follower.Leader() == ""
	})
	follower.Pace(dead)
	if got := patience(follower); got >= 2*heartbeatTimeout {
		t.Errorf("a dead leader is waited for %v", got)
	}
}

func TestPaceCountsTheEdgesOnlyNowAndThen(t *testing.T) {
	t.Parallel()
	r, _ := new(directory).lead(t, testConfig(t.TempDir()))
	must(t, r.Commit(t.Context(), loadPath("g", 7)))
	r.pacer.counted = time.Now().Add(time.Hour)
	r.Pace(nobody)
	if r.pacer.edges != 0 {
		t.Error("the edges were counted before it was due")
	}
	due := time.Now()
	r.pacer.counted = due.Add(-recountEvery)
	r.Pace(nobody)
	if r.pacer.edges != 7 || r.pacer.counted.Before(due) {
		t.Errorf("%d edges were counted, at %v", r.pacer.edges, r.pacer.counted)
	}
}
