package graphs

import (
	"context"
	"io"
	"slices"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/model"
)

// Inspection says how a graph file was read, as far as it could be.
type Inspection struct {
	// Facts start with the format.
	Facts []text.Fact
	// Columns is empty for a format that has none to choose.
	Columns []tables.Role
	// First holds the first edges, before any repeats are merged.
	First []model.Edge
	// Rows counts the edges as the file has them, with any repeats.
	Vertices, Rows int
}

// Inspect reads a graph file as [Read] does, and keeps up to so many of its first edges. After
// a failure, it returns what had been understood by then.
func Inspect(ctx context.Context, r io.Reader, file string, opts text.Options, edges int) (Inspection, error) {
	sink := &inspector{Numbering: graph.NewNumbering(ctx), wanted: edges}
	g := &graphFile{sink: sink}
	opts.TreeOnly = true // a large file of points has too many pairs to list
	err := g.read(r, file, opts)
	found := Inspection{First: sink.first, Vertices: sink.Vertices(), Rows: sink.rows}
	if g.File == nil {
		return found, err
	}
	if g.layout != nil && g.layout.delimiter != 0 {
		g.Describe("decimal mark", g.layout.decimal.Name(), "--decimal")
	}
	g.DescribeText()
	found.Facts, found.Columns = g.Facts(), g.columnRoles()
	return found, err
}

// inspector is the sink of Inspect.
type inspector struct {
	*graph.Numbering
	first        []model.Edge
	wanted, rows int
}

func (s *inspector) Edge(e model.Edge) error {
	s.rows++
	if len(s.first) < s.wanted {
		e.U, e.V = strings.Clone(e.U), strings.Clone(e.V)
		s.first = append(s.first, e)
	}
	if err := s.Vertex(e.U); err != nil {
		return err
	}
	return s.Vertex(e.V)
}

// columnRoles lists the columns of a table, or those of the first row of a list.
func (g *graphFile) columnRoles() (roles []tables.Role) {
	l := g.layout
	if l == nil {
		l = positionalLayout(0, g.listCells, &g.Options)
	}
	columns := len(l.names)
	if !l.named && (g.layout == nil || g.listCells > 0) {
		columns = g.listCells
	}
	names := slices.Clone(positionalNames)
	if l.slopeIsEnd {
		names[3] = "end-weight"
	}
	for i := range columns {
		role := tables.Role{Column: i + 1, Role: tables.Ignored}
		if l.named {
			role.Name = l.names[i]
		}
		if at := slices.Index([]int{l.source, l.target, l.weight, l.slope}, i); at >= 0 {
			role.Role, role.Flag = names[at], "--"+names[at]
		}
		roles = append(roles, role)
	}
	return roles
}
