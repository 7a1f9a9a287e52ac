// Package export writes a forest as a file for other programs: CSV, GraphML or DOT.
package export

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strconv"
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

// Forest is the edges of a forest at the time T.
type Forest struct {
	T     float64
	Edges []model.Edge
	// Source has their rows in the file that they came from. It is zero if there is none.
	Source graphs.Excerpt
}

// Write writes nothing if the forest has a name that the format cannot hold.
func (f *Forest) Write(w io.Writer, format string) error {
	out := new(bytes.Buffer)
	var err error
	switch format {
	case formatCSV:
		err = f.writeCSV(out)
	case formatGraphML:
		err = f.writeGraphML(out)
	case formatDOT:
		f.writeDOT(out)
	default:
		err = fmt.Errorf("unknown format %q", format)
	}
	if err == nil {
		_, err = out.WriteTo(w)
	}
	return err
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

// property is a value that every edge is saved with.
type property struct {
	name    string
	numeric bool
	of      func(model.Edge) string
}

// properties leaves out those that would say nothing.
func (f *Forest) properties() []property {
	list := []property{{"weight", true, func(e model.Edge) string { return number(e.W) }}}
	if slices.ContainsFunc(f.Edges, func(e model.Edge) bool { return e.Slope != 0 }) {
		list = append(list, property{"slope", true, func(e model.Edge) string { return number(e.Slope) }})
		if f.T != 0 {
			list = append(list, property{"weight_at_t", true, f.weightNow})
		}
	}
	if slices.ContainsFunc(f.Edges, func(e model.Edge) bool { return e.Key != "" }) {
		list = append(list, property{"key", false, func(e model.Edge) string { return e.Key }})
	}
	return list
}

func (f *Forest) weightNow(e model.Edge) string { return number(math.FMA(e.Slope, f.T, e.W)) }

// number is the shortest text that reads back as x, or "" beyond the range of float64.
func number(x float64) string {
	switch size := math.Abs(x); {
	case !model.Finite(x):
		return ""
	case size >= 1e-4 && size < 1e15:
		return strconv.FormatFloat(x, 'f', -1, 64)
	}
	return strconv.FormatFloat(model.Unsigned(x), 'g', -1, 64)
}

// checkNames refuses a vertex name or key with a character that a format lacks.
func (f *Forest) checkNames(vertices []string, format string, lacks func(rune) bool) error {
	names := slices.Clone(vertices)
	for _, e := range f.Edges {
		names = append(names, e.U, e.V, e.Key)
	}
	for _, name := range names {
		if strings.ContainsFunc(name, lacks) {
			return fmt.Errorf("the name %s has a character that %s cannot hold; save the forest as DOT, or use --json", model.Quote(name), format)
		}
	}
	return nil
}
