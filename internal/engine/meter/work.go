package meter

import (
	"runtime"
	"sync/atomic"
	"time"
)

var timing atomic.Bool

// StartTiming makes stints count from now on, if this system can time them.
// Until then, as in an embedded run, a stint costs one atomic load.
func StartTiming() { timing.Store(hasThreadClock) }

// Timing reports whether stints count.
func Timing() bool { return timing.Load() }

// Work sums the CPU time of stints. Unlike the time on the wall, that leaves out
// any wait for a core.
type Work struct{ nanoseconds atomic.Int64 }

// Seconds is the sum over the stints that have ended.
func (w *Work) Seconds() float64 { return time.Duration(w.nanoseconds.Load()).Seconds() }

// Stint is a stretch of one goroutine's work.
type Stint struct {
	work  *Work // nil if it does not count
	begun time.Duration
}

// Begin starts a stint, which the same goroutine must end. Meanwhile that has a
// thread to itself even if it blocks, and must not switch to a coroutine.
func (w *Work) Begin() Stint {
	if !Timing() {
		return Stint{}
	}
	runtime.LockOSThread()
	return Stint{w, threadClock()}
}

// End adds the stint to its sum.
func (s Stint) End() {
	if s.work != nil {
		s.work.nanoseconds.Add(int64(threadClock() - s.begun))
		runtime.UnlockOSThread()
	}
}
