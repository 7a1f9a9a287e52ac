// Package bench times engines side by side on one workload, and checks that they agree.
package bench

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"time"

	"github.com/kinetic-mst/kmst"
)

// Unit is what a time is divided by.
type Unit string

// The units. Only a Forest includes loading.
const (
	Update Unit = "update"
	Swap   Unit = "swap"
	Forest Unit = "forest"
)

// Workload is a graph, and operations among which are queries of its total.
type Workload struct {
	Unit  Unit
	Edges []kmst.Edge
	Ops   []kmst.Op
	// Rounds has the end, in Ops, of each stretch that ends with a query.
	Rounds []int
}

// Result is the median of an engine's runs.
type Result struct {
	Load, Work time.Duration
	// Rounds is how many were run. If that is not all, the time is that of a sample.
	Rounds int
	Units  int
	totals []float64
}

// Each is the mean time of a unit, in seconds.
func (r Result) Each() float64 { return r.Work.Seconds() / float64(max(r.Units, 1)) }

// Trial compares engines on a workload.
type Trial struct {
	Workload
	Runs int
	// Limit is about how long a run may work. An engine that needs longer is given fewer rounds.
	Limit time.Duration

	agreed []float64 // the total after each round, as far as any engine has come
}

// Measure times one engine. It fails if any total differs from an earlier engine's.
func (t *Trial) Measure(ctx context.Context, opts kmst.Options) (Result, error) {
	opts.Quiet = true
	rounds, err := t.pilot(ctx, opts)
	results := make([]Result, t.Runs)
	for i := 0; i < len(results) && err == nil; i++ {
		results[i], err = t.run(ctx, opts, rounds)
		if err == nil {
			err = t.compare(results[i].totals)
		}
	}
	slices.SortFunc(results, func(a, b Result) int { return int(a.Work - b.Work) })
	return results[len(results)/2], err
}

func (t *Trial) compare(totals []float64) error {
	for i := range min(len(totals), len(t.agreed)) {
		if totals[i] != t.agreed[i] {
			return fmt.Errorf("query %d gave the total %v, and an earlier run gave %v", i+1, totals[i], t.agreed[i])
		}
	}
	if len(totals) > len(t.agreed) {
		t.agreed = totals
	}
	return nil
}

func (t *Trial) open(ctx context.Context, opts kmst.Options) (*kmst.Graph, error) {
	return kmst.Open(ctx, kmst.FromEdges(slices.Values(t.Edges)), opts)
}

// pilot finds how many rounds fit in the limit. A call cannot be cut short, so
// each takes a few times as many as the last, and no more than should fit.
func (t *Trial) pilot(ctx context.Context, opts kmst.Options) (done int, err error) {
	const growth = 8
	if len(t.Rounds) == 1 {
		return 1, nil
	}
	g, err := t.open(ctx, opts)
	if err != nil {
		return 0, err
	}
	defer g.Close()
	start := time.Now()
	for from, step := 0, 1; step > 0 && done < len(t.Rounds); from = t.Rounds[done-1] {
		began := time.Now()
		done = min(done+step, len(t.Rounds))
		if _, err := g.Apply(ctx, t.Ops[from:t.Rounds[done-1]]...); err != nil {
			return 0, err
		}
		step = int(float64(step) * min(growth, float64(t.Limit-time.Since(start))/float64(time.Since(began)+1)))
	}
	return done, nil
}

func (t *Trial) run(ctx context.Context, opts kmst.Options, rounds int) (Result, error) {
	runtime.GC() // of the run before
	r, ops, start := Result{Rounds: rounds, totals: make([]float64, 0, rounds)}, t.Ops[:t.Rounds[rounds-1]], time.Now()
	g, err := t.open(ctx, opts)
	if err != nil {
		return r, err
	}
	defer g.Close()
	r.Load = time.Since(start)
	for record, err := range g.Stream(ctx, ops...) {
		if err != nil {
			return r, err
		}
		r.totals = append(r.totals, record.(kmst.Total).Weight)
	}
	r.Work = time.Since(start) - r.Load
	summary, err := g.Summary(ctx)
	switch t.Unit {
	case Update:
		r.Units = len(ops) - rounds
	case Swap:
		r.Units = summary.Swaps
	case Forest:
		r.Work, r.Units = r.Load+r.Work, 1
	}
	return r, err
}
