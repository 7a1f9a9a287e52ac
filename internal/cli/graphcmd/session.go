package graphcmd

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"io"
	"iter"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/cli/loading"
	"github.com/kinetic-mst/kmst/internal/cli/printing"
	"github.com/kinetic-mst/kmst/internal/cli/reporting"
)

// session is one graph with the printer of its records.
type session struct {
	console.Console
	graph  *kmst.Graph
	out    *printing.Printer
	report *reporting.Reporter // nil unless one is wanted
	swaps  *swapLog            // nil unless one is wanted
	// quiet keeps swaps and changes from being printed, where the graph must give them for the log.
	quiet bool
	// onSwap, if set, is told of each swap, printed or not.
	onSwap func(kmst.Swap)
	// points is their number in a file of points. Each pair counts as an edge, though the graph may hold only a tree.
	points int
	// taken counts the operations that have been run.
	taken atomic.Int64
}

// withGraph prints a start record, what work prints, and an end record. The graph
// is that at path, or for "" the stored or an empty one.
func withGraph(c console.Console, command *cobra.Command, f *graphFlags, path string, work func(context.Context, *session) error) error {
	return withSession(c, command, f, path, func(s *session) error {
		if err := s.swaps.start(); err != nil {
			return err
		}
		outcome := s.frame(command.Context(), func(ctx context.Context, s *session) error {
			defer s.showWork(ctx, command, f.to)()
			return work(ctx, s)
		})
		logged := s.swaps.finish()
		if errors.Is(outcome, console.ErrReported) {
			return cmp.Or(logged, outcome)
		}
		return cmp.Or(outcome, logged)
	})
}

// withSession opens the graph for work, and afterwards writes any statistics and report.
func withSession(c console.Console, command *cobra.Command, f *graphFlags, path string, work func(*session) error) error {
	if err := f.check(command, path); err != nil {
		return err
	}
	swaps, err := newSwapLog(c, command, f.swapsPath)
	if err != nil {
		return err
	}
	quiet := f.options.Quiet
	if swaps != nil {
		f.options.Quiet = false
	}
	if f.swapsPath == "-" {
		c.Out = io.Discard
	}
	ctx, began := command.Context(), time.Now()
	var in *console.Input
	if path != "" {
		if in, err = c.Open(path); err != nil {
			return err
		}
		defer in.Close()
	}
	f.columns.Warn, f.caller().OnPoints = c.Warn, func(count int) { f.points = count }
	report, err := graphReporter(c, command, f, in)
	if err != nil {
		return err
	}
	taps := append(report.Taps(), c.ShowLoading(ctx, in, "Finding the first forest"))
	defer c.Progress.Hide()
	use := func(graph *kmst.Graph) error {
		s, loaded := &session{Console: c, graph: graph, out: printing.New(c, f.json), report: report, swaps: swaps, quiet: quiet, points: f.points}, time.Now()
		err := work(s)
		if f.stats && (err == nil || errors.Is(err, console.ErrReported)) {
			return cmp.Or(s.printStats(ctx, loaded.Sub(began), time.Since(loaded)), err)
		}
		return err
	}
	if report != nil || swaps != nil {
		defer console.SurvivePipe()()
	}
	if f.runsRemotely() {
		return report.Finish(ctx, withRemoteGraph(c, command, f, in, taps, use))
	}
	return report.Finish(ctx, loading.WithEmbeddedGraph(ctx, loading.EmbeddedSource(in, f.opsBytes, f.columns, taps...), f.options, use))
}

// frame puts the records of work between a start and an end.
func (s *session) frame(ctx context.Context, work func(context.Context, *session) error) error {
	first, err := s.graph.Summary(ctx)
	if err != nil {
		return err
	}
	if err := s.report.Start(ctx, s.graph); err != nil {
		return err
	}
	first.Edges = max(first.Edges, s.points*(s.points-1)/2)
	s.out.Start(first)
	if err := s.out.Flush(); err != nil {
		return err
	}
	outcome := work(ctx, s)
	if outcome != nil && !errors.Is(outcome, console.ErrReported) {
		_ = s.out.Flush() // the first error is the one to tell
		return loading.WithoutIndex(outcome)
	}
	last, err := s.graph.Summary(ctx)
	if err == nil {
		last.Swaps -= first.Swaps // a stored graph counts from its creation
		s.out.End(last)
	}
	return cmp.Or(err, s.out.Flush(), outcome)
}

// stream runs operations and prints their records.
func (s *session) stream(ctx context.Context, ops ...kmst.Op) error {
	return s.print(s.graph.Stream(ctx, ops...))
}

// print prints records up to the first error.
func (s *session) print(records iter.Seq2[kmst.Record, error]) error {
	for record, err := range records {
		if err != nil {
			return err
		}
		if err := s.swaps.add(record); err != nil {
			return err
		}
		if swap, is := record.(kmst.Swap); is && s.onSwap != nil {
			s.onSwap(swap)
		}
		if s.quiet && isExchange(record) {
			continue
		}
		if err := s.out.Record(record); err != nil {
			return err
		}
	}
	return nil
}

func isExchange(record kmst.Record) bool {
	switch record.(type) {
	case kmst.Swap, kmst.Change:
		return true
	}
	return false
}

// flush writes out the records that are waiting. The log comes first, so that
// whoever sees an answer can rely on the rows before it.
func (s *session) flush() error { return cmp.Or(s.swaps.flush(), s.out.Flush()) }

func (s *session) printStats(ctx context.Context, load, run time.Duration) error {
	stats, err := s.graph.Stats(ctx)
	if err != nil {
		return err
	}
	return json.NewEncoder(s.Err).Encode(struct {
		Windows        int     `json:"windows"`
		Clusters       int     `json:"clusters"`
		ClusterSize    int     `json:"cluster_size"`
		LargestCluster int     `json:"largest_cluster"`
		KernelBudget   int     `json:"kernel_budget"`
		LargestKernel  int     `json:"largest_kernel"`
		Messages       int     `json:"messages"`
		Intra          int     `json:"intra_cluster_swaps"`
		Dual           int     `json:"dual_cluster_swaps"`
		Inter          int     `json:"inter_cluster_swaps"`
		LoadSeconds    float64 `json:"load_seconds"`
		RunSeconds     float64 `json:"run_seconds"`
	}{
		stats.Windows, stats.Clusters, stats.ClusterSize, stats.LargestCluster, stats.KernelBudget, stats.LargestKernel,
		stats.Messages, stats.IntraClusterSwaps, stats.DualClusterSwaps, stats.InterClusterSwaps, load.Seconds(), run.Seconds(),
	})
}

// graphReporter is [reporting.New] for a session. The page of a stored graph has that graph's name.
func graphReporter(c console.Console, command *cobra.Command, f *graphFlags, in *console.Input) (*reporting.Reporter, error) {
	r, err := reporting.New(c, command, f.report, in, f.columns)
	if r != nil && f.isRemote() && f.name != "" {
		r.Rename(f.name)
	}
	return r, err
}
