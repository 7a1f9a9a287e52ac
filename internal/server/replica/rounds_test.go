package replica

import (
	"testing"
	"testing/synctest"
	"time"

	"github.com/hashicorp/raft"
)

// puppet is a lone other voter, which answers a heartbeat only when the test says so.
type puppet struct {
	rounds  *rounds
	voters  []raft.Server
	answers chan bool
	// calls has an element for each heartbeat that has been sent.
	calls chan struct{}
}

func newPuppet() *puppet {
	p := &puppet{voters: []raft.Server{{ID: "voter"}}, answers: make(chan bool), calls: make(chan struct{}, 1000)}
	p.rounds = newRounds(func(raft.Server, uint64) bool {
		p.calls <- struct{}{}
		return <-p.answers
	})
	return p
}

func (p *puppet) ask(read ticket) {
	p.rounds.ask(read, p.voters)
	synctest.Wait()
}

func (p *puppet) answer(accepted bool) {
	p.answers <- accepted
	synctest.Wait()
}

func (p *puppet) want(t *testing.T, read ticket, confirmed, calls int) {
	t.Helper()
	if got, _ := p.rounds.count(read, p.voters); got != confirmed || len(p.calls) != calls {
		t.Errorf("read %v has %d confirmations after %d calls, want %d after %d", read, got, len(p.calls), confirmed, calls)
	}
}

func TestReadsShareTheNextHeartbeatAndNotTheOneUnderWay(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := newPuppet()
		early := p.rounds.issue(2)
		p.ask(early)
		var late []ticket
		for i := range 100 {
			late = append(late, p.rounds.issue(2))
			p.ask(late[i])
		}
		p.answer(true)
		p.want(t, early, 1, 1)
		p.want(t, late[0], 0, 1)

		p.ask(late[0])
		p.answer(true)
		p.want(t, late[0], 1, 2)
		p.want(t, late[99], 1, 2)
	})
}

func TestHeartbeatOfAnEarlierTermConfirmsNothing(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := newPuppet()
		past, present := p.rounds.issue(2), p.rounds.issue(3)
		p.ask(past)
		p.answer(true)
		p.want(t, present, 0, 1)
	})
}

func TestVoterThatFailsIsAskedAgainAfterAPause(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p := newPuppet()
		read := p.rounds.issue(2)
		p.ask(read)
		p.answer(false)
		p.ask(read)
		p.want(t, read, 0, 1)

		time.Sleep(2 * resendEvery)
		p.ask(read)
		p.answer(true)
		p.want(t, read, 1, 2)
	})
}
