package heap

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
)

// Pace says how far garbage may grow between collections: to a third of the live heap, but to at least leastBytes
// and at most usualGarbage. Beside a large heap it may grow to leastPercent of that instead. So small a share is
// enough because the heap is nearly all flat arrays, and collecting it costs little.
type Pace struct{ leastBytes, leastPercent uint64 }

const usualGarbage = 64 << 20

var (
	// NodePace spares memory where the largest graphs live.
	NodePace = Pace{usualGarbage, 5}
	// CommandPace collects early, because a short run spends longer on touching fresh memory than on collecting.
	CommandPace = Pace{16 << 20, 10}
)

var pacing sync.Once

// PaceCollector sets the pace of the process, unless GOGC does or it has been set already.
func PaceCollector(pace Pace) {
	const mostPercent, grain = 800, 5
	live, percent := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}, uint64(0)
	var adjust func(struct{})
	adjust = func(struct{}) {
		metrics.Read(live)
		bytes := live[0].Value.Uint64()
		garbage := min(max(bytes/3, pace.leastBytes), usualGarbage)
		now := min(max(100*garbage/(bytes+1), pace.leastPercent), mostPercent)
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
