package frames

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/files/times"
)

// labelledTime matches a name such as h08, t_1.5 or 8h.
var labelledTime = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(\pL[\pL_ .=-]*)?(\d[\d:.-]*?)( ?\pL+)?$`)
})

// splitLabel parts the name of a column into a time and the word around it, which is empty for a bare time.
func splitLabel(name string) (word, time string, ok bool) {
	if countNumbers([]string{name}) > 0 {
		return "", name, true
	}
	parts := labelledTime().FindStringSubmatch(name)
	if parts == nil || countNumbers(parts[2:3]) == 0 {
		return "", "", false
	}
	return parts[1] + parts[3], parts[2], true
}

// findWide reports whether columns are named by times, and if so gives them that role. Names that
// have a word around the time count if no name is a bare time, and two or more have the same word.
func (c *choice) findWide(l *layout, source, target int) bool {
	// The first two columns have no say in the word while they may be ends, called node1 and node2 for example.
	counts, best := map[string]int{}, ""
	for _, column := range c.spare(func(column int) bool { return column > 1 || source != tables.Absent && target != tables.Absent }) {
		word, _, ok := splitLabel(c.Names[column])
		if !ok {
			continue
		}
		counts[word]++
		if counts[""] > 0 {
			best = ""
		} else if counts[word] > max(1, counts[best]) {
			best = word
		}
	}
	if counts[best] == 0 {
		return false
	}
	for _, column := range c.spare(anyColumn) {
		if word, time, ok := splitLabel(c.Names[column]); ok && word == best {
			l.wide, l.wideTimes = append(l.wide, c.take("a time", column, nil)), append(l.wideTimes, time)
		}
	}
	l.wideWord = strings.Trim(best, "_ .=-")
	return true
}

// linkNames are the usual names, folded, of a column that names a whole link and not one of its ends.
var linkNames = []string{"link", "linkid", "edge", "edgeid", "arc", "pair", "id", "name"}

// headsWideTable reports whether a row in which [choice.findWide] has found times is a header. That is not
// plain, since vertices may be called a and b, and a row of data may end in two rising numbers.
func (c *choice) headsWideTable(l *layout, source, target int, vertexLike bool) bool {
	// An end that was chosen by its number says nothing about the row.
	isNamed := func(end int, flag string) bool {
		return end != tables.Absent && (flag == "" && !vertexLike || flag != "" && !text.IsDigits(flag))
	}
	isCost := func(cell string) bool { return text.LooksNumeric(cell) && !times.Looks(cell) }
	switch {
	case isNamed(source, c.opts.Source) || isNamed(target, c.opts.Target):
		return true
	case times.Looks(l.wideTimes[0]) && c.holds(isCost)(l.wide[0]):
		return true
	case slices.Contains(linkNames, tables.Fold(c.Names[0])):
		return true
	case c.opts.Source != "" && c.opts.Target != "" && source != tables.Absent && target != tables.Absent:
		return c.areNoVertices([]string{c.Names[source], c.Names[target]})
	}
	return len(l.wide) > 1 && c.areNoVertices(c.Names[:2])
}

// areNoVertices reports whether some cells are words that do not come up again in the rows below.
func (c *choice) areNoVertices(cells []string) bool {
	return len(c.below.Rows) > 0 && countNumbers(cells) == 0 && !c.below.Mentions(cells)
}
