package tables

import (
	"slices"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/text"
)

// CommentedHeader returns the names in a comment that could be the header of rows with so
// many cells, or nil. NumPy, SNAP and STRING write their headers behind a #. The names may
// follow a label such as "columns:", and need not have the delimiter of the rows.
func CommentedHeader(comment string, delimiter byte, cells int) []string {
	line := strings.TrimLeft(comment, "# ")
	if line == "" {
		return nil
	}
	if label, rest, found := strings.Cut(line, ": "); found && !strings.ContainsAny(label, Delimiters) {
		line = rest
	}
	for _, d := range []byte{delimiter, ',', Spaces} {
		splitter := NewLineSplitter(d)
		fields, err := splitter.Split(line)
		names := text.AppendTexts(nil, fields)
		padded := d == Spaces && IsPadded(names)
		if err == nil && len(names) == cells && !padded && !slices.ContainsFunc(names, text.LooksNumeric) {
			return names
		}
	}
	return nil
}
