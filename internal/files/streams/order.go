package streams

import (
	"errors"
	"fmt"
	"slices"

	"github.com/kinetic-mst/kmst/internal/files/doubts"
	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

// firstRows returns the cells of a stream's first rows, which in a pipe is only the very first.
func firstRows(f *text.File, firstRow string, whole bool) (rows []tables.Row) {
	const most = 64
	lines := []string{firstRow}
	if whole {
		ahead := f.Lines.Preview()
		lines = nil
		for line := range ahead.UpToFault() {
			if len(lines) < most && text.HasFields(line) {
				lines = append(lines, line)
			}
		}
	}
	delimiter := rowDelimiter(firstRow)
	for _, line := range lines {
		if cells := cut(line, delimiter); len(cells) > 0 {
			rows = append(rows, tables.Row{Cells: cells})
		}
	}
	return rows
}

// checkOrder judges the format that was found or named, by where the rows have their times. It refuses
// rows whose order no format has, and raises a doubt where the format is only unlikely.
func checkOrder(f *text.File, firstRow, format string, opts *Options) error {
	cells := cut(firstRow, rowDelimiter(firstRow))
	if len(cells) < 4 || isVerb(cells[0]) || text.IsPercentComment(cells[0]) || opts.Format != "" && opts.Format != streamSNAP {
		return nil
	}
	rows := firstRows(f, firstRow, opts.Whole)
	first, second, third, last := tables.NewColumn(rows, 0), tables.NewColumn(rows, 1), tables.NewColumn(rows, 2), tables.NewColumn(rows, 3)
	weighted := len(cells) == 4 && last.All(tables.Whole, tables.Fraction)
	advice := func(time int, roles ...string) string {
		if weighted {
			roles = append(roles, roleWeight)
		} else if slices.ContainsFunc(cells[3:], text.LooksNumeric) {
			return fmt.Sprintf("the times seem to be in column %d; name the order of the columns with --ops-columns", time)
		}
		return fmt.Sprintf("the times seem to be in column %d, an order of columns that must be named; give %s", time, columnsFlag(roles))
	}
	timeFirst, timeThird := advice(1, roleTime, roleSource, roleTarget), advice(3, roleSource, roleTarget, roleTime)
	var fault string
	switch sampled := len(rows) > 2; {
	case second.HoldsInstants() || last.HoldsInstants():
	case third.HoldsInstants() && !first.HoldsInstants():
		fault = timeThird
	case first.HoldsInstants() && (format != streamSocioPatterns || weighted):
		fault = timeFirst
	case format == streamDPKruskal && sampled && weighted && !couldBeRequests(rows, last):
		fault = "these rows start like DP_Kruskal requests, but do not go on so; if they are U V W TIME, give --ops-format snap"
	case format != streamSNAP || !sampled || last.Rises() || opts.Text.Trust:
	case third.Rises():
		f.Warn(f.Lines.Number()+1, timeThird)
	case first.Rises() && second.Overlap(third) > first.Overlap(second):
		f.Warn(f.Lines.Number()+1, timeFirst)
	}
	if fault == "" || opts.Format != "" && opts.Text.Trust {
		return nil
	}
	if opts.Format != "" {
		f.Warn(f.Lines.Number()+1, fault)
		return nil
	}
	return f.ErrorNext(errors.New(fault))
}

// couldBeRequests reports whether rows of four numbers are DP_Kruskal requests, perhaps with a bad line,
// and not timestamped edges whose first vertex happens to be 1, 2 or 3.
func couldBeRequests(rows []tables.Row, last *tables.Column) bool {
	others, strays := 0, 0
	inserted := map[[2]string]bool{}
	for _, r := range rows {
		pair := [2]string{min(r.Cells[1], r.Cells[2]), max(r.Cells[1], r.Cells[2])}
		switch {
		case !isRequest(r.Cells):
			others++
		case r.Cells[0] == "3" && !inserted[pair]:
			strays++
		}
		inserted[pair] = true
	}
	sorted := slices.IsSorted(last.Numbers()) && last.Distinct() > 2
	return others+strays == 0 || !sorted && (others < 2 || 5*others < len(rows))
}

// judgeNames raises the doubts about the names in the first rows of a file that can be read ahead.
func judgeNames(f *text.File, delimiter byte, source, target int, opts *Options) {
	if !opts.Whole || f.Options.Trust {
		return
	}
	rows, _ := tables.TakeRows(f.Lines.Preview(), delimiter, doubts.SampleRows) // without rows there is nothing to doubt
	rows.Rows = slices.DeleteFunc(rows.Rows, func(r tables.Row) bool {
		return doubts.CheckNames(model.Name{U: r.Cell(source), V: r.Cell(target)}, &f.Options) != nil
	})
	for _, doubt := range doubts.Names(rows, source, target, f.Options.NumericNames) {
		f.Warn(doubt.Line, doubt.Message)
	}
}
