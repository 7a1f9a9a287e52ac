package node

import (
	"errors"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
	"github.com/kinetic-mst/kmst/internal/server/peer"
)

// callOf returns a call of a client that has so many operations.
func callOf(client string, ops int) *call {
	return &call{Call: &peer.Call{Request: &wire.ApplyRequest{Client: client}}, ops: make([]model.Op, ops), done: make(chan struct{})}
}

func (q *queue) addAll(t *testing.T, calls ...*call) {
	t.Helper()
	for _, c := range calls {
		if _, err := q.add(c); err != nil {
			t.Fatal(err)
		}
	}
}

func TestGroupsKeepTheOrderOfTheQueue(t *testing.T) {
	t.Parallel()
	advancing, alone := callOf("x", 1), callOf("y", 1)
	advancing.Request.Advancing = true
	alone.alone = true
	a, b, c := callOf("a", 1), callOf("b", 1), callOf("c", 1)
	for name, test := range map[string]struct {
		calls   []*call
		sharing bool
		sizes   []int
	}{
		"several clients":         {[]*call{a, b, c}, true, []int{3}},
		"before data format 3":    {[]*call{a, b, c}, false, []int{1, 1, 1}},
		"one client twice":        {[]*call{a, b, callOf("a", 1), c}, true, []int{2, 2}},
		"calls without a client":  {[]*call{callOf("", 1), callOf("", 0), a}, true, []int{3}},
		"an advancing call leads": {[]*call{a, advancing, b}, true, []int{1, 2}},
		"a call that runs alone":  {[]*call{a, alone, b, c}, true, []int{1, 1, 2}},
		"a full group":            {[]*call{a, callOf("long", mostGroupOps-1), b}, true, []int{2, 1}},
		"a very long call":        {[]*call{a, callOf("long", mostGroupOps+1), b}, true, []int{1, 1, 1}},
	} {
		var q queue
		q.addAll(t, test.calls...)
		var taken []*call
		var sizes []int
		for q.more() {
			group := q.take(test.sharing)
			taken = append(taken, group...)
			sizes = append(sizes, len(group))
		}
		if !slices.Equal(sizes, test.sizes) || !slices.Equal(taken, test.calls) {
			t.Errorf("%s: the groups have the sizes %v, want %v in the order of the queue", name, sizes, test.sizes)
		}
	}
}

func TestOneCallerAtATimeHasTheQueueServed(t *testing.T) {
	t.Parallel()
	var q queue
	var firsts []bool
	add := func() {
		first, _ := q.add(callOf("", 1))
		firsts = append(firsts, first)
	}
	add()
	add()
	q.take(true)
	add() // The queue was empty, but its server has yet to find that out.
	for q.more() {
		q.take(true)
	}
	add()
	if want := []bool{true, false, false, true}; !slices.Equal(firsts, want) {
		t.Errorf("the callers were told %v, want %v", firsts, want)
	}
}

func TestQueueIsBounded(t *testing.T) {
	t.Parallel()
	var q queue
	for range mostPending {
		q.addAll(t, callOf("", 1))
	}
	if _, err := q.add(callOf("", 1)); !errors.Is(err, model.ErrUnavailable) {
		t.Errorf("one call too many gets %v", err)
	}
}

func TestOnlyAWaitingCallIsWithdrawn(t *testing.T) {
	t.Parallel()
	var q queue
	running, waiting, last := callOf("a", 1), callOf("b", 1), callOf("c", 1)
	q.addAll(t, running, waiting, last)
	q.take(false)
	if q.withdraw(running) || !q.withdraw(waiting) || !slices.Equal(q.take(true), []*call{last}) {
		t.Error("the wrong call was withdrawn")
	}
}

func TestEndOfAGroup(t *testing.T) {
	t.Parallel()
	for name, test := range map[string]struct {
		unanswered int
		err        error
		// sizes are those of the groups that are left, the last of which has a call that came later.
		sizes []int
	}{
		"calls that were not reached go first": {2, nil, []int{3}},
		"a failure ends them all":              {2, errLeaderChanged, []int{1}},
		"after a limit each runs alone":        {2, model.ErrLimit, []int{1, 1, 1}},
		"a limit ends a lone call":             {1, model.ErrLimit, []int{1}},
	} {
		var s served
		answered, later := callOf("", 1), callOf("", 1)
		answered.answer(nil, nil)
		unanswered := []*call{callOf("", 1), callOf("", 1)}[:test.unanswered]
		s.queue.addAll(t, later)
		s.endGroup(append([]*call{answered}, unanswered...), test.err)
		var left []*call
		var sizes []int
		for s.queue.more() {
			group := s.queue.take(true)
			left = append(left, group...)
			sizes = append(sizes, len(group))
		}
		if !slices.Equal(sizes, test.sizes) || left[len(left)-1] != later || answered.err != nil {
			t.Errorf("%s: the groups that are left have the sizes %v, want %v", name, sizes, test.sizes)
		}
		for _, c := range unanswered {
			if c.answered() == slices.Contains(left, c) || c.answered() && !errors.Is(c.err, test.err) {
				t.Errorf("%s: a call must either wait or have the error, and it has %v", name, c.err)
			}
		}
	}
}

func TestAGroupWaitsOnlyForTheClientsJustAnswered(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		waited := func(answered, returning int) time.Duration {
			q := new(queue)
			q.expect(answered, time.Second)
			_, _ = q.add(new(call)) // An empty queue takes any call.
			go func() {
				for range returning - 1 {
					time.Sleep(time.Millisecond)
					_, _ = q.add(new(call))
				}
			}()
			start := time.Now()
			q.gather()
			return time.Since(start)
		}
		if alone, all, some := waited(1, 1), waited(3, 3), waited(3, 2); alone != 0 || all != 2*time.Millisecond || some != mostGathering {
			t.Errorf("it waited %v for a lone client, %v for three, and %v for one that did not return", alone, all, some)
		}
	})
}
