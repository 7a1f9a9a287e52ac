package formats

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
)

const keyPrefix = "key="

var errEmptyName = errors.New("empty vertex name")

// field is one word of an operation or of an edge list.
type field struct {
	text   string
	quoted bool // from its first byte, which key="a b" is not
}

func isSpace(c byte) bool { return c <= ' ' && (c == ' ' || c == '\t' || c == '\f' || c == '\v') }

func skipSpace(s string, i int) int {
	for i < len(s) && isSpace(s[i]) {
		i++
	}
	return i
}

// hasFields reports whether a line is more than blank or a comment.
func hasFields(line string) bool {
	i := skipSpace(line, 0)
	return i < len(line) && line[i] != '#'
}

// splitFields returns the fields of line up to any comment, reusing buf.
func splitFields(buf []field, line string) ([]field, error) {
	fields := buf[:0]
	for i := skipSpace(line, 0); i < len(line) && line[i] != '#'; i = skipSpace(line, i) {
		start := i
		quoted := line[i] == '"'
		if quoted || line[i] == keyPrefix[0] && strings.HasPrefix(line[i:], keyPrefix+`"`) {
			i += strings.IndexByte(line[i:], '"')
			text, size, err := unquote(line[i:])
			if err != nil {
				return fields, err
			}
			fields = append(fields, field{line[start:i] + text, quoted})
			i += size
			continue
		}
		for i < len(line) && !isSpace(line[i]) {
			i++
		}
		fields = append(fields, field{text: line[start:i]})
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
		return "", 0, fmt.Errorf("no closing quote in %s", show(s))
	}
	size = end + 1
	if size < len(s) && !isSpace(s[size]) {
		return "", 0, fmt.Errorf("no space after the closing quote of %s", show(s[1:end]))
	}
	text, err = strconv.Unquote(s[:size])
	if err != nil || !utf8.ValidString(text) {
		return "", 0, fmt.Errorf(`bad escape in %s; write a backslash as \\`, show(s[1:end]))
	}
	return text, size, nil
}

// appendTexts appends the text of each field to dst.
func appendTexts(dst []string, fields []field) []string {
	for _, f := range fields {
		dst = append(dst, f.text)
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

// canBeBare also rules out what would make an edge list look like another format.
func canBeBare(name string) bool {
	if name == "" || strings.IndexByte("#%<{[*~", name[0]) >= 0 {
		return false
	}
	for _, r := range name {
		if r == ' ' || r == '"' || r == ',' || r == ';' || r == utf8.RuneError || !strconv.IsPrint(r) {
			return false
		}
	}
	return true
}
