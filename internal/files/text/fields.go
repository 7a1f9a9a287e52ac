package text

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/kinetic-mst/kmst/internal/model"
)

// KeyPrefix starts the field that holds an edge's key. A quote may follow it.
const KeyPrefix = "key="

// ErrEmptyName is the fault of a row that lacks a vertex.
var ErrEmptyName = errors.New("empty vertex name")

// Field is one word of an operation or of an edge list.
type Field struct {
	Text   string
	Quoted bool // from its first byte, which key="a b" is not
}

// IsSpace reports whether c is white space within a line.
func IsSpace(c byte) bool { return c <= ' ' && (c == ' ' || c == '\t' || c == '\f' || c == '\v') }

func skipSpace(s string, i int) int {
	for i < len(s) && IsSpace(s[i]) {
		i++
	}
	return i
}

// skipVisible returns the index of the first space or control character from i on, or the length of s.
func skipVisible(s string, i int) int {
	for ; i+wordBytes <= len(s); i += wordBytes {
		if count := countVisible(fullWord(s[i:])); count < wordBytes {
			return i + count
		}
	}
	return i + countVisible(partialWord(s, i))
}

// TrimIndent returns s without the white space at its start.
func TrimIndent(s string) string { return s[skipSpace(s, 0):] }

// HasFields reports whether a line is more than blank or a comment.
func HasFields(line string) bool {
	i := skipSpace(line, 0)
	return i < len(line) && line[i] != '#'
}

// SplitFields returns the fields of line up to any comment, reusing buf.
func SplitFields(buf []Field, line string) ([]Field, error) {
	fields := buf[:0]
	for i := skipSpace(line, 0); i < len(line) && line[i] != '#'; i = skipSpace(line, i) {
		start := i
		quoted := line[i] == '"'
		if quoted || line[i] == KeyPrefix[0] && strings.HasPrefix(line[i:], KeyPrefix+`"`) {
			i += strings.IndexByte(line[i:], '"')
			text, size, err := unquote(line[i:])
			if err != nil {
				return fields, err
			}
			fields = append(fields, Field{line[start:i] + text, quoted})
			i += size
			continue
		}
		i = skipVisible(line, i)
		for i < len(line) && !IsSpace(line[i]) {
			i++
		}
		fields = append(fields, Field{Text: line[start:i]})
	}
	return fields, nil
}

// unquote reads the quoted name that s starts with, and returns its size in s.
func unquote(s string) (text string, size int, err error) {
	end := 1
	for ; end < len(s) && s[end] != '"'; end++ {
		if s[end] == '\\' {
			end++
		}
	}
	if end >= len(s) {
		return "", 0, fmt.Errorf("no closing quote in %s", Quote(s))
	}
	size = end + 1
	if size < len(s) && !IsSpace(s[size]) {
		return "", 0, fmt.Errorf("no space after the closing quote of %s", Quote(s[1:end]))
	}
	text, err = strconv.Unquote(s[:size])
	if err != nil || !utf8.ValidString(text) {
		return "", 0, fmt.Errorf(`bad escape in %s; write a backslash as \\`, Quote(s[1:end]))
	}
	return text, size, nil
}

// AppendTexts appends the text of each field to dst.
func AppendTexts(dst []string, fields []Field) []string {
	for _, f := range fields {
		dst = append(dst, f.Text)
	}
	return dst
}

// AppendName appends a vertex name or key as it is typed in an operation or an
// edge list: bare if it can be, and otherwise double-quoted, with whatever does
// not print escaped. Any name that is valid UTF-8 and not empty reads back the same.
func AppendName(dst []byte, name string) []byte {
	if canBeBare(name) {
		return append(dst, name...)
	}
	return strconv.AppendQuote(dst, name)
}

// canBeBare reports whether a name needs no quotes. Besides what would split it, this rules
// out what would make an edge list look like another format.
func canBeBare(name string) bool {
	if name == "" {
		return false
	}
	switch name[0] {
	case '#', '%', '<', '{', '[', '*', '~':
		return false
	}
	for _, r := range name {
		if r > ';' && r <= '~' || r > ',' && r < ';' {
			continue // letters and digits are spared the slower tests
		}
		if r == ' ' || r == '"' || r == ',' || r == ';' || r == utf8.RuneError || !strconv.IsPrint(r) {
			return false
		}
	}
	return true
}

// ParseEdge sets the parts of e that two to four fields give.
func ParseEdge(e *model.Edge, fields []Field) (err error) {
	e.U, e.V = fields[0].Text, fields[1].Text
	if e.U == "" || e.V == "" {
		return ErrEmptyName
	}
	if len(fields) > 2 {
		e.W, err = ParseNumber(fields[2].Text)
		if err != nil {
			return fmt.Errorf("weight: %w", err)
		}
	}
	if len(fields) > 3 {
		e.Slope, err = ParseNumber(fields[3].Text)
		if err != nil {
			return fmt.Errorf("slope: %w", err)
		}
	}
	return nil
}

// IsPercentComment reports whether a line starts with % or #, in formats that allow both.
func IsPercentComment(line string) bool { return line != "" && (line[0] == '%' || line[0] == '#') }

// WrongForm is the fault of a row with the wrong number of fields.
func WrongForm(fields int, form string) error {
	return fmt.Errorf("%s; the form is: %s", Counted(fields, "field", "fields"), form)
}
