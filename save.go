package kmst

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"unsafe"

	"github.com/kinetic-mst/kmst/internal/files/export"
	"github.com/kinetic-mst/kmst/internal/files/graphs"
	"github.com/kinetic-mst/kmst/internal/model"
)

// SaveOptions configures [Forest.Save]. The zero value saves the edges alone, as CSV.
type SaveOptions struct {
	// Format is "csv", "graphml" or "dot".
	Format string
	// Source, if set, is the graph's file once more. GraphML and DOT then have its
	// isolated vertices too. If it is a table, CSV has the edges' own rows, with every column.
	Source *Source
}

// Save writes the forest as a file for other programs. It writes nothing if a name
// has a character that the format cannot hold, or if the source lacks one of the edges.
func (f Forest) Save(w io.Writer, opts SaveOptions) error {
	format := cmp.Or(opts.Format, "csv")
	if !slices.Contains(export.Formats, format) {
		return fmt.Errorf("%w: a forest cannot be saved as %s", ErrInvalid, model.Quote(format))
	}
	saved := export.Forest{T: f.T, Edges: internalEdges(f.Edges)}
	if opts.Source.given() {
		var err error
		if saved.Source, err = opts.Source.rowsOf(saved.Edges); err != nil {
			return err
		}
	}
	return saved.Write(w, format)
}

// rowsOf finds each edge's row, which is the first with its ends and numbers.
func (s *Source) rowsOf(edges []model.Edge) (graphs.Excerpt, error) {
	wanted := export.NewWanted(edges)
	rows, err := s.excerpt(wanted.Take)
	switch {
	case err != nil || wanted.Left() == 0:
		return rows, err
	case s.file == "":
		return rows, fmt.Errorf("%w: the source lacks an edge of the forest", ErrInvalid)
	}
	return rows, &ParseError{File: s.file, Err: errors.New("the file or the stored graph has changed since it was read, so nothing is saved")}
}

// internalEdges is the same memory under another type, which spares a large forest a copy.
func internalEdges(edges []Edge) []model.Edge {
	const _ = -(unsafe.Sizeof(Edge{}) - unsafe.Sizeof(model.Edge{})) // does not compile if only one of them gains a field
	return unsafe.Slice((*model.Edge)(unsafe.Pointer(unsafe.SliceData(edges))), len(edges))
}
