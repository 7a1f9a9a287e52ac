package coordinator

import (
	"fmt"
	"runtime/debug"
	"sync/atomic"

	"github.com/kinetic-mst/kmst/internal/engine/meter"
)

// crew holds a token for each processor that a coordinator leaves idle.
//
// Go has no priorities. Were every fork to start a goroutine, a solve that divides
// well would crowd out the commit beside it, which would then end on one processor.
type crew chan struct{}

func newCrew(processors int) crew {
	idle := make(crew, processors)
	for range processors - 1 {
		idle <- struct{}{}
	}
	return idle
}

// fork runs a, and b as soon as a processor is idle or a has returned. A panic in either is raised in the caller.
func (idle crew) fork(a, b func()) {
	var taken, halfDone atomic.Bool
	leave := func() {
		if !halfDone.Swap(true) { // the other's processor will serve the caller
			idle <- struct{}{}
		}
	}
	recalled, failure := make(chan struct{}), make(chan error, 1)
	defer close(recalled)
	go func() {
		select {
		case <-recalled:
		case <-idle:
			if taken.Swap(true) {
				idle <- struct{}{}
				return
			}
			failure <- help(b)
			leave()
		}
	}()
	if a(); !taken.Swap(true) {
		b()
		return
	}
	leave()
	if err := <-failure; err != nil {
		panic(err)
	}
}

func help(job func()) (failure error) {
	defer meter.Coordinators.Begin().End()
	defer func() {
		if cause := recover(); cause != nil {
			failure = fmt.Errorf("%v\n%s", cause, debug.Stack())
		}
	}()
	job()
	return nil
}
