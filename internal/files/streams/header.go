package streams

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/files/times"
)

// findColumns returns the layout of a table of timestamped edges, and passes over its titles
// and its header. It returns nil for any other input, and then has read nothing. In a pipe, it
// looks no further than the first row that is data.
func findColumns(f *text.File, firstRow string, opts *Options) *columns {
	if opts.Columns != "" {
		c := listedColumns(opts.Columns, firstRow)
		if c.names != nil {
			f.Next()
		}
		return c
	}
	if opts.Format != "" {
		return nil
	}
	if opts.Whole {
		if c := findHeader(f); c != nil {
			return c
		}
	} else if names, delimiter := cutHeader(firstRow); slices.ContainsFunc(tables.TimeNames, tables.NewHeader(names).Has) {
		f.Next()
		headerLine := f.Lines.Number()
		row, _ := f.FirstRow() // a fault is met again by the reader of the rows
		first := cut(row, delimiter)
		c := namedColumns(names, first, delimiter)
		c.warnOfIgnored(f, headerLine, first)
		return c
	}
	if c := commentedColumns(f, firstRow); c != nil {
		return c
	}
	return datedColumns(firstRow)
}

// cutHeader returns the names in a line that names both ends, and its delimiter. It returns nil for any other line.
func cutHeader(line string) ([]string, byte) {
	for _, delimiter := range []byte(tables.Delimiters) {
		if names := cut(line, delimiter); namesEnds(names) {
			return names, delimiter
		}
	}
	return nil, 0
}

func namesEnds(names []string) bool {
	return len(names) > 2 && tables.NewHeader(names).UsualEnds().Complete() && !slices.ContainsFunc(names, isTime) && (!isVerb(names[0]) || names[0] == roleWeight)
}

// findHeader looks for a header below any titles, in a file that can be read ahead.
func findHeader(f *text.File) *columns {
	var titles []tables.Row
	ahead := f.Lines.Preview()
	for line := range ahead.UpToFault() {
		if !text.HasFields(line) {
			continue
		}
		names, delimiter := cutHeader(line)
		if names == nil {
			cells := streamCells(line)
			if len(titles) == tables.MaxTitles || len(cells) > 0 && !isNote(cells) {
				return nil
			}
			titles = append(titles, tables.Row{Raw: line, Cells: cells, Line: ahead.Number()})
			continue
		}
		headerLine := ahead.Number()
		rows, _ := tables.TakeSample(ahead, delimiter)
		var first []string
		if len(rows.Rows) > 0 {
			first = cut(rows.Rows[0].Raw, delimiter)
		}
		c := namedColumns(names, first, delimiter)
		if c.index(roleTime) == tables.Absent {
			return nil
		}
		passRows(f, titles)
		for f.Lines.Number() < headerLine {
			f.Next()
		}
		c.warnOfIgnored(f, headerLine, first)
		return c
	}
	return nil
}

// isNote reports whether a row above a header can be a title or a note, and so belongs to no format of stream.
func isNote(cells []string) bool {
	dated := len(cells) > 2 && slices.ContainsFunc(cells, tables.IsInstant)
	return isTitle(cells, "") && !dated && !text.LooksNumeric(cells[0]) && !text.IsPercentComment(cells[0])
}

// commentedColumns returns the layout that the last comment above the first row names, or nil.
func commentedColumns(f *text.File, firstRow string) *columns {
	for _, delimiter := range []byte(tables.Delimiters) {
		first := cut(firstRow, delimiter)
		names := tables.CommentedHeader(f.LastComment, delimiter, len(first))
		if !namesEnds(names) || isVerb(first[0]) {
			continue
		}
		if c := namedColumns(names, first, delimiter); c.index(roleTime) != tables.Absent && isTime(first[c.index(roleTime)]) {
			c.warnOfIgnored(f, f.Lines.Number()+1, first)
			return c
		}
	}
	return nil
}

// namedColumns gives roles to the columns of a header that names both ends. The result has
// no time if neither a name nor the first row shows one.
func namedColumns(names, first []string, delimiter byte) *columns {
	c := &columns{roles: slices.Repeat([]string{roleIgnored}, len(names)), names: names, delimiter: delimiter, clock: tables.Absent}
	h, row := tables.NewHeader(names), tables.Row{Cells: first}
	free := func(usual ...string) int {
		for _, name := range usual {
			if i := h.Index(name); i != tables.Absent && c.roles[i] == roleIgnored {
				return i
			}
		}
		return tables.Absent
	}
	assign := func(column int, role string) {
		if column != tables.Absent {
			c.roles[column] = role
		}
	}
	ends := h.UsualEnds()
	assign(free(ends.Source), roleSource)
	assign(free(ends.Target), roleTarget)
	assign(free(tables.WeightNames...), roleWeight)

	// A date or a Unix time outranks a name, since a column called time may be a cost.
	time := free(tables.TimeNames...)
	for i := range names {
		if c.roles[i] == roleIgnored && !tables.IsInstant(row.Cell(time)) && tables.IsInstant(row.Cell(i)) && !tables.IsIDName(names[i]) {
			time = i
		}
	}
	assign(time, roleTime)
	if clock := free("time"); times.IsDate(row.Cell(time)) && times.Looks(row.Cell(clock)) && !times.IsDate(row.Cell(clock)) {
		c.clock = clock
	}
	// As in SNAP's order, a number between the ends and the time is the weight, whatever its name.
	if slices.Equal(c.roles, []string{roleSource, roleTarget, roleIgnored, roleTime}) && text.LooksNumeric(row.Cell(2)) && !changesMeaning(names[2]) && !tables.IsIDName(names[2]) {
		c.roles[2] = roleWeight
	}
	return c
}

// changesMeaning reports whether a column's name suggests that its row is more than one edge seen at one time.
func changesMeaning(name string) bool {
	folded := tables.Fold(name)
	return slices.Contains([]string{"action", "op", "operation", "event", "end", "endtime", "enddate", "until", "slope"}, folded) ||
		folded != "time" && slices.Contains(tables.TimeNames, folded)
}

// warnOfIgnored raises a doubt about the first column without a role that may matter.
func (c *columns) warnOfIgnored(f *text.File, line int, first []string) {
	if f.Options.Trust {
		return
	}
	unweighted := c.index(roleWeight) == tables.Absent && f.Options.RandomWeights == nil
	var numeric []int
	for i, name := range c.names {
		switch {
		case c.roles[i] != roleIgnored || i == c.clock || name == "" || tables.IsIDName(name):
		case changesMeaning(name):
			f.Warn(line, fmt.Sprintf("the column %s is ignored, and each row adds an edge at the time in %s", text.Quote(name), text.Quote(c.names[c.index(roleTime)])))
			return
		case unweighted && i < len(first) && text.LooksNumeric(first[i]):
			numeric = append(numeric, i)
		}
	}
	if numeric == nil {
		return
	}
	advice := "name the column of the weights with --ops-columns"
	if len(numeric) == 1 {
		roles := slices.Clone(c.roles)
		roles[numeric[0]] = roleWeight
		advice = "to weigh them by it, give " + columnsFlag(roles)
	}
	f.Warn(line, fmt.Sprintf("every edge weighs 1, though %s holds numbers; %s", text.Quote(c.names[numeric[0]]), advice))
}

// columnsFlag spells the flag that gives the columns their roles.
func columnsFlag(roles []string) string { return "--ops-columns " + strings.Join(roles, ",") }
