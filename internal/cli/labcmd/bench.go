package labcmd

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/cli/printing"
	"github.com/kinetic-mst/kmst/internal/lab/bench"
)

type benchFlags struct {
	json                  bool
	edges, vertices, runs int
	seed                  uint64
	limit                 time.Duration
}

// contender is an engine with the flags that would choose it.
type contender struct {
	name    string
	options kmst.Options
}

// The first is the one that the rest are compared with.
var contenders = []contender{
	{"clusters", kmst.Options{}},
	{"clusters --batch 1", kmst.Options{Batch: 1}},
	{"sqrt", kmst.Options{Engine: kmst.Sqrt}},
	{"pipeline", kmst.Options{Engine: kmst.Pipeline}},
	{"pipeline --roots log", kmst.Options{Engine: kmst.Pipeline, Roots: kmst.LogRoots}},
	{"filter-kruskal", kmst.Options{Engine: kmst.FilterKruskal}},
	{"kruskal", kmst.Options{Engine: kmst.Kruskal}},
}

// enters leaves out an engine that cannot move the clock, and a batch where there is nothing to batch.
func (e contender) enters(unit bench.Unit) bool {
	return (unit != bench.Swap || e.options.Engine == "") && (unit != bench.Forest || e.options.Batch == 0)
}

// Bench is the command kmst bench.
func Bench(c console.Console, version string) *cobra.Command {
	f := benchFlags{edges: 100_000, vertices: 1000, runs: 3, limit: time.Second}
	command := &cobra.Command{
		Use:   "bench [WORKLOAD...]",
		Short: "Time all the engines on this machine",
		Long: `Time all the engines side by side, and check that their answers agree. The workloads are:

  updates   edges of a sparse random graph are deleted, restored and reweighed
  sweep     time advances on that graph, which only the default engine can do
  radios    radios move, as in the paper on the square-root method
  gilbert   one forest of a dense random graph, as in the paper on DP_Kruskal

Each time is the median of the runs, without loading but for gilbert. An engine
that would exceed --limit is timed on the first part of the work, and marked so.`,
		Example: `  kmst bench
  kmst bench updates sweep --edges 1M
  kmst bench gilbert --vertices 2000 --json`,
		ValidArgs: benchWorkloads,
		RunE: func(command *cobra.Command, names []string) error {
			for _, name := range names {
				if !slices.Contains(benchWorkloads, name) {
					return cmdline.Usagef("there is no workload %q; choose among %s", name, strings.Join(benchWorkloads, ", "))
				}
			}
			if len(names) == 0 {
				names = benchWorkloads
			}
			return f.run(command.Context(), c, version, names)
		},
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.Var(amountFlag{&f.edges, amount{10, 100_000_000}}, "edges", "the `N` edges of updates and sweep, such as 50k or 1M")
	flags.Var(amountFlag{&f.vertices, amount{2, 14_000}}, "vertices", "the `N` vertices of radios and gilbert")
	flags.Var(cmdline.Count(&f.runs, 1), "runs", "take the median of `N` runs")
	flags.Var(cmdline.Duration(&f.limit, time.Millisecond), "limit", "let a run work for about this `DURATION`")
	flags.Uint64Var(&f.seed, "seed", 1, "the `SEED` of the graphs and updates")
	flags.BoolVar(&f.json, "json", false, "print JSON Lines")
	return command
}

func (f *benchFlags) run(ctx context.Context, c console.Console, version string, names []string) error {
	if !f.json {
		if err := console.WriteOutput(c.Out, fmt.Appendf(nil, "kmst %s, on %s\n", version, printing.Counted(runtime.GOMAXPROCS(0), "core", "cores"))); err != nil {
			return err
		}
	}
	for _, name := range names {
		for _, one := range f.cases(name) {
			if err := f.compare(ctx, c, one); err != nil {
				return fmt.Errorf("%s: %w", name, err)
			}
		}
	}
	return nil
}

// compare prints each engine's line as soon as it is known.
func (f *benchFlags) compare(ctx context.Context, c console.Console, one benchCase) error {
	work, err := one.build()
	if err != nil {
		return err
	}
	trial, first := bench.Trial{Workload: work, Runs: f.runs, Limit: f.limit}, 0.0
	text := fmt.Appendf(nil, "\n%s: %s; %s\n", one.name, one.about, printing.Counted(len(work.Edges), "edge", "edges"))
	text = fmt.Appendf(text, benchColumns+"\n", "ENGINE", "LOAD", "EACH "+strings.ToUpper(string(work.Unit)), "RATIO", "TIMED ON")
	for _, e := range contenders {
		if !e.enters(work.Unit) {
			continue
		}
		r, err := trial.Measure(ctx, e.options)
		if err != nil {
			return fmt.Errorf("%s: %w", e.name, err)
		}
		if first == 0 {
			first = r.Each()
		}
		sample := r.Rounds < len(work.Rounds)
		if f.json {
			text = printing.NewObject(nil, "bench").Text("workload", one.name).Count("edges", len(work.Edges)).Text("engine", e.name).
				Number("load_seconds", r.Load.Seconds()).Text("unit", string(work.Unit)).Count("units", r.Units).Truth("sample", sample).
				Number("seconds_each", r.Each()).Number("ratio", r.Each()/first).Close()
		} else {
			text = appendBenchLine(text, e.name, r, r.Each()/first, work.Unit, sample)
		}
		if err := console.WriteOutput(c.Out, text); err != nil {
			return err
		}
		text = nil
	}
	return nil
}

const benchColumns = "  %-20s  %9s  %11s  %8s  %s"

func appendBenchLine(dst []byte, engine string, r bench.Result, ratio float64, unit bench.Unit, sample bool) []byte {
	extent := printing.Counted(r.Units, string(unit), string(unit)+"s")
	if sample {
		extent = "the first " + extent
	}
	return fmt.Appendf(dst, benchColumns+"\n", engine, briefTime(r.Load.Seconds()), briefTime(r.Each()), threeFigures(ratio), extent)
}

func briefTime(seconds float64) string {
	switch {
	case seconds >= 1:
		return threeFigures(seconds) + " s"
	case seconds >= 1e-3:
		return threeFigures(seconds*1e3) + " ms"
	}
	return threeFigures(seconds*1e6) + " µs"
}

// threeFigures keeps all the figures before the point.
func threeFigures(x float64) string {
	switch {
	case x >= 100:
		return printing.Grouped(int(x + 0.5))
	case x >= 10:
		return fmt.Sprintf("%.1f", x)
	}
	return fmt.Sprintf("%.2f", x)
}
