package streams

import (
	"errors"
	"io"
	"slices"

	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

// Inspection says how a file of operations was read, as far as it could be.
type Inspection struct {
	// Facts start with the format.
	Facts []text.Fact
	// Columns is empty unless the file is a table.
	Columns []tables.Role
	// First holds the first operations, in kmst's own form.
	First []string
	// Operations counts them all.
	Operations int
}

// Inspect reads all the operations of a file without applying any, and keeps up to so many
// of the first. After a failure, it returns what had been understood by then.
func Inspect(r io.Reader, file string, opts Options, wanted int) (found Inspection, err error) {
	f := text.OpenLive(r, file, opts.Text)
	ops, err := open(f, opts)
	if s, ok := ops.(*Stream); ok && s.columns != nil {
		found.Columns = s.columns.describe()
	}
	for err == nil {
		var op model.Op
		op, _, err = ops.Next()
		if err != nil {
			break
		}
		found.Operations++
		if len(found.First) < wanted {
			found.First = append(found.First, spellOp(op))
		}
	}
	f.DescribeText()
	found.Facts = f.Facts()
	if !errors.Is(err, io.EOF) {
		return found, err
	}
	if s, ok := ops.(*Stream); ok {
		s.Report()
	}
	return found, nil
}

func (c *columns) describe() (roles []tables.Role) {
	for i, role := range c.roles {
		described := tables.Role{Column: i + 1, Name: tables.Row{Cells: c.names}.Cell(i), Role: role, Flag: "--ops-columns"}
		if i == c.clock {
			described.Role = "time of day"
		} else if role == roleIgnored {
			described.Role, described.Flag = tables.Ignored, ""
		}
		roles = append(roles, described)
	}
	return roles
}

// spellOp writes an operation as a user would type it.
func spellOp(op model.Op) string {
	v := verbs[slices.IndexFunc(verbs[:], func(v verb) bool { return v.kind == op.Kind })]
	line := []byte(v.word)
	for _, name := range []string{op.U, op.V}[:v.names] {
		line = text.AppendName(append(line, ' '), name)
	}
	numbers := []float64{op.W, op.Slope}[:v.maxNumbers]
	if op.Kind == model.OpAdvance {
		numbers[0] = op.T
	} else if op.Slope == 0 {
		numbers = numbers[:v.minNumbers]
	}
	for _, x := range numbers {
		line = text.AppendShortest(append(line, ' '), x)
	}
	if op.Key != "" {
		line = text.AppendName(append(line, " "+text.KeyPrefix...), op.Key)
	}
	return string(line)
}
