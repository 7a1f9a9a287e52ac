package kmst

import (
	"context"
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
//
// A graph does not keep its source, and cannot list its edges. So a call that needs
// them, such as [Forest.Save], takes a Source of the same contents and reads it. One from
// [FromReader] is used up by a reading: make another from the same file.
type Source struct {
	read func(context.Context, model.Sink) error
	// excerpt reads without warnings. It shows keep each edge, and gives the rows of those that it accepts.
	excerpt func(keep func(model.Edge) bool) (graphs.Excerpt, error)
	file    string // "" unless it is a file
	// treeOnly says that a file of points gives only its minimum tree.
	treeOnly bool
}

// suits refuses options under which the source would give a wrong forest.
func (s *Source) suits(opts Options) error {
	if s.given() && s.treeOnly && opts.Maximum {
		return fmt.Errorf("%w: a maximum forest needs every pair of points, so it cannot be read with TreeOnly", ErrInvalid)
	}
	return nil
}

// given reports whether s can be read. A nil or zero Source stands for no source.
func (s *Source) given() bool { return s != nil && s.read != nil }

// reader returns a function that gives a sink the source's edges, of which there are none unless it is given.
func (s *Source) reader(ctx context.Context) func(model.Sink) error {
	return func(sink model.Sink) error {
		if !s.given() {
			return nil
		}
		return s.read(ctx, sink)
	}
}

// FromEdges is a source of the given edges. Use [slices.Values] for a slice.
func FromEdges(edges iter.Seq[Edge]) *Source {
	read := func(_ context.Context, sink model.Sink) error {
		index := 0
		for e := range edges {
			if err := sink.Edge(e.internal()); err != nil {
				return fmt.Errorf("edge %d: %w", index, err)
			}
			index++
		}
		return nil
	}
	excerpt := func(keep func(model.Edge) bool) (graphs.Excerpt, error) {
		for e := range edges {
			keep(e.internal())
		}
		return graphs.Excerpt{}, nil
	}
	return &Source{read: read, excerpt: excerpt}
}

// ReadOptions says how to read a graph file. The zero value goes by the content
// and the usual column names. Its fields are:
//
//	Format         string   "edgelist", "csv", "tsv", "xlsx", "parquet", "matrix", "phylip", "graphml", "gexf", "gml",
//	                        "dot", "pajek", "json", "jsonl", "networkx", "tntp", "dimacs", "mtx", "metis", "tsplib",
//	                        "steinlib", "konect" or "points".
//	Source, Target string   The columns of the ends: by name, or by number from 1 in a table without a header.
//	Weight, Slope  string   The columns of the numbers, likewise. "none" says that there is no such column.
//	EndWeight      string   The column of the weight at t = 1, in place of a slope.
//	Zeros          string   What a 0 off the diagonal of a matrix is: an "edge", or "none".
//	Triangle       string   The side of a matrix that is read: "upper", "lower" or "both".
//	VertexNames    string   The attribute that names the vertices, "id" for their ids, or "auto" for a name or label.
//	Sheet          string   The sheet of a workbook.
//	ID, Position   string   In a table of points, the column of the names, and those of X,Y or X,Y,Z.
//	Time           string   For [ReadSamples], the column of the times.
//	Axes           string   What a position is: "x-y", or degrees as "lon-lat" or "lat-lon".
//	Dates          string   The order of a date like 01/02/2024, "day-first" or "month-first".
//	TreeOnly       bool     Makes a file of points give only the edges of its minimum spanning tree, for
//	                        any number of points. Otherwise it gives every pair, for up to 3,000 points.
//	                        The tree has the right forest and groups, but cannot answer for other edges.
//	Encoding       string   That of a file without a byte-order mark, such as "windows-1251".
//	Decimal        string   The decimal mark, "point" or "comma". The other then separates thousands.
//	SkipLines      int      How many lines at the top of the file are passed over.
//	SkipInvalid    bool     Leaves out rows that lack a name or a finite number, and tells Warn how many.
//	RandomWeights  *uint64  If set, a seed. An edge without a weight then has one that is
//	                        uniform in (0, 1] and depends only on the seed and its two ends.
//	NumericNames   bool     Makes one vertex of names that are the same number, such as 2 and 2.0.
//	Trust          bool     Takes a list or a table as it is read, without asking whether it is a plausible graph.
//	Strict         bool     Makes any doubt about the reading a [*ParseError], in place of a warning.
//	Warn           func(message string)
//	                        If set, is told of what is suspect but not wrong.
type ReadOptions text.Options

// FromReader is a source that reads a graph file in any of the formats of
// [ReadOptions], compressed or not. Faults are reported as a [*ParseError] under the
// given file name, whose extension matters only where it marks a METIS file.
func FromReader(r io.Reader, file string, opts ReadOptions) *Source {
	return &Source{
		file:     file,
		treeOnly: opts.TreeOnly,
		read: func(ctx context.Context, sink model.Sink) error {
			reading := text.Options(opts)
			reading.Caller().Context = ctx
			return publicError(graphs.Read(r, file, reading, sink))
		},
		excerpt: func(keep func(model.Edge) bool) (graphs.Excerpt, error) {
			excerpt, err := graphs.ReadExcerpt(r, file, text.Options(opts), keep)
			return excerpt, publicError(err)
		},
	}
}

// keylessEdges visits the name of each edge that was given no key.
func (s *Source) keylessEdges(visit func(model.Name)) error {
	_, err := s.excerpt(func(e model.Edge) bool {
		if e.Key == "" {
			visit(e.Name)
		}
		return false
	})
	return err
}
