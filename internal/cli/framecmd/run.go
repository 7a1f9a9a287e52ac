package framecmd

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/cli/heap"
	"github.com/kinetic-mst/kmst/internal/cli/printing"
	"github.com/kinetic-mst/kmst/internal/cli/reporting"
	"github.com/kinetic-mst/kmst/internal/questions/frames/history"
	"github.com/kinetic-mst/kmst/internal/questions/frames/job"
)

// run reaches any deployment first, so that a wrong address is reported before a large table is read.
func (f *flags) run(c console.Console, command *cobra.Command, paths []string) error {
	return f.server.WithSolver(command, func(solver job.Solver) error { return f.runOn(solver, c, command, paths) })
}

func (f *flags) runOn(solver job.Solver, c console.Console, command *cobra.Command, paths []string) error {
	ctx, began := command.Context(), time.Now()
	heap.PaceCollector(heap.CommandPace)
	report, err := reporting.NewFrames(c, command, f.report)
	if err != nil {
		return err
	}
	file, err := f.newOutput(c, command)
	if err != nil {
		return err
	}
	if f.output == "-" {
		c.Out = io.Discard
	}
	timeline, err := f.table.Timeline(ctx, c, paths)
	if err != nil {
		return err
	}
	loaded := time.Now()
	opts := f.options(c, command)
	out := newPrinter(c, timeline, opts, f.json)
	opts, err = report.Start(timeline, opts)
	if err != nil {
		return err
	}
	if report != nil {
		defer console.SurvivePipe()()
	}
	framesDone := showFrames(ctx, c, len(timeline.Times))
	defer c.Progress.Hide()

	var summary *history.Summary
	err = history.Run(ctx, timeline, solver, opts, func(r *history.Record) error {
		switch r.Kind {
		case history.Frame:
			framesDone.Add(1)
		case history.End:
			summary = r.Summary
		}
		if err := file.add(timeline, r); err != nil || !report.Add(r) {
			return err
		}
		return out.record(r)
	})
	if err := report.Finish(ctx, cmp.Or(err, out.Flush())); err != nil || !f.stats {
		return err
	}
	return printStats(c, summary, loaded.Sub(began), time.Since(loaded))
}

// showFrames shows the count that it returns, as the progress through so many frames.
func showFrames(ctx context.Context, c console.Console, frames int) *atomic.Int64 {
	done := new(atomic.Int64)
	c.Progress.Show(ctx, func() string {
		return fmt.Sprintf("Frame %s of %s", printing.Grouped(int(done.Load())), printing.Grouped(frames))
	})
	return done
}

// printStats has the fields of a sweep's. The counts are summed over the engines of a series, and the sizes are the greatest.
func printStats(c console.Console, summary *history.Summary, load, run time.Duration) error {
	s := summary.Stats
	o := printing.Object(fmt.Appendf(nil, `{"frames":%d`, summary.Frames)).
		Count("windows", int(s.Windows)).Count("clusters", int(s.Clusters)).Count("cluster_size", int(s.ClusterSize)).
		Count("largest_cluster", int(s.LargestCluster)).Count("kernel_budget", int(s.KernelBudget)).
		Count("largest_kernel", int(s.LargestKernel)).Count("messages", int(s.Messages)).
		Count("intra_cluster_swaps", int(s.IntraSwaps)).Count("dual_cluster_swaps", int(s.DualSwaps)).Count("inter_cluster_swaps", int(s.InterSwaps)).
		Number("load_seconds", load.Seconds()).Number("run_seconds", run.Seconds())
	return console.WriteOutput(c.Err, o.Close())
}
