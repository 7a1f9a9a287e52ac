package loading

import (
	"context"
	"errors"
	"io"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/cli/heap"
)

// EmbeddedSource prepares this process's heap for a graph, which for nil is empty, and
// for a file of operations of so many bytes. The taps see what is read.
func EmbeddedSource(in *console.Input, opsBytes int64, columns kmst.ReadOptions, taps ...io.Writer) *kmst.Source {
	// Edges that stay take heap in proportion to their text. A batch takes much more, but has a limit.
	const heapPerByte, batchPerByte, largestBatch = 12, 100, 200 << 20
	heap.PaceCollector(heap.CommandPace)
	expected := heapPerByte*opsBytes + min(batchPerByte*opsBytes, largestBatch)
	if in == nil {
		heap.Expect(expected)
		return nil
	}
	bytes, _ := in.Size()
	heap.Expect(expected + heapPerByte*bytes)
	return kmst.FromReader(io.TeeReader(in, io.MultiWriter(taps...)), in.Name, columns)
}

// WithEmbeddedGraph opens a graph in this process, calls use, and closes it.
func WithEmbeddedGraph(ctx context.Context, source *kmst.Source, options kmst.Options, use func(*kmst.Graph) error) error {
	graph, err := kmst.Open(ctx, source, options)
	if err != nil {
		return err
	}
	defer graph.Close()
	return use(graph)
}

// WithoutIndex drops the number of an operation that the user did not write.
func WithoutIndex(err error) error {
	if stopped, ok := errors.AsType[*kmst.OpError](err); ok {
		return stopped.Err
	}
	return err
}
