package coordinator

import (
	"fmt"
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
			idle, start := newCrew(processors), time.Now()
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

func TestAHelpersPanicReachesTheCaller(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		defer func() {
			if got := fmt.Sprint(recover()); !strings.HasPrefix(got, "planted\n") {
				t.Errorf("got %q, want the cause and its stack", got)
			}
		}()
		newCrew(2).fork(synctest.Wait, func() { panic("planted") })
	})
}
