package scale

import (
	"fmt"
	"math"
	"time"

	"github.com/kinetic-mst/kmst/internal/lab/fleet"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/messages"
)

// stage is a phase of a cell.
type stage int

const (
	loading stage = iota
	sweeping
	streaming
	calling
	stages
)

var stageNames = [stages]string{"load", "sweep", "updates", "calls"}

// Result is what became of one run of a cell.
type Result struct {
	// Number is the cell's, and Run tells its runs apart. Both count from 1.
	Number, Run int
	Cell
	Err      error
	Warnings []string

	stored   bool
	cpuLimit fleet.Cores

	phases    []phase // all of them, or none if one failed
	latencies []float64
	hosts     []host
	// These change as other runs end.
	sweepSpeedup, callSpeedup speedup
}

// phase is a stage as the clients saw it, with the state of each graph at its end, in the order of their seeds.
type phase struct {
	timing
	graphs []state
}

// timing is how long a phase took, and whether the limit cut it short. A phase that is skipped takes no time.
type timing struct {
	took time.Duration
	cut  bool
}

// state is a graph between two phases.
type state struct {
	progress
	summary model.Summary
	stats   *messages.Stats
}

// progress counts the updates that a graph has had. Unless there are gaps, they are the first of its input.
type progress struct {
	updates int
	gaps    bool
}

// total adds up a figure of all the graphs.
func (p phase) total(figure func(state) float64) (total float64) {
	for _, s := range p.graphs {
		total += figure(s)
	}
	return total
}

// host is a node's part in a cell.
type host struct {
	address, role string
	share                              // after the load
	readings      [stages + 1]*reading // before each stage, and after the last
}

type share struct{ clusters, edges int }

// spent is the growth of a counter from the start of one stage to the end of another.
func (h *host) spent(g gauge, first, last stage) float64 {
	return h.readings[last+1].since(h.readings[first], g)
}

// disagreement compares the answers with those of earlier runs, graph by graph.
func (r *Result) disagreement(earlier []*Result) error {
	for _, other := range succeeded(earlier) {
		if other.Edges != r.Edges {
			continue
		}
		for _, ours := range r.phases {
			for _, theirs := range other.phases {
				for i := range min(len(ours.graphs), len(theirs.graphs)) {
					if a, b := ours.graphs[i], theirs.graphs[i]; a.contradicts(b) {
						return fmt.Errorf("at t = %v after %d updates graph %d has %d swaps and the weight %v, but in cell %d it had %d and %v",
							a.summary.T, a.updates, i+1, a.summary.Swaps, a.summary.Weight, other.Number, b.summary.Swaps, b.summary.Weight)
					}
				}
			}
		}
	}
	return nil
}

// contradicts reports whether two states of one graph differ, although they are at the same time after the same updates.
func (s state) contradicts(other state) bool {
	a, b := s.summary, other.summary
	alike := a.T == b.T && s.progress == other.progress && !s.gaps
	return alike && (a.Swaps != b.Swaps || math.Float64bits(a.Weight) != math.Float64bits(b.Weight))
}
