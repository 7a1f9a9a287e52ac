package cli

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
)

// session is one graph with the printer of its records.
type session struct {
	console
	graph  *kmst.Graph
	out    *printer
	report *reporter // nil unless one is wanted
	// taken counts the operations that have been run.
	taken atomic.Int64
}

// withGraph prints a start record, what work prints, and an end record. The graph
// is that at path, or for "" the stored or an empty one.
func (c console) withGraph(command *cobra.Command, f *graphFlags, path string, work func(context.Context, *session) error) error {
	if err := f.check(command, path); err != nil {
		return err
	}
	ctx, began := command.Context(), time.Now()
	var in *input
	if path != "" {
		var err error
		if in, err = c.open(path); err != nil {
			return err
		}
		defer in.close()
	}
	f.columns.Warn = c.warn
	report, err := c.graphReporter(command, f, in)
	if err != nil {
		return err
	}
	taps := append(report.taps(), c.showLoading(ctx, in, "Finding the first forest"))
	defer c.progress.Hide()
	use := func(graph *kmst.Graph) error {
		s, loaded := &session{console: c, graph: graph, out: newPrinter(c, f.json), report: report}, time.Now()
		err := s.frame(ctx, func(ctx context.Context, s *session) error {
			defer s.showWork(ctx, command, f.to)()
			return work(ctx, s)
		})
		if f.stats && (err == nil || errors.Is(err, errReported)) {
			return cmp.Or(s.printStats(ctx, loaded.Sub(began), time.Since(loaded)), err)
		}
		return err
	}
	if report != nil {
		defer survivePipe()()
	}
	if f.isRemote() {
		return report.finish(ctx, c.withRemoteGraph(command, f, in, taps, use))
	}
	return report.finish(ctx, withEmbeddedGraph(ctx, embeddedSource(in, f.opsBytes, f.columns, taps...), f.options, use))
}

// embeddedSource prepares this process's heap for a graph, which for nil is empty, and
// for a file of operations of so many bytes. The taps see what is read.
func embeddedSource(in *input, opsBytes int64, columns kmst.ReadOptions, taps ...io.Writer) *kmst.Source {
	// Edges that stay take heap in proportion to their text. A batch takes much more, but has a limit.
	const heapPerByte, batchPerByte, largestBatch = 12, 100, 200 << 20
	paceCollector(embeddedGarbagePercent)
	heap := heapPerByte*opsBytes + min(batchPerByte*opsBytes, largestBatch)
	if in == nil {
		expectHeap(heap)
		return nil
	}
	bytes, _ := in.size()
	expectHeap(heap + heapPerByte*bytes)
	return kmst.FromReader(io.TeeReader(in, io.MultiWriter(taps...)), in.name, columns)
}

func withEmbeddedGraph(ctx context.Context, source *kmst.Source, options kmst.Options, use func(*kmst.Graph) error) error {
	graph, err := kmst.Open(ctx, source, options)
	if err != nil {
		return err
	}
	defer graph.Close()
	return use(graph)
}

// frame puts the records of work between a start and an end.
func (s *session) frame(ctx context.Context, work func(context.Context, *session) error) error {
	first, err := s.graph.Summary(ctx)
	if err != nil {
		return err
	}
	if err := s.report.start(ctx, s.graph); err != nil {
		return err
	}
	s.out.start(first)
	if err := s.out.flush(); err != nil {
		return err
	}
	outcome := work(ctx, s)
	if outcome != nil && !errors.Is(outcome, errReported) {
		_ = s.out.flush() // the first error is the one to tell
		return withoutIndex(outcome)
	}
	last, err := s.graph.Summary(ctx)
	if err == nil {
		last.Swaps -= first.Swaps // a stored graph counts from its creation
		s.out.end(last)
	}
	return cmp.Or(err, s.out.flush(), outcome)
}

// withoutIndex drops the number of an operation that the user did not write.
func withoutIndex(err error) error {
	if stopped, ok := errors.AsType[*kmst.OpError](err); ok {
		return stopped.Err
	}
	return err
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
		if err := s.out.record(record); err != nil {
			return err
		}
	}
	return nil
}

func (s *session) printStats(ctx context.Context, load, run time.Duration) error {
	stats, err := s.graph.Stats(ctx)
	if err != nil {
		return err
	}
	return json.NewEncoder(s.err).Encode(struct {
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
