package node

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/server/peer"
	"github.com/kinetic-mst/kmst/internal/server/store"
)

// submit returns when a call has been answered. The context bounds only the wait for its turn.
func (s *served) submit(ctx context.Context, c *call) ([]byte, error) {
	first, err := s.queue.add(c)
	if err != nil {
		return nil, err
	}
	if first {
		go func() {
			for s.queue.more() {
				s.queue.gather()
				s.serveGroup()
			}
		}()
	}
	select {
	case <-c.done:
	case <-ctx.Done():
		if s.queue.withdraw(c) {
			return nil, ctx.Err()
		}
		<-c.done
	}
	return c.response, c.err
}

// serveGroup runs the calls that have gathered by the time that it has the graph's turn. They share their windows and one commit.
func (s *served) serveGroup() {
	var group []*call
	var err error
	defer func() {
		if cause := recover(); cause != nil {
			s.leadership.log.Error("a call has panicked", "cause", cause)
			err = fmt.Errorf("the node has a fault: %v", cause)
		}
		if err != nil && group == nil { // It never had the turn.
			group = s.queue.take(true)
		}
		s.endGroup(group, err)
	}()
	err = s.with(s.ctx, func() error {
		format3 := s.leadership.allRead(3)
		group = s.queue.take(format3)
		if group == nil {
			return nil
		}
		return s.runGroup(group, format3)
	})
}

// endGroup gives an error to the calls that are unanswered, or lets them wait for another turn.
func (s *served) endGroup(group []*call, err error) {
	group = slices.DeleteFunc(group, (*call).answered)
	for _, c := range group {
		switch {
		case errors.Is(err, model.ErrLimit) && len(group) > 1: // It may be the fault of just one.
			c.alone = true
		case err != nil:
			c.answer(nil, err)
		}
	}
	s.queue.putBack(group)
}

// runGroup answers the first few calls, unless it fails.
func (s *served) runGroup(group []*call, format3 bool) error {
	lead, began := s.leadership, time.Now()
	var admitted []*call
	var response *peer.RunResponse
	var stored *store.Graph
	err := s.attempt(func(g *store.Graph, t *tenure) (err error) {
		stored, admitted = g, s.admit(g, group)
		if admitted == nil {
			return nil
		}
		request := &peer.RunRequest{Target: lead.target(t), Format3: format3, History: uint64(lead.config.History)}
		for _, c := range admitted {
			request.Calls = append(request.Calls, c.Call)
		}
		response, err = peer.Run.Call(s.ctx, lead.network, t.address(), request)
		if err != nil {
			t.state.Store(nil)
		}
		return err
	})
	if err == nil && admitted != nil {
		err = s.conclude(response)
	}
	if err != nil || admitted == nil {
		return s.hedged(stored, err)
	}
	if format3 {
		s.queue.expect(len(response.Outcomes), time.Since(began))
	}
	for i, outcome := range response.Outcomes {
		if outcome.TooLarge != "" {
			admitted[i].answer(nil, model.Because(model.ErrLimit, outcome.TooLarge))
		} else {
			admitted[i].answer(outcome.Response, nil)
		}
	}
	return nil
}

// conclude makes the effects of a run durable, together with its answers.
func (s *served) conclude(response *peer.RunResponse) error {
	t := s.tenure.Load()
	var err error
	if response.Commit != nil {
		err = s.leadership.commitChanges(response.Commit)
	}
	if err == nil {
		t.state.Store(response.State)
		return nil
	}
	// The engine is now ahead of the store. It can be reclaimed, unless the commit is refused for good.
	t.state.Store(nil)
	if errors.Is(err, model.ErrLimit) {
		s.discard()
	}
	if errors.Is(err, store.ErrStale) { // An earlier commit that was given up has gone through.
		return unavailable("%v", err)
	}
	return err
}
