package doubts

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// watchedPairs bounds the memory of a [Watch].
const watchedPairs = 4096

// Watch follows the rows of a table for signs that a column without a role matters. A sample
// would miss them, since a table in order of time repeats no pair until its second time.
type Watch struct {
	Roles
	header  []string
	proviso string
	// times are the ignored columns that look like times, and firstRow has those cells for each of the first pairs.
	times    []int
	firstRow map[[2]string][]string
	// reverse is the ignored column with the weight of the other direction, or Absent.
	reverse int
}

// NewWatch returns the watch for a table with a header and a first row, or nil if there is nothing to watch.
// The proviso ends the advice to use another command, for a file that the command cannot read as it is.
func NewWatch(header []string, roles Roles, first tables.Row, proviso string) *Watch {
	w := &Watch{Roles: roles, header: header, proviso: proviso, firstRow: map[[2]string][]string{}, reverse: tables.Absent}
	for i, name := range header {
		switch folded := tables.Fold(name); {
		case i == roles.Source || i == roles.Target || i == roles.Weight || i == roles.Slope:
		case slices.Contains(tables.TimeNames, folded) || tables.KindOf(first.Cell(i)) == tables.Date:
			w.times = append(w.times, i)
		case roles.Weight != tables.Absent && folded == "reverse"+tables.Fold(header[roles.Weight]):
			w.reverse = i
		}
	}
	if w.times == nil && w.reverse == tables.Absent {
		return nil
	}
	return w
}

// See takes a full row and the weight that was read from it. It returns a doubt or "". After a doubt, the watch has done its work.
func (w *Watch) See(cells []string, weight float64) string {
	if w.reverse != tables.Absent && weight < 0 {
		return fmt.Sprintf("beside %s, a negative weight means that a road is closed in one direction, as in pgRouting, but it is read as a very light edge; "+
			"put the other direction's cost in its place", text.Quote(w.header[w.reverse]))
	}
	if w.times == nil {
		return ""
	}
	u, v := cells[w.Source], cells[w.Target]
	first, seen := w.firstRow[[2]string{u, v}]
	if !seen {
		w.remember(u, v, cells)
		return ""
	}
	for i, column := range w.times {
		if cells[column] != first[i] {
			return fmt.Sprintf("%s and %s come again with another value in %s, but that column is ignored and all the rows make one graph; %s",
				text.Quote(u), text.Quote(v), text.Quote(w.header[column]), w.advice(column)+w.proviso)
		}
	}
	return ""
}

func (w *Watch) remember(u, v string, cells []string) {
	if len(w.firstRow) == watchedPairs {
		return
	}
	times := make([]string, len(w.times))
	for i, column := range w.times {
		times[i] = strings.Clone(cells[column])
	}
	w.firstRow[[2]string{strings.Clone(u), strings.Clone(v)}] = times
}

// advice names the command that would take a column for the time.
func (w *Watch) advice(time int) string {
	if w.Weight == tables.Absent {
		return "for edges that come over time, " + AdviceRun
	}
	if len(w.times) > 1 {
		return "for costs that change over time, choose the column of times with --time and read it with kmst series"
	}
	flags := "--time " + shellWord(w.header[time])
	if !slices.Contains(tables.WeightNames, tables.Fold(w.header[w.Weight])) {
		flags += " --weight " + shellWord(w.header[w.Weight])
	}
	if !tables.NewHeader([]string{w.header[w.Source], w.header[w.Target]}).UsualEnds().Complete() {
		flags += fmt.Sprintf(" --source %s --target %s", shellWord(w.header[w.Source]), shellWord(w.header[w.Target]))
	}
	return "for costs that change over time, read it with kmst series " + flags
}
