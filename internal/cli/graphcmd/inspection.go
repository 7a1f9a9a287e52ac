package graphcmd

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/cli/printing"
	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

const (
	kindGraph  = "graph"
	kindStream = "operations"
)

// inspection is what kmst inspect prints. A graph has no operations, and a stream has no edges, vertices or rows.
type inspection struct {
	Type           string          `json:"type"`
	File           string          `json:"file"`
	Kind           string          `json:"kind"`
	Format         string          `json:"format"`
	Facts          []text.Fact     `json:"facts,omitempty"`
	Columns        []tables.Role   `json:"columns,omitempty"`
	Edges          []inspectedEdge `json:"first_edges,omitempty"`
	Operations     []string        `json:"first_operations,omitempty"`
	Vertices       int             `json:"vertices,omitempty"`
	Rows           int             `json:"rows,omitempty"`
	OperationCount int             `json:"operations,omitempty"`
	Warnings       []string        `json:"warnings"`
	Error          string          `json:"error,omitempty"`
}

type inspectedEdge struct {
	Source string  `json:"source"`
	Target string  `json:"target"`
	Weight float64 `json:"weight"`
	Slope  float64 `json:"slope"`
}

func (n *inspection) warn(message string) { n.Warnings = append(n.Warnings, message) }

// end completes the inspection of a reading that has ended, perhaps in failure.
func (n *inspection) end(failure error) *inspection {
	n.Type, n.Warnings = "inspection", append([]string{}, n.Warnings...)
	if i := slices.IndexFunc(n.Facts, func(f text.Fact) bool { return f.Name == "format" }); i >= 0 {
		format := n.Facts[i]
		n.Format, n.Facts = format.Value, slices.Insert(slices.Delete(n.Facts, i, i+1), 0, format)
	}
	if failure != nil {
		n.Error = failure.Error()
	}
	return n
}

func (n *inspection) print(out io.Writer, asJSON bool) error {
	if !asJSON {
		return console.WriteOutput(out, n.text())
	}
	line, err := json.Marshal(n)
	if err != nil {
		return err
	}
	return console.WriteOutput(out, append(line, '\n'))
}

func (n *inspection) text() (page []byte) {
	counts := "a graph of " + printing.Counted(n.Vertices, "vertex", "vertices") + ", from " + printing.Counted(n.Rows, "row", "rows") + " of edges"
	if n.Kind == kindStream {
		counts = printing.Counted(n.OperationCount, "operation", "operations")
	}
	if n.Error != "" {
		counts = "cannot be read; this is what was understood before the error"
	}
	page = fmt.Appendf(page, "%s: %s\n", n.File, counts)
	section := func(heading []string, rows [][]string) {
		if len(rows) > 0 {
			page = append(page, '\n')
			for line := range bytes.Lines(printing.Table(slices.Insert(rows, 0, heading))) {
				page = append(append(page, bytes.TrimRight(line, " \n")...), '\n')
			}
		}
	}
	var facts, columns, edges, operations [][]string
	for _, f := range n.Facts {
		facts = append(facts, []string{f.Name, f.Value, f.Flag})
	}
	for _, c := range n.Columns {
		columns = append(columns, []string{strconv.Itoa(c.Column), shown(c.Name), c.Role, c.Flag})
	}
	for _, e := range n.Edges {
		edges = append(edges, []string{shown(e.Source), shown(e.Target), string(printing.AppendFloat(nil, e.Weight)), string(printing.AppendFloat(nil, e.Slope))})
	}
	for _, op := range n.Operations {
		operations = append(operations, []string{op})
	}
	section([]string{"READING", "FOUND", "CHANGE WITH"}, facts)
	section([]string{"COLUMN", "NAME", "ROLE", "CHANGE WITH"}, columns)
	section([]string{"SOURCE", "TARGET", "WEIGHT", "SLOPE"}, edges)
	section([]string{"FIRST OPERATIONS"}, operations)
	if len(n.Warnings) > 0 {
		page = append(page, '\n')
	}
	for _, warning := range n.Warnings {
		page = fmt.Appendf(page, "warning: %s\n", warning)
	}
	return page
}

// shown returns a name as it is typed, so that its spaces and control characters can be seen.
func shown(name string) string {
	if name == "" {
		return "-"
	}
	return string(text.AppendName(nil, name))
}
