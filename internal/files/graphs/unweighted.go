package graphs

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/kinetic-mst/kmst/internal/files/doubts"
	"github.com/kinetic-mst/kmst/internal/files/pattern"
	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// spareColumns names the columns without a role whose cell starts with a word that might be a
// weight. A nameless first column is a data frame's row number, and an id is no weight either.
func (l *layout) spareColumns(cells []string, mightWeigh func(word string) bool) (names []string) {
	if !l.refusesSpareNumbers {
		return nil
	}
	for i, name := range l.names[:l.minCells] {
		if i < l.firstData || i == l.source || i == l.target || i == l.slope || i == 0 && name == "" {
			continue
		}
		if first, _, _ := strings.Cut(strings.TrimSpace(cells[i]), " "); mightWeigh(first) && !tables.IsIDName(name) {
			names = append(names, name)
		}
	}
	return names
}

// checkUnweighted refuses to give weight 1 to a row that may hold its weight under an unusual name.
func (l *layout) checkUnweighted(cells []string) error {
	names := l.spareColumns(cells, text.LooksNumeric)
	if names == nil {
		return nil
	}
	const cause = "no column has a usual name for the weight"
	isTime := func(name string) bool { return text.IsDigits(name) || tables.KindOf(name) == tables.Date }
	switch {
	case slices.Equal(names, l.spareColumns(cells, tables.IsInstant)):
		return fmt.Errorf("%s, and %s looks like Unix times; %s, or give --weight none for one graph of all the rows", cause, text.QuoteAll(names), doubts.AdviceRun)
	case len(names) > 1 && isTime(names[0]) && isTime(names[len(names)-1]):
		return fmt.Errorf("%s; choose one of %s with --weight, or read them all as times with kmst series", cause, text.QuoteAll(names))
	}
	return fmt.Errorf("%s; choose one with --weight (there are numbers in %s)", cause, text.QuoteAll(names))
}

// measure matches the start of 1:30, 5km, 1h30m, ¥5 or PT5M.
var measure = pattern.New(`^(?:\p{Sc}|PT?)?\d[\d.,]*(?::\d\d|[\pL\p{Sc}°])|^\p{Sc}\d`)

// isMeasure reports whether a word is an amount with a unit. Its first letter rules out most
// words without the slower regular expression.
func isMeasure(word string) bool {
	first, _ := utf8.DecodeRuneInString(word)
	return (first == 'P' || !unicode.IsLetter(first)) && measure().MatchString(word)
}

// warnOfMeasures warns, once, of amounts that no flag would make weights. They are no error,
// since they may as well be labels.
func (g *graphFile) warnOfMeasures(cells []string, line int) {
	if g.warnedOfMeasures {
		return
	}
	if names := g.layout.spareColumns(cells, isMeasure); names != nil {
		g.warnedOfMeasures = true
		g.Warn(line, fmt.Sprintf("every edge weighs 1; to weigh them by %s, write plain numbers there and give --weight", text.QuoteAll(names)))
	}
}
