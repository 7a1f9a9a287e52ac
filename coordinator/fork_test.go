package coordinator

import (
	"fmt"
	"iter"
	"runtime/debug"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

// The jobs sleep on a fake clock, so the time taken counts the processors that were used.
func TestForksKeepEveryProcessorBusyAndNoMore(t *testing.T) {
	const depth, jobs = 5, 32
	for _, processors := range []int{1, 2, 4, 8} {
		synctest.Test(t, func(t *testing.T) {
			idle, start := newIdleProcessors(processors), time.Now()
			var done atomic.Int32
			var divide func(depth int)
			divide = func(depth int) {
				if depth == 0 {
					time.Sleep(time.Second)
					done.Add(1)
					return
				}
				idle.fork(func() { divide(depth - 1) }, func() { divide(depth - 1) })
			}
			divide(depth)
			synctest.Wait()
			if took := int(time.Since(start).Seconds()); done.Load() != jobs || took != jobs/processors || len(idle) != processors-1 {
				t.Errorf("%d processors did %d jobs in %d turns, and left %d idle", processors, done.Load(), took, len(idle))
			}
		})
	}
}

func TestTheSecondJobsPanicReachesTheCaller(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		defer func() {
			if got := fmt.Sprint(recover()); !strings.HasPrefix(got, "planted\n") {
				t.Errorf("got %q, want the cause and its stack", got)
			}
		}()
		newIdleProcessors(2).fork(synctest.Wait, func() { panic("planted") })
	})
}

// A coroutine can be suspended only on its own goroutine while that is locked to a thread, as the actor's is.
func TestTheFirstJobMaySuspendItsCoroutine(t *testing.T) {
	next, stop := iter.Pull(func(yield func(string) bool) {
		caller := goroutineOf(debug.Stack())
		newIdleProcessors(2).fork(func() { yield(goroutineOf(debug.Stack())) }, func() {})
		yield(caller)
	})
	defer stop()
	job, _ := next()
	caller, _ := next()
	if job != caller || job == "" {
		t.Errorf("the job ran on %q, and the caller on %q", job, caller)
	}
}

func goroutineOf(stack []byte) string {
	name, _, _ := strings.Cut(string(stack), " [")
	return name
}
