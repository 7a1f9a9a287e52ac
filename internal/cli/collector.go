package cli

import (
	"context"
	"os"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

// paceCollector lets a node's garbage grow to a quarter of what is live, or 64 MiB
// if that is more. A large heap is nearly all flat arrays, so collecting it costs
// little, and a small one is mostly messages that come and go.
func paceCollector(ctx context.Context) {
	const leastGarbage, leastPercent, mostPercent = 64 << 20, 25, 400
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	for percent := 0; os.Getenv("GOGC") == "" && ctx.Err() == nil; time.Sleep(100 * time.Millisecond) {
		metrics.Read(live)
		// Setting it stops the world, so small changes are passed over.
		if now := int(min(max(100*leastGarbage/(live[0].Value.Uint64()+1), leastPercent), mostPercent)); now/leastPercent != percent/leastPercent {
			percent = now - now%leastPercent
			debug.SetGCPercent(percent)
		}
	}
}
