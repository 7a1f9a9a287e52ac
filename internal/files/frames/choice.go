package frames

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/files/times"
)

// layout says which columns of a table hold what. No column has two roles.
type layout struct {
	labels []string // of all the columns: their names, or else their numbers
	named  bool
	// names is the object's id, or a link's two ends and perhaps its key. It is empty if the rows are only numbered.
	names []int
	// time is Absent in a wide table and in one of points. date is Absent unless it is apart from the time of day.
	time, date int
	values     []int  // the cost, or the coordinates
	axes       string // of the coordinates
	wide       []int  // the columns of a wide table's times
	// wideTimes are the times of those columns, without any word around them, and wideWord is that word.
	wideTimes []string
	wideWord  string

	// isNamedDespiteNumbers says that the row is a header although some of its cells are numbers.
	isNamedDespiteNumbers bool
	// ignoresTime says that a table of points has a column of times, which is not read.
	ignoresTime bool
	// notes tell of what was guessed.
	notes []string
}

// choice is a header whose columns are being given their roles. Its methods return
// [tables.Absent] for a column that they do not find, and keep the first error.
type choice struct {
	*tables.Header
	opts  *text.Options
	below tables.Sample
	named bool // otherwise the header is the columns' numbers

	roles map[int]string // the flag of each column that has a role
	err   error
}

func (c *choice) newLayout() *layout {
	return &layout{labels: c.Names, named: c.named, time: tables.Absent, date: tables.Absent}
}

func (c *choice) fail(format string, args ...any) {
	if c.err == nil {
		c.err = fmt.Errorf(format, args...)
	}
}

// missing fails for want of a column.
func (c *choice) missing(what, flag string) {
	c.fail("cannot tell which of the columns %s %s; choose with %s", text.QuoteAll(c.Names), what, flag)
}

// take gives a column the role of a flag.
func (c *choice) take(flag string, column int, err error) int {
	switch other, taken := c.roles[column]; {
	case err != nil:
		c.fail("%w", err)
		return tables.Absent
	case column == tables.Absent:
		return column
	case taken:
		c.fail("column %d is chosen for both %s and %s", column+1, other, flag)
	}
	if c.roles == nil {
		c.roles = map[int]string{}
	}
	c.roles[column] = flag
	c.SetAside(column, c.Names[column])
	return column
}

// chosen returns the column that a flag gives, by its number from 1 or by its name.
func (c *choice) chosen(flag, value string) int {
	value = strings.TrimSpace(value)
	number, _ := strconv.Atoi(value)
	switch {
	case value == text.NoColumn:
		return tables.Absent
	case !text.IsDigits(value):
	case number >= 1 && number <= len(c.Names):
		return c.take(flag, number-1, nil)
	case c.Matches(value) == nil:
		c.fail("%s: there is no column %s; the rows have %d", flag, value, len(c.Names))
	}
	if !c.named && value != "" {
		c.fail("%s: the file has no header, so give the column by its number, counting from 1", flag)
	}
	column, err := c.Choose(flag, value)
	return c.take(flag, column, err)
}

// orUsual returns a column if it is not absent, and otherwise the one with the best of the usual names.
func (c *choice) orUsual(column int, flag string, usual ...string) int {
	if column != tables.Absent {
		return column
	}
	column, err := c.Recognise(flag, usual)
	return c.take(flag, column, err)
}

// orOnly returns a column if it is not absent, and otherwise the one without a role that fits, if only one does.
func (c *choice) orOnly(column int, flag string, fits func(column int) bool) int {
	if column != tables.Absent {
		return column
	}
	if fitting := c.spare(fits); len(fitting) == 1 {
		return c.take(flag, fitting[0], nil)
	}
	return tables.Absent
}

// spare lists the named columns without a role that fit.
func (c *choice) spare(fits func(column int) bool) (columns []int) {
	for column, name := range c.Names {
		if _, taken := c.roles[column]; !taken && name != "" && fits(column) {
			columns = append(columns, column)
		}
	}
	return columns
}

func anyColumn(int) bool { return true }

// holds returns a test of whether most of the first cells of a column that are not empty pass a test.
func (c *choice) holds(test func(cell string) bool) func(column int) bool {
	return func(column int) bool {
		balance := 0
		for _, r := range c.below.Rows {
			switch {
			case column >= len(r.Cells) || r.Cells[column] == "":
			case test(r.Cells[column]):
				balance++
			default:
				balance--
			}
		}
		return balance > 0
	}
}

// endsIn returns a test of whether the folded name of a column has one of the endings.
func (c *choice) endsIn(endings ...string) func(column int) bool {
	return func(column int) bool {
		name := tables.Fold(c.Names[column])
		return slices.ContainsFunc(endings, func(ending string) bool { return strings.HasSuffix(name, ending) })
	}
}

// timeNames are the usual names of the column of times, folded, best first.
var timeNames = []string{
	"time", "timestamp", "datetime", "t", "ts", "date", "frame", "frameid", "timestep", "step", "tick", "epoch", "unixtime",
	"seconds", "second", "sec", "ms", "minute", "hour", "day", "week", "month", "year", "period",
}

// chosenTime applies --time, which may give a date and a time of day as two columns.
func (c *choice) chosenTime(l *layout) {
	value := c.opts.Time
	if date, clock, two := strings.Cut(value, ","); two && c.Matches(value) == nil {
		l.date, value = c.chosen("--time", date), clock
	}
	l.time = c.chosen("--time", value)
}

// usualTime looks for the times by name and then by content, unless they were chosen.
func (c *choice) usualTime(l *layout) {
	if c.opts.Time != "" || !c.named {
		return
	}
	l.time = c.orUsual(l.time, "--time", timeNames...)
	l.time = c.orOnly(l.time, "--time", c.holds(times.Looks))
	l.time = c.orOnly(l.time, "--time", c.endsIn("timestamp", "datetime"))
	if l.time == tables.Absent {
		return
	}
	isClock := func(cell string) bool { return times.Looks(cell) && !times.IsDate(cell) }
	if c.holds(isClock)(l.time) {
		l.date = c.orOnly(l.date, "--time", c.holds(times.IsDate))
	}
	// In a table with a date and an hour, either alone would make repeats of most rows.
	if others := c.spare(func(column int) bool { return slices.Contains(timeNames, tables.Fold(c.Names[column])) }); others != nil {
		l.notes = append(l.notes, fmt.Sprintf("the times are taken from %s and not from %s; --time chooses another column",
			text.Quote(c.Names[l.time]), text.Quote(c.Names[others[0]])))
	}
}
