package heap

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
)

// These are the shares of the live heap to which garbage may grow, in percent. Memory
// matters more on a node, where the largest graphs live, and speed in a command.
const (
	NodeGarbagePercent     = 5
	EmbeddedGarbagePercent = 10
)

var pacing sync.Once

// PaceCollector lets garbage grow to a share of what is live. A large heap is nearly all flat arrays, so
// collecting it costs little. Beside a small one, where that share would be little, garbage may grow to 64 MiB.
func PaceCollector(leastPercent uint64) {
	const smallHeapGarbage, mostPercent, grain = 64 << 20, 800, 5
	smallHeap := leastPercent * smallHeapGarbage // 320 MiB on a node, and 640 MiB in a command
	live, percent := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}, uint64(0)
	var adjust func(struct{})
	adjust = func(struct{}) {
		metrics.Read(live)
		now := leastPercent
		if bytes := live[0].Value.Uint64(); bytes < smallHeap {
			now = min(100*smallHeapGarbage/(bytes+1), mostPercent)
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
