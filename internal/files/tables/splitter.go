package tables

import "github.com/kinetic-mst/kmst/internal/files/text"

// LineSplitter cuts single lines into fields. Unlike Records it never takes a further
// line to finish a quoted cell, which would keep a conversation waiting.
type LineSplitter struct{ records Records }

// NewLineSplitter returns a splitter for a delimiter, which may be Spaces.
func NewLineSplitter(delimiter byte) LineSplitter {
	return LineSplitter{Records{Delimiter: delimiter}}
}

// Split returns the fields of a line, which are good until the next call.
func (s *LineSplitter) Split(line string) (fields []text.Field, err error) {
	r := &s.records
	if r.Delimiter == Spaces {
		r.fields, err = text.SplitFields(r.fields, line)
		return r.fields, err
	}
	r.Raw, r.fields = line, r.fields[:0]
	err = r.split()
	for _, cell := range TrimEmpty(r.Cells) {
		r.fields = append(r.fields, text.Field{Text: cell})
	}
	return r.fields, err
}
