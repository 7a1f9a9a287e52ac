package heap

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
)

// These are the least bytes to which garbage may grow beside a large heap. Memory
// matters more on a node, where the largest graphs live, and speed in a command.
const (
	NodeGarbage     = 24 << 20
	EmbeddedGarbage = smallHeapGarbage
)

// Beside a heap of under smallHeap, garbage may always grow to smallHeapGarbage.
const smallHeap, smallHeapGarbage = 256 << 20, 64 << 20

var pacing sync.Once

// PaceCollector lets garbage grow to a tenth of what is live, or to a least number of
// bytes. A large heap is nearly all flat arrays, so collecting it costs little.
func PaceCollector(largeHeapGarbage uint64) {
	const leastPercent, mostPercent, grain = 10, 800, 5
	live, percent := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}, uint64(0)
	var adjust func(struct{})
	adjust = func(struct{}) {
		metrics.Read(live)
		leastGarbage := largeHeapGarbage
		if live[0].Value.Uint64() < smallHeap {
			leastGarbage = smallHeapGarbage
		}
		// Setting it stops the world, so small changes are passed over.
		if now := min(max(100*leastGarbage/(live[0].Value.Uint64()+1), leastPercent), mostPercent); now-now%grain != percent {
			percent = now - now%grain
			debug.SetGCPercent(int(percent))
		}
		runtime.AddCleanup(new([64]byte), adjust, struct{}{}) // at the next collection
	}
	if os.Getenv("GOGC") == "" {
		pacing.Do(func() { adjust(struct{}{}) })
	}
}
