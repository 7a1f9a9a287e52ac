package coordinator

import (
	"fmt"
	"runtime/debug"
	"sync/atomic"

	"github.com/kinetic-mst/kmst/internal/engine/meter"
)

// worthForking is the number of edges from which a job repays a second processor.
const worthForking = 1024

// forkFunc runs two jobs, perhaps at once, and returns when both have. A panic in either is raised in the caller.
//
// The first job always runs on the caller's goroutine, and the second on any. So only the first may
// send a round or publish the forest: that suspends the request's coroutine, whose thread is its own.
type forkFunc func(here, anywhere func())

// idleProcessors holds a token for each processor that a coordinator leaves idle.
//
// Go has no priorities. Were every fork to start a goroutine, a solve that divides
// well would crowd out the commit beside it, which would then end on one processor.
type idleProcessors chan struct{}

// newIdleProcessors leaves out the one that the caller runs on.
func newIdleProcessors(processors int) idleProcessors {
	idle := make(idleProcessors, processors)
	for range processors - 1 {
		idle <- struct{}{}
	}
	return idle
}

// fork is a forkFunc. The second job starts as soon as a processor is idle or the first has returned.
func (idle idleProcessors) fork(here, anywhere func()) {
	var claimed, oneDone atomic.Bool
	// claim reports whether it falls to the caller to run the second job.
	claim := func() bool { return !claimed.Swap(true) }
	// Of two jobs that ran at once, the first to end frees its processor. The other's will serve the caller.
	finish := func() {
		first := !oneDone.Swap(true)
		if first {
			idle <- struct{}{}
		}
	}
	returned, failure := make(chan struct{}), make(chan error, 1)
	defer close(returned)
	go func() {
		select {
		case <-returned:
		case <-idle:
			ours := claim()
			if !ours {
				idle <- struct{}{}
				return
			}
			failure <- runElsewhere(anywhere)
			finish()
		}
	}()
	here()
	ours := claim()
	if ours {
		anywhere()
		return
	}
	finish()
	if err := <-failure; err != nil {
		panic(err)
	}
}

// runElsewhere counts a job's time as the coordinator's, and turns its panic into an error.
func runElsewhere(job func()) (failure error) {
	defer meter.Coordinators.Begin().End()
	defer func() {
		if cause := recover(); cause != nil {
			failure = fmt.Errorf("%v\n%s", cause, debug.Stack())
		}
	}()
	job()
	return nil
}
