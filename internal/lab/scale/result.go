package scale

import (
	"fmt"
	"math"
	"time"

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

// Result is what became of a cell.
type Result struct {
	// Number counts from 1.
	Number int
	Cell
	Err      error
	Warnings []string

	phases    []phase // all of them, or none if one failed
	latencies []float64
	hosts     []host
}

// phase is a stage as the client saw it.
type phase struct {
	took time.Duration
	cut  bool // by the limit
	// The graph at its end, after so many updates in all.
	updates int
	summary model.Summary
	stats   *messages.Stats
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

// disagreement compares the answers with those of earlier cells, wherever both had
// the same graph at the same time after the same updates. All follow one stream of those.
func (r *Result) disagreement(earlier []*Result) error {
	for _, other := range earlier {
		if other.Err != nil || other.Edges != r.Edges {
			continue
		}
		for _, ours := range r.phases {
			for _, theirs := range other.phases {
				a, b := ours.summary, theirs.summary
				if a.T == b.T && ours.updates == theirs.updates && (a.Swaps != b.Swaps || math.Float64bits(a.Weight) != math.Float64bits(b.Weight)) {
					return fmt.Errorf("at t = %v after %d updates it has %d swaps and the weight %v, but cell %d had %d and %v",
						a.T, ours.updates, a.Swaps, a.Weight, other.Number, b.Swaps, b.Weight)
				}
			}
		}
	}
	return nil
}
