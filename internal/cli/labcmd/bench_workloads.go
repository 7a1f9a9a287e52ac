package labcmd

import (
	"fmt"
	"iter"
	"slices"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/loading"
	"github.com/kinetic-mst/kmst/internal/cli/printing"
	"github.com/kinetic-mst/kmst/internal/lab/bench"
	"github.com/kinetic-mst/kmst/internal/lab/workload"
	"github.com/kinetic-mst/kmst/internal/model"
)

var benchWorkloads = []string{"updates", "sweep", "radios", "gilbert"}

// benchCase is a workload that is made when its turn comes, so that only one is in memory.
type benchCase struct {
	name  string
	about string
	build func() (bench.Workload, error)
}

func (f *benchFlags) cases(name string) []benchCase {
	random := func(unit bench.Unit, ops func([]model.Edge) (iter.Seq[model.Op], error)) func() (bench.Workload, error) {
		return func() (bench.Workload, error) {
			generated, err := workload.Graph(workload.Spec{Shape: "random", Edges: f.edges, Seed: f.seed})
			if err != nil {
				return bench.Workload{}, err
			}
			edges := slices.Collect(generated)
			work, err := ops(edges)
			if err != nil {
				return bench.Workload{}, err
			}
			return newWorkload(unit, slices.Values(edges), work), nil
		}
	}
	switch name {
	case "updates":
		return []benchCase{{name, "a sparse random graph, with a query after each update", random(bench.Update, func(edges []model.Edge) (iter.Seq[model.Op], error) {
			return workload.Updates(edges, workload.Stream{Count: max(3*len(edges)/10, 1), Seed: f.seed, Query: true})
		})}}
	case "sweep":
		return []benchCase{{name, "a sparse random graph, from t = 0 to 1", random(bench.Swap, func([]model.Edge) (iter.Seq[model.Op], error) {
			return sweepInSteps, nil
		})}}
	case "radios":
		const moves = 100
		radios := workload.Radios{Count: f.vertices, Seed: f.seed}
		return []benchCase{{name, fmt.Sprintf("%s radios, with a query after each move", printing.Grouped(f.vertices)), func() (bench.Workload, error) {
			return newWorkload(bench.Update, radios.Graph(), radios.Moves(moves, true)), nil
		}}}
	}
	var cases []benchCase
	for _, p := range []float64{0.1, 0.25, 0.5, 0.75, 0.9} {
		cases = append(cases, benchCase{name, fmt.Sprintf("the forest of %s vertices, each pair joined with probability %v", printing.Grouped(f.vertices), p), func() (bench.Workload, error) {
			return newWorkload(bench.Forest, workload.Gilbert(f.vertices, p, f.seed), slices.Values([]model.Op{{Kind: model.OpWeight}})), nil
		}})
	}
	return cases
}

// sweepInSteps goes to t = 1 with a query now and then, at which a sample can end.
func sweepInSteps(yield func(model.Op) bool) {
	const steps = 10_000
	for i := range steps {
		if !yield(model.Op{Kind: model.OpAdvance, T: float64(i+1) / steps}) || !yield(model.Op{Kind: model.OpWeight}) {
			return
		}
	}
}

func newWorkload(unit bench.Unit, edges iter.Seq[model.Edge], ops iter.Seq[model.Op]) bench.Workload {
	w := bench.Workload{Unit: unit}
	for e := range edges {
		w.Edges = append(w.Edges, kmst.Edge{U: e.U, V: e.V, W: e.W, Slope: e.Slope})
	}
	for op := range ops {
		w.Ops = append(w.Ops, loading.PublicOp(op))
		if op.Kind == model.OpWeight {
			w.Rounds = append(w.Rounds, len(w.Ops))
		}
	}
	return w
}
