package heap

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
)

// These are the shares of the live heap to which garbage may grow, in percent.
// A node's is the greater, because it has more messages that come and go.
const (
	NodeGarbagePercent     = 25
	EmbeddedGarbagePercent = 10
)

var pacing sync.Once

// PaceCollector lets garbage grow to a share of what is live, or 64 MiB if that is
// more. A large heap is nearly all flat arrays, so collecting it costs little.
func PaceCollector(leastPercent uint64) {
	const leastGarbage, mostPercent, grain = 64 << 20, 800, 5
	live, percent := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}, uint64(0)
	var adjust func(struct{})
	adjust = func(struct{}) {
		metrics.Read(live)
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
