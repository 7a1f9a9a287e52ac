package node

import (
	"math"
	"os"
	"runtime/debug"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// machineMemory is the limit of this process's cgroup, or else the machine's memory. It is 0 if neither is known.
func machineMemory() int64 {
	least := uint64(math.MaxInt64)
	for _, find := range []memlimit.Provider{memlimit.FromCgroup, memlimit.FromSystem} {
		if bytes, err := find(); err == nil && bytes > 0 {
			least = min(least, bytes)
		}
	}
	if least == math.MaxInt64 {
		return 0
	}
	return int64(least)
}

// collectWithin makes the collector work harder as the heap nears the budget, unless GOMEMLIMIT is set.
func collectWithin(budget int64) {
	// The store's cache and the log's mapping are outside the heap. Under the least, it would do little but collect.
	const outsideHeap, leastHeap = 96 << 20, 96 << 20
	if budget > 0 && os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(max(budget/10*9-outsideHeap, leastHeap))
	}
}
