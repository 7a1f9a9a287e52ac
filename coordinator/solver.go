package coordinator

import (
	"cmp"
	"runtime"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/kernel"
	"github.com/kinetic-mst/kmst/messages"
)

// solver reduces a skeleton to its kernel, and finds the kernel's events. It has no way to the
// forest or the clusters, and writes nothing that a commit reads, so it may run beside one.
type solver struct {
	kernel  kernel.Kernel
	options kernel.Options
	stats   *messages.Stats
	labels  swapLabels
}

func newSolver(settings *messages.Settings, stats *messages.Stats, fork forkFunc) solver {
	options := kernel.Options{LeafEdges: int(settings.LeafEdges), Fork: fork, ForkDepth: 1}
	if runtime.GOMAXPROCS(0) > 2 {
		options.ForkDepth = 2
	}
	return solver{options: options, stats: stats, labels: swapLabels{stats: stats}}
}

func (s *solver) reduce(k *skeleton, budget int) {
	s.kernel.Reduce(&k.Problem, budget)
	s.stats.LargestKernel = max(s.stats.LargestKernel, int64(s.kernel.Size()))
}

func (s *solver) freeMemory() { s.kernel = kernel.Kernel{} }

// solve writes the events into the response, up to so many steps and swaps unless that is 0.
// The skeleton's homes must be below the given number of clusters.
func (s *solver) solve(k *skeleton, limit, clusters int, response *messages.Response) outcome {
	o := outcome{Log: *s.kernel.Solve(s.options), steps: s.kernel.Steps, t1: s.kernel.T1}
	if limit > 0 {
		o.cutOff(limit, k.Times)
	}
	writeEvents(k, &o.Log, response)
	s.labelSwaps(k, &o.Log, clusters)
	return o
}

// preview is solve for events that will not be committed.
func (s *solver) preview(k *skeleton, response *messages.Response) {
	writeEvents(k, s.kernel.Solve(s.options), response)
}

// writeEvents gives a linked edge its vertices only if findVertices has found them.
func writeEvents(k *skeleton, log *kernel.Log, response *messages.Response) {
	n := len(log.Events)
	response.Times, response.Step = make([]float64, n), make([]int32, n)
	response.Out, response.In = make([]int32, n), make([]int32, n)
	byAge := func(a, b int32) int { return cmp.Compare(k.Lines[a].ID, k.Lines[b].ID) }
	rest := log.Edges
	for i, e := range log.Events {
		response.Times[i], response.Step[i], response.Out[i], response.In[i] = e.T, e.Step, e.Out, e.In
		for _, count := range [2]int32{e.Out, e.In} {
			if count > 1 {
				slices.SortFunc(rest[:count], byAge)
			}
			rest = rest[count:]
		}
	}
	response.Edges = columns.New(len(log.Edges))
	columns.Resize(response.Edges, len(log.Edges))
	for i, edge := range log.Edges {
		m := &k.members[edge]
		columns.Set(response.Edges, i, m.u, m.v, k.Lines[edge])
	}
}

// labelSwaps counts the edges that swapped in by kind.
func (s *solver) labelSwaps(k *skeleton, log *kernel.Log, clusters int) {
	rest := log.Edges
	for _, e := range log.Events {
		out, in := rest[:e.Out], rest[e.Out:e.Out+e.In]
		rest = rest[e.Out+e.In:]
		if !e.Swap() {
			continue
		}
		s.labels.begin(clusters)
		for _, edge := range out {
			s.labels.left(k.members[edge].homes)
		}
		for _, edge := range in {
			s.labels.entered(k.members[edge].homes)
		}
	}
}
