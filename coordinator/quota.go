package coordinator

import (
	"cmp"

	"github.com/kinetic-mst/kmst/messages"
)

const (
	// A kernel may have an eighth of the graph's edges, within these bounds. A larger
	// one would cost much memory and save few windows.
	leastKernelBudget, mostKernelBudget = 1 << 16, 1 << 22
	// From this many edges on, memory matters more than windows do, and only a twentieth of the further edges count.
	largeGraph = 1 << 22
	// Sharing the graph among hosts lowers the budget no further than this.
	leastSharedBudget = 1 << 17
	// An open window may have as many entries as a kernel has edges. But the clusters are to hold most
	// of the graph, so it has no more than this share of the edges, unless that is below the least number.
	openShare, leastOpenEntries = 4, 256
	// The memory of a window with more edges than this is not kept for the next one.
	mostKeptEdges = 1 << 19
)

// quota is how much one window may hold. It changes the cost of a run, and never its records.
type quota struct {
	// kernel is the most edges of the kernel. Only a single instant or step may exceed it.
	kernel int
	// open is the number of entries at which an open window is full.
	open int
	// kept is the size of a skeleton beyond which its memory is freed, so that it does not add to the peak of publishing.
	kept int
	// batch and records each bound the steps and swaps, unless they are 0.
	// The first is the graph's setting, and the second the request's.
	batch, records int
}

// newQuota follows one host's share of the edges, so that more machines lower the coordinator's memory too.
func newQuota(settings *messages.Settings, edges, hosts int, records int32) quota {
	share := min(edges, largeGraph)/8 + max(edges-largeGraph, 0)/20
	whole := min(max(share, leastKernelBudget), mostKernelBudget)
	shared := max(whole/max(hosts, 1), min(whole, leastSharedBudget))
	kernel := cmp.Or(int(settings.KernelBudget), shared)
	return quota{
		kernel: kernel, open: min(kernel, max(edges/openShare, leastOpenEntries)), kept: mostKeptEdges / max(whole/kernel, 1),
		batch: int(settings.Batch), records: int(records),
	}
}

// limit is the most steps and swaps of a window whose kernel has so many edges and steps,
// or 0 for any number. A window with a limit cannot commit until it is solved, so the
// request's own is passed over where the kernel is too small to be likely to reach it.
func (q quota) limit(size int) int {
	if q.records == 0 || q.records > 2*size {
		return q.batch
	}
	return min(cmp.Or(q.batch, q.records), q.records)
}

// forReduced is the quota for a graph of so many edges that is itself a kernel. If that fits, no count
// of failures may cut the window short, though each edge counts up to three times and is expected to bring another.
func (q quota) forReduced(edges int) quota {
	if edges <= q.kernel {
		q.kernel = max(q.kernel, 8*edges)
	}
	return q
}
