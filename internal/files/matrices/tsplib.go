package matrices

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/pattern"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

const weightSection = "EDGE_WEIGHT_SECTION"

// TSPLIBMark matches the start of a TSPLIB file that lists its distances.
var TSPLIBMark = pattern.New(`^(?:\s*[A-Z_]+[ \t]*:.*\n)*\s*EDGE_WEIGHT_TYPE[ \t]*:[ \t]*EXPLICIT\b`)

// tsplibOrders are by the value of EDGE_WEIGHT_FORMAT.
var tsplibOrders = map[string]Order{
	"FULL_MATRIX":    {},
	"UPPER_ROW":      {Upper: true},
	"LOWER_COL":      {Upper: true},
	"LOWER_ROW":      {Lower: true},
	"UPPER_COL":      {Lower: true},
	"UPPER_DIAG_ROW": {Upper: true, Diagonal: true},
	"LOWER_DIAG_COL": {Upper: true, Diagonal: true},
	"LOWER_DIAG_ROW": {Lower: true, Diagonal: true},
	"UPPER_DIAG_COL": {Lower: true, Diagonal: true},
}

// tsplib reads the section of distances, and passes over the others.
type tsplib struct {
	file    *text.File
	size    text.Count
	format  string
	section string // the last keyword
	packed  *Packed
	fields  []text.Field
}

// ReadTSPLIB passes to the sink the distances that the rest of f lists.
func ReadTSPLIB(f *text.File, sink model.Sink) error {
	t := tsplib{file: f}
	for line := range f.All() {
		if err := t.readLine(strings.TrimSpace(line)); err != nil {
			return f.ErrorHere(err)
		}
	}
	switch {
	case f.Err() != nil:
		return f.Err()
	case t.packed == nil:
		return f.ErrorAt(0, errors.New("this TSPLIB file has no "+weightSection))
	}
	return t.packed.Finish(sink, true)
}

func (t *tsplib) readLine(line string) (err error) {
	keyword, value, _ := strings.Cut(line, ":")
	keyword = strings.TrimSpace(keyword)
	switch {
	case !text.HasFields(line):
		return nil
	case strings.Trim(keyword, "ABCDEFGHIJKLMNOPQRSTUVWXYZ_") == "" && !isEntry(keyword):
		t.section = keyword
		return t.readKeyword(keyword, strings.TrimSpace(value))
	case t.section == weightSection:
		t.fields, err = text.SplitFields(t.fields, line)
		if err != nil {
			return err
		}
		return t.packed.Add(t.fields)
	case !strings.HasSuffix(t.section, "_SECTION"):
		return fmt.Errorf("%s is neither a TSPLIB keyword nor in a section", text.Quote(line))
	}
	return nil
}

func (t *tsplib) readKeyword(keyword, value string) (err error) {
	switch keyword {
	case "DIMENSION":
		t.size, err = text.ParseCount(value, t.file.Lines.Number())
	case "EDGE_WEIGHT_FORMAT":
		t.format = value
	case weightSection:
		order, known := tsplibOrders[t.format]
		switch {
		case t.packed != nil:
			return errors.New("a second " + weightSection)
		case t.size.Line == 0:
			return errors.New("DIMENSION must come before the " + weightSection)
		case !known:
			return fmt.Errorf("EDGE_WEIGHT_FORMAT is %s, and must be one of %s", text.Quote(t.format), strings.Join(slices.Sorted(maps.Keys(tsplibOrders)), ", "))
		}
		t.packed = NewPacked(t.file, t.size, order)
	}
	return err
}
