package kmst

import (
	"errors"
	"fmt"
	"io"
	"iter"

	"github.com/kinetic-mst/kmst/internal/files/graphs"
	"github.com/kinetic-mst/kmst/internal/files/text"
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

// ReadOptions says how to read a graph file. The zero value goes by the content
// and the usual column names.
type ReadOptions struct {
	// Format is "edgelist", "csv", "tsv", "tntp", "dimacs", "mtx", "metis", "graphml" or "konect".
	Format string
	// Source, Target, Weight and Slope name columns, or number them from 1 in a table without a header.
	Source, Target, Weight, Slope string
	// EndWeight names the column of the weight at t = 1, in place of a slope.
	EndWeight string
	// Encoding is that of a file without a byte-order mark, such as "windows-1251".
	Encoding string
	// Decimal is the decimal mark, "point" or "comma". The other then separates thousands.
	Decimal string
	// SkipLines is how many lines at the top of the file are passed over.
	SkipLines int
	// SkipInvalid leaves out rows that lack a name or a finite number, and tells Warn how many.
	SkipInvalid bool
	// RandomWeights, if set, is a seed. An edge without a weight then has one that
	// is uniform in (0, 1] and depends only on the seed and its two ends.
	RandomWeights *uint64
	// Warn, if set, is told of what is suspect but not wrong.
	Warn func(message string)
}

// FromReader is a source that reads a graph file in any of the formats of
// [ReadOptions], gzipped or not. Faults are reported as a [*ParseError] under the
// given file name, whose extension matters only where it marks a METIS file.
func FromReader(r io.Reader, file string, opts ReadOptions) *Source {
	return &Source{func(sink model.Sink) error {
		err := graphs.Read(r, file, text.Options(opts), sink)
		if bad, ok := errors.AsType[*text.Error](err); ok {
			return (*ParseError)(bad)
		}
		return err
	}}
}
