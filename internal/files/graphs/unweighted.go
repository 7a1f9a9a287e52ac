package graphs

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/kinetic-mst/kmst/internal/files/text"
)

// spareColumns names the columns without a role whose cell starts with a word that might be a
// weight. A nameless first column is a data frame's row number.
func (l *layout) spareColumns(cells []string, mightWeigh func(word string) bool) (names []string) {
	if !l.refusesSpareNumbers {
		return nil
	}
	for i, name := range l.names[:l.minCells] {
		if i < l.firstData || i == l.source || i == l.target || i == l.slope || i == 0 && name == "" {
			continue
		}
		if first, _, _ := strings.Cut(strings.TrimSpace(cells[i]), " "); mightWeigh(first) {
			names = append(names, name)
		}
	}
	return names
}

// checkUnweighted refuses to give weight 1 to a row that may hold its weight under an unusual name.
func (l *layout) checkUnweighted(cells []string) error {
	if names := l.spareColumns(cells, text.LooksNumeric); names != nil {
		return fmt.Errorf("no column has a usual name for the weight; choose one with --weight (there are numbers in %s)", text.QuoteAll(names))
	}
	return nil
}

// measure matches the start of 1:30, 5km, 1h30m, ¥5 or PT5M.
var measure = regexp.MustCompile(`^(?:\p{Sc}|PT?)?\d[\d.,]*(?::\d\d|[\pL\p{Sc}°])|^\p{Sc}\d`)

// isMeasure reports whether a word is an amount with a unit. Its first letter rules out most
// words without the slower regular expression.
func isMeasure(word string) bool {
	first, _ := utf8.DecodeRuneInString(word)
	return (first == 'P' || !unicode.IsLetter(first)) && measure.MatchString(word)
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
