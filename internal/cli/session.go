package cli

import (
	"context"
	"encoding/json"
	"errors"
	"time"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
)

// session is one graph with the printer of its records.
type session struct {
	console
	graph *kmst.Graph
	out   *printer
}

// withGraph loads the graph at path, or an empty one for "", and prints a start
// record, what work prints, and an end record.
func (c console) withGraph(command *cobra.Command, f *graphFlags, path string, work func(context.Context, *session) error) error {
	if err := checkColumns(f.columns); err != nil {
		return err
	}
	ctx, began := command.Context(), time.Now()
	graph, err := c.load(ctx, f, path)
	if err != nil {
		return err
	}
	defer graph.Close()
	loaded := time.Now()

	s := &session{c, graph, newPrinter(c, f.json)}
	if err = s.summarize(ctx, s.out.start); err == nil {
		err = work(ctx, s)
	}
	if err != nil && !errors.Is(err, errReported) {
		_ = s.out.flush() // the first error is the one to tell
		return err
	}
	if err := s.summarize(ctx, s.out.end); err != nil {
		return err
	}
	if f.stats {
		return errors.Join(err, s.printStats(ctx, loaded.Sub(began), time.Since(loaded)))
	}
	return err
}

func (c console) load(ctx context.Context, f *graphFlags, path string) (*kmst.Graph, error) {
	if path == "" {
		return kmst.Open(ctx, nil, f.options)
	}
	in, err := c.open(path)
	if err != nil {
		return nil, err
	}
	defer in.close()
	const heapPerByte = 12
	bytes, _ := in.size()
	expectHeap(heapPerByte * bytes)
	f.columns.Warn = c.warn
	return kmst.Open(ctx, kmst.FromReader(in, in.name, f.columns), f.options)
}

func (s *session) summarize(ctx context.Context, write func(kmst.Summary)) error {
	summary, err := s.graph.Summary(ctx)
	if err != nil {
		return err
	}
	write(summary)
	return s.out.flush()
}

// stream runs operations and prints their records. lines, if there are any, are those of the operations.
func (s *session) stream(ctx context.Context, lines []int, ops ...kmst.Op) error {
	for record, err := range s.graph.Stream(ctx, ops...) {
		if err == nil {
			err = s.out.record(record, lines)
		}
		if err != nil {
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
