package attributed

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/kinetic-mst/kmst/internal/files/markup"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// jsonSource feeds a decoder. It bounds a token, and knows the line of each byte that is not yet decoded.
type jsonSource struct {
	r        io.Reader
	offset   int64   // of the next byte
	decoded  int64   // the offset that the decoder had reached at its last token
	lineEnds []int64 // the offsets of those that lineAt has not passed
	passed   int
}

func (s *jsonSource) Read(p []byte) (int, error) {
	const mostBytes = 64 << 10
	if s.offset-s.decoded > markup.MaxTokenBytes {
		return 0, fmt.Errorf("a JSON string or number is longer than %d MiB", markup.MaxTokenBytes>>20)
	}
	n, err := s.r.Read(p[:min(len(p), mostBytes)])
	for i, c := range p[:n] {
		if c == '\n' {
			s.lineEnds = append(s.lineEnds, s.offset+int64(i))
		}
	}
	s.offset += int64(n)
	return n, err
}

// lineAt returns the line of an offset, which must be no less than the last.
func (s *jsonSource) lineAt(offset int64) int {
	for len(s.lineEnds) > 0 && s.lineEnds[0] < offset {
		s.lineEnds = s.lineEnds[1:]
		s.passed++
	}
	return s.passed + 1
}

// jsonTokens reads a sequence of JSON values, within the limits that XML has.
type jsonTokens struct {
	decoder *jsontext.Decoder
	source  *jsonSource
	line    int // of the last token, or of an error
}

func newJSONTokens(lines *text.Lines) jsonTokens {
	input := bufio.NewReader(lines.Undivided())
	if start, _ := input.Peek(len(text.ByteOrderMark)); bytes.Equal(start, []byte(text.ByteOrderMark)) { // a fault is met again
		_, _ = input.Discard(len(start)) // they are in the buffer
	}
	source := &jsonSource{r: input}
	return jsonTokens{decoder: jsontext.NewDecoder(source), source: source, line: 1}
}

// next returns a token that is good until the following one. Between two values of the sequence, it may return io.EOF.
func (j *jsonTokens) next() (jsontext.Token, error) {
	t, err := j.decoder.ReadToken()
	j.source.decoded = j.decoder.InputOffset()
	if bad, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
		j.source.decoded, err = max(j.source.decoded, bad.ByteOffset), badJSON(bad.Err)
	}
	j.line = j.source.lineAt(j.source.decoded)
	if j.decoder.StackDepth() > markup.MaxDepth {
		return t, errTooDeep
	}
	return t, err
}

// badJSON explains the NaN and Infinity that Python writes unless it is told not to.
func badJSON(cause error) error {
	err := fmt.Errorf("bad JSON: %w", cause)
	if said := cause.Error(); strings.Contains(said, "'N' at start of value") || strings.Contains(said, "'I' at start of value") {
		return text.Advise(err, "JSON has no NaN or Infinity, so write null in their place")
	}
	return err
}

// members passes on the name of each member of the object that has been opened, with
// the first token of its value. visit must read the rest of that value.
func (j *jsonTokens) members(visit func(name string, first jsontext.Token) error) error {
	for {
		t, err := j.next()
		if err != nil || t.Kind() == '}' {
			return err
		}
		name := t.String()
		if t, err = j.next(); err != nil {
			return err
		}
		if err := visit(name, t); err != nil {
			return err
		}
	}
}

// items is members for an array.
func (j *jsonTokens) items(visit func(first jsontext.Token) error) error {
	for {
		t, err := j.next()
		if err != nil || t.Kind() == ']' {
			return err
		}
		if err := visit(t); err != nil {
			return err
		}
	}
}

// skip reads the rest of a value.
func (j *jsonTokens) skip(first jsontext.Token) error {
	switch first.Kind() {
	case '{':
		return j.members(func(_ string, first jsontext.Token) error { return j.skip(first) })
	case '[':
		return j.items(j.skip)
	}
	return nil
}

// text reads the rest of a value, and returns it as a cell. An array, such as the id of a
// node in a grid, is written as Python writes a tuple. An integer is the same with or without .0.
func (j *jsonTokens) text(first jsontext.Token) (string, error) {
	switch first.Kind() {
	case 'n':
		return "", nil
	case '0':
		return strings.TrimSuffix(first.String(), ".0"), nil
	case '{':
		return "{…}", j.skip(first)
	case '[':
		var items []string
		err := j.items(func(first jsontext.Token) error {
			item, err := j.text(first)
			items = append(items, item)
			return err
		})
		return "(" + strings.Join(items, ", ") + ")", err
	}
	return first.String(), nil
}
