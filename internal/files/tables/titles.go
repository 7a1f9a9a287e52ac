package tables

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/kinetic-mst/kmst/internal/files/text"
)

// MaxTitles is the most rows of titles and notes that a table may have above it.
const MaxTitles = 10

// IsTitle reports whether row i is words that are no edge, nor likely to be a faulty one.
func (s Sample) IsTitle(i int) bool {
	r := s.Rows[i]
	words := strings.Fields(r.Raw)
	if !strings.ContainsFunc(r.Raw, unicode.IsLetter) || IsWeightedEdge(words) || i+1 == len(s.Rows) || s.Below(i+1).Mentions(words[:min(2, len(words))]) {
		return false
	}
	next := s.Rows[i+1]
	if s.Delimiter != Spaces {
		return len(r.Cells) == 1
	}
	apart := next.Line > r.Line+1
	return !IsEdge(r.Cells) && (apart || len(r.Cells) == 1 || len(r.Cells) != len(next.Cells) && !slices.ContainsFunc(r.Cells[min(2, len(r.Cells)):], text.LooksNumeric))
}

// SkipTitles passes over n records, with a warning for each.
func (r *Records) SkipTitles(f *text.File, n int, named bool) error {
	above := "the first row"
	if named {
		above = "the header"
	}
	for range n {
		if err := r.Next(); err != nil {
			return err
		}
		if !IsSeparatorLine(r.Raw) {
			f.Warn(r.Line, fmt.Sprintf("skipped %s above %s", text.Quote(r.Raw), above))
		}
	}
	return nil
}

// IsSeparatorLine spots the line that tells Excel the delimiter.
func IsSeparatorLine(line string) bool {
	const prefix = "sep="
	return len(line) == len(prefix)+1 && strings.EqualFold(line[:len(prefix)], prefix)
}

// IsYear spots the number that ends many a title, and names many a column.
func IsYear(s string) bool { return len(s) == 4 && text.IsDigits(s) && s >= "1900" && s < "2200" }
