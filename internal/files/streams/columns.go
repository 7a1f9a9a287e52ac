package streams

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/files/times"
	"github.com/kinetic-mst/kmst/internal/model"
)

// These are the words of [Options.Columns].
const (
	roleSource  = "source"
	roleTarget  = "target"
	roleWeight  = "weight"
	roleTime    = "time"
	roleIgnored = "-"
)

// columns is the layout of a table of timestamped edges. roles has source, target and time once
// each, and weight at most once.
type columns struct {
	roles     []string
	names     []string // nil without a header
	delimiter byte
	// clock is the column with the time of day that goes with a date, or Absent.
	clock int
}

// CheckColumns refuses a value that [Options.Columns] may not hold.
func CheckColumns(list string) error {
	counts := map[string]int{}
	for role := range strings.SplitSeq(list, ",") {
		counts[role]++
	}
	known := counts[roleSource] + counts[roleTarget] + counts[roleTime] + counts[roleWeight] + counts[roleIgnored]
	if list != "" && (counts[roleSource] != 1 || counts[roleTarget] != 1 || counts[roleTime] != 1 || counts[roleWeight] > 1 || known != strings.Count(list, ",")+1) {
		return fmt.Errorf("%s must list source, target, time and perhaps weight, in the order of the columns, with - for each other column", text.Quote(list))
	}
	return nil
}

func (c *columns) index(role string) int { return slices.Index(c.roles, role) }

// cut splits a line at a delimiter. White space does not part a date from its time of day.
func cut(line string, delimiter byte) []string {
	splitter := tables.NewLineSplitter(delimiter)
	fields, _ := splitter.Split(line) // the reader of the rows meets the error again
	if delimiter == tables.Spaces {
		fields = joinClock(fields)
	}
	return text.AppendTexts(nil, fields)
}

// joinClock makes one field of a date and the time of day that follows it.
func joinClock(fields []text.Field) []text.Field {
	for i := 1; i < len(fields); i++ {
		if strings.Contains(fields[i].Text, ":") && times.IsDate(fields[i-1].Text) && times.Looks(fields[i].Text) {
			fields[i-1].Text += " " + fields[i].Text
			return slices.Delete(fields, i, i+1)
		}
	}
	return fields
}

// isTime reports whether a cell could be read as a time.
func isTime(cell string) bool { return text.LooksNumeric(cell) || times.Looks(cell) }

// dialect returns the grammar of the rows.
func (c *columns) dialect(p rowParser) dialect {
	order := []int{c.index(roleSource), c.index(roleTarget)}
	if weight := c.index(roleWeight); weight != tables.Absent {
		order = append(order, weight)
	}
	order = append(order, c.index(roleTime))
	needed, picked := slices.Max(order)+1, make([]text.Field, len(order))
	parse := func(fields []text.Field, _ float64) (event, error) {
		if c.delimiter == tables.Spaces && len(fields) > len(c.roles) {
			fields = joinClock(fields)
		}
		switch {
		case len(fields) > len(c.roles):
			return event{}, text.WrongForm(len(fields), strings.Join(c.roles, " "))
		case len(fields) < needed:
			return event{}, invalidRow{text.WrongForm(len(fields), strings.Join(c.roles, " "))}
		}
		for i, column := range order {
			picked[i] = fields[column]
		}
		last := len(picked) - 1
		if c.clock != tables.Absent && c.clock < len(fields) {
			picked[last].Text += " " + fields[c.clock].Text
		}
		return p.event(model.OpAdd, picked[:last], picked[last:])
	}
	return dialect{parse: parse, timed: true, onlyInserts: true}
}

// listedColumns returns the layout that the user has listed, for a file with this first row. That row may be a header.
func listedColumns(list, firstRow string) *columns {
	c := &columns{roles: strings.Split(list, ","), delimiter: tables.Spaces, clock: tables.Absent}
	for _, delimiter := range []byte(tables.Delimiters) {
		if cells := cut(firstRow, delimiter); len(cells) >= len(c.roles) {
			c.delimiter = delimiter
			if !slices.ContainsFunc(cells, isTime) {
				c.names = cells
			}
			c.roles = append(c.roles, slices.Repeat([]string{roleIgnored}, len(cells)-len(c.roles))...)
			break
		}
	}
	return c
}

// datedColumns returns the layout of rows U V [W] DATE or DATE U V, or nil if the first row is neither.
func datedColumns(firstRow string) *columns {
	for _, delimiter := range []byte(tables.Delimiters) {
		cells := cut(firstRow, delimiter)
		c := &columns{delimiter: delimiter, clock: tables.Absent}
		switch last := len(cells) - 1; {
		case last < 2 || last > 3 || delimiter == tables.Spaces && isVerb(cells[0]):
			continue
		case last == 2 && times.IsDate(cells[2]):
			c.roles = []string{roleSource, roleTarget, roleTime}
		case last == 2 && times.IsDate(cells[0]) && !times.IsDate(cells[1]):
			c.roles = []string{roleTime, roleSource, roleTarget}
		case last == 3 && times.IsDate(cells[3]) && text.LooksNumeric(cells[2]):
			c.roles = []string{roleSource, roleTarget, roleWeight, roleTime}
		default:
			continue
		}
		return c
	}
	return nil
}
