package kmst

import (
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/kinetic-mst/kmst/internal/formats"
	"github.com/kinetic-mst/kmst/internal/model"
)

// Source is the first contents of a graph, for [Open]. Its edges are aged in the
// order given. An edge without a key that repeats a pair of vertices is the same
// edge if its numbers are the same, and otherwise a parallel one, keyed "2", "3", ….
type Source struct{ read func(model.Sink) error }

func (s *Source) readInto(sink model.Sink) error {
	if s == nil || s.read == nil {
		return nil
	}
	return s.read(sink)
}

// FromEdges is a source of the given edges. Use [slices.Values] for a slice.
func FromEdges(edges iter.Seq[Edge]) *Source {
	return &Source{func(sink model.Sink) error {
		index := 0
		for e := range edges {
			if err := sink.Edge(e.internal()); err != nil {
				return fmt.Errorf("edge %d: %w", index, err)
			}
			index++
		}
		return nil
	}}
}

// ReadOptions says how to read a graph file. The zero value recognises the usual column names.
type ReadOptions struct {
	// Source, Target, Weight and Slope name columns, in a file that has named ones.
	Source, Target, Weight, Slope string
	// EndWeight names the column of the weight at t = 1, in place of a slope.
	EndWeight string
	// Warn, if set, is told of what is suspect but not wrong.
	Warn func(message string)
}

// FromReader is a source that reads an edge list, a CSV or TSV table or a TNTP
// network, told apart by content. Faults are reported as a [*ParseError] under
// the given file name.
func FromReader(r io.Reader, file string, opts ReadOptions) *Source {
	return &Source{func(sink model.Sink) error {
		err := formats.ReadGraph(r, file, formats.Options(opts), sink)
		if bad, ok := errors.AsType[*formats.Error](err); ok {
			return (*ParseError)(bad)
		}
		return err
	}}
}
