package probes

import (
	"bytes"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

// JournalHeader is the first line of a journal of probes. It keeps any other file
// from being appended to, or removed, as one.
const JournalHeader = "# kmst probes, version 1\n"

// Saved is a line of a journal: `edge U V [KEY] W` or `point NAME X Y [Z]`.
type Saved struct {
	// Name has only U for a point.
	Name  model.Name
	Value []float64
	Line  int
}

// AppendSaved appends a line that reads back exactly.
func AppendSaved(dst []byte, name model.Name, value []float64) []byte {
	kind := "edge"
	if name.V == "" {
		kind = "point"
	}
	dst = append(dst, kind...)
	for _, word := range tables.TrimEmpty([]string{name.U, name.V, name.Key}) {
		dst = text.AppendName(append(dst, ' '), word)
	}
	for _, x := range value {
		dst = strconv.AppendFloat(append(dst, ' '), x, 'g', -1, 64)
	}
	return append(dst, '\n')
}

// ReadJournal returns the answers in text, and how many of its bytes are whole
// lines. The rest was cut short, perhaps within a number, and is not read.
func ReadJournal(content []byte, file string) (answers []Saved, whole int, err error) {
	whole = bytes.LastIndexByte(content, '\n') + 1
	// After a crash a file may have its new length, and zeros for its new bytes.
	if whole == 0 && strings.HasPrefix(JournalHeader, string(bytes.TrimRight(content, "\x00"))) {
		return nil, 0, nil
	}
	in := text.OpenUTF8(bytes.NewReader(content[:whole]), file)
	first, _ := in.Next() // empty after a fault
	if first+"\n" != JournalHeader {
		return nil, 0, in.ErrorAt(1, errors.New("this is not a journal of probes; name another file with --journal"))
	}
	for line := range in.All() {
		if !text.HasFields(line) {
			continue
		}
		saved, err := parseSaved(line)
		if err != nil {
			return nil, 0, in.ErrorHere(err)
		}
		saved.Line = in.Lines.Number()
		answers = append(answers, saved)
	}
	return answers, whole, in.Err()
}

func parseSaved(line string) (s Saved, err error) {
	fields, err := text.SplitFields(nil, line)
	if err != nil {
		return s, err
	}
	words := text.AppendTexts(nil, fields)
	switch n := len(words); {
	case n != 4 && n != 5 || words[0] != "edge" && words[0] != "point" || slices.Contains(words, ""):
		return s, errors.New("the form is: edge U V [KEY] W, or point NAME X Y [Z]")
	case words[0] == "point":
		s.Name, fields = model.Name{U: words[1]}, fields[2:]
	case n == 4:
		s.Name, fields = model.Name{U: words[1], V: words[2]}, fields[3:]
	default:
		s.Name, fields = model.Name{U: words[1], V: words[2], Key: words[3]}, fields[4:]
	}
	s.Value, err = text.ParseNumbers(fields)
	return s, err
}
