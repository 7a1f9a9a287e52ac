package formats

import (
	"io"
	"strings"
)

// rowSplitter cuts the rows of a stream at white space, or at the commas or semicolons that its first row has.
type rowSplitter struct{ records recordReader }

func newRowSplitter(firstRow string) rowSplitter {
	// With no more lines to take, a quoted cell cannot keep a conversation waiting.
	r := recordReader{lines: &lineReader{err: io.EOF}, delimiter: spaces}
	words := strings.Fields(firstRow)
	if len(words) == 0 || isVerb(words[0]) || isPercentComment(words[0]) || len(words) > 2 && !isPadded(words) {
		return rowSplitter{r}
	}
	if strings.Contains(firstRow, ";") {
		r.delimiter = ';'
	} else if strings.Contains(firstRow, ",") {
		r.delimiter = ','
	}
	return rowSplitter{r}
}

// split returns fields that are good until the next call.
func (s *rowSplitter) split(line string) (fields []field, err error) {
	r := &s.records
	if r.delimiter == spaces {
		r.fields, err = splitFields(r.fields, line)
		return r.fields, err
	}
	r.raw, r.fields = line, r.fields[:0]
	err = r.split()
	for _, cell := range trimEmpty(r.cells) {
		r.fields = append(r.fields, field{text: cell})
	}
	return r.fields, err
}
