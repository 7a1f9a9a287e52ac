package heap

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
)

// Pace says how far garbage may grow between collections. Beside a small heap, that is a third of it, but at
// least leastBytes (or twice the heap, if that is less) and at most mostSmallGarbage. From largeHeap on, it is a share of the heap, in percent. So
// small a share is enough because the heap is nearly all flat arrays, and collecting it costs little.
type Pace struct{ leastBytes, largeHeap, largePercent uint64 }

const mostSmallGarbage = 64 << 20

var (
	// NodePace spares memory where the largest graphs live.
	NodePace = Pace{leastBytes: mostSmallGarbage, largeHeap: 320 << 20, largePercent: 5}
	// CommandPace collects early, because a short run spends longer on touching fresh memory than on collecting.
	CommandPace = Pace{leastBytes: 16 << 20, largeHeap: 640 << 20, largePercent: 10}
)

var pacing sync.Once

// PaceCollector sets the pace of the process, unless GOGC does or it has been set already.
func PaceCollector(pace Pace) {
	// The share is set only some time after each collection. A heap that has leapt meanwhile gets the
	// share of the small one that it was, so that share must not be very large.
	const mostPercent, grain = 200, 5
	live, percent := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}, uint64(0)
	var adjust func(struct{})
	adjust = func(struct{}) {
		metrics.Read(live)
		now := pace.largePercent
		if bytes := live[0].Value.Uint64(); bytes < pace.largeHeap {
			garbage := min(max(bytes/3, pace.leastBytes), mostSmallGarbage)
			now = min(100*garbage/(bytes+1), mostPercent)
		}
		// Setting it stops the world, so small changes are passed over.
		if now-now%grain != percent {
			percent = now - now%grain
			debug.SetGCPercent(int(percent))
		}
		runtime.AddCleanup(new([64]byte), adjust, struct{}{}) // at the next collection
	}
	if os.Getenv("GOGC") == "" {
		pacing.Do(func() { adjust(struct{}{}) })
	}
}
