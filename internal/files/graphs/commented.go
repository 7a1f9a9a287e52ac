package graphs

import (
	"slices"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// findCommentedHeader looks for a header in the last comment above the rows. A comment that
// only describes the usual order of the columns is left alone, and so is prose.
func findCommentedHeader(comment string, start text.Lines, samples []sample, opts *text.Options) (table, bool) {
	if choosesByNumber(opts) || opts.Format == formatEdgeList && !choosesColumns(opts) {
		return table{}, false
	}
	for _, s := range samples {
		if s.Rows[0].Width < 2 || s.KeepsOtherDelimiter() {
			continue
		}
		for _, cells := range []int{s.Rows[0].Width, len(s.Rows[0].Cells)} {
			names := tables.CommentedHeader(s.lastComment(comment, start), s.Delimiter, cells)
			if names != nil && s.needsHeader(names, opts) {
				return table{delimiter: s.Delimiter, named: true, comment: names}, true
			}
		}
	}
	return table{}, false
}

// lastComment looks for a later comment than the given one, which a row of empty cells may have hidden.
func (s sample) lastComment(comment string, start text.Lines) string {
	for line := range start.UpToFault() {
		if start.Number() >= s.Rows[0].Line {
			break
		}
		if text.MayBeHeader(line) {
			comment = text.TrimIndent(line)
		}
	}
	return comment
}

// needsHeader reports whether the names fit the rows, and reading those by position would go against them.
func (s sample) needsHeader(names []string, opts *text.Options) bool {
	h, first := tables.NewHeader(names), s.Rows[0]
	ends := h.UsualEnds()
	if choosesColumns(opts) {
		return !s.hasUnusualHeader(opts)
	}
	if !ends.Complete() {
		return false
	}
	source, target := h.Index(ends.Source), h.Index(ends.Target)
	weight := tables.Absent
	if i := slices.IndexFunc(weightNames, h.Has); i >= 0 {
		weight = h.Index(weightNames[i])
	}
	isWord := func(column int) bool { return tables.NewColumn(s.Rows, column).Mostly(tables.Word) }
	switch {
	case isWord(source) != isWord(target), weight != tables.Absent && isWord(weight):
		return false
	case source+target == 1:
		usualThird := len(names) > 2 && slices.Contains(weightNames, tables.Fold(names[2]))
		// A last column such as "cost" may well be the second of two costs, so it leaves the rows an edge list.
		return !tables.IsEdge(first.Cells) || weight == 3 && !usualThird && slices.Contains([]string{"weight", "w"}, tables.Fold(names[3]))
	}
	return weight != tables.Absent || !ends.VertexLike && (target == source+1 || s.Delimiter != tables.Spaces)
}

// startsWithEnds reports whether the first row, or the comment above it, starts with the usual names
// of the two ends. However many columns of numbers follow, the file is then a table of edges.
func (g *graphFile) startsWithEnds(start text.Lines) bool {
	first, _ := start.Peek() // a fault is met again by the reader
	endsOf := func(line string) tables.Ends {
		names := strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(tables.Delimiters+`#"`, r) })
		return tables.NewHeader(names[:min(2, len(names))]).UsualEnds()
	}
	row, comment := endsOf(first), endsOf(g.LastComment)
	cornered := first != "" && strings.IndexByte(tables.Delimiters, first[0]) >= 0
	// A matrix may well have labels such as a and b. STRING's tables have node1 and node2 behind a #.
	return row.Complete() && !row.VertexLike && !cornered || comment.Complete() && (!comment.VertexLike || comment.Source == "node1")
}
