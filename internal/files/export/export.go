// Package export writes answers as files for other programs: a forest as CSV, GraphML
// or DOT, and swaps and groups as CSV.
package export

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/graphs"
	"github.com/kinetic-mst/kmst/internal/model"
)

const (
	formatCSV     = "csv"
	formatGraphML = "graphml"
	formatDOT     = "dot"
)

// Formats are those that [Forest.Write] takes.
var Formats = []string{formatCSV, formatGraphML, formatDOT}

// FormatOf is the format that a path's extension stands for, or "". That of "-" is CSV.
func FormatOf(path string) string {
	if path == "-" {
		return formatCSV
	}
	return map[string]string{".csv": formatCSV, ".graphml": formatGraphML, ".dot": formatDOT, ".gv": formatDOT}[strings.ToLower(filepath.Ext(path))]
}

// UsesOnlyRows reports whether a format takes nothing from the source but the rows of a table.
func UsesOnlyRows(format string) bool { return format == formatCSV }

// Forest is the edges of a forest at the time T.
type Forest struct {
	T     float64
	Edges []model.Edge
	// Source has their rows in the file that they came from. It is zero if there is none.
	Source graphs.Excerpt
}

// Write writes nothing if the forest has a name that the format cannot hold.
func (f *Forest) Write(w io.Writer, format string) error {
	switch format {
	case formatCSV:
		return f.writeCSV(w)
	case formatGraphML:
		return f.writeGraphML(w)
	case formatDOT:
		return f.writeDOT(w)
	}
	return fmt.Errorf("unknown format %q", format)
}

// vertices are those of the source, isolated ones too, or else the ends of the edges.
func (f *Forest) vertices() []string {
	if f.Source.Vertices != nil {
		return f.Source.Vertices
	}
	var names []string
	seen := map[string]bool{}
	for _, e := range f.Edges {
		for _, name := range []string{e.U, e.V} {
			if !seen[name] {
				seen[name], names = true, append(names, name)
			}
		}
	}
	return names
}
