package probes

import (
	"fmt"
	"io"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/text"
)

// ParseAnswer reads what a probe gives: one line, of a weight or of count coordinates.
func ParseAnswer(answer string, count int) ([]float64, error) {
	answer = strings.TrimSpace(strings.TrimPrefix(answer, text.ByteOrderMark))
	fields, err := text.SplitFields(nil, answer)
	if err != nil || len(fields) != count || strings.ContainsAny(answer, "\r\n") {
		return nil, fmt.Errorf("the answer is %s, and must be %s on one line", text.Quote(answer), text.Counted(count, "number", "numbers"))
	}
	return text.ParseNumbers(fields)
}

// AnswerReader reads an answer from each line. It skips none, since a blank in
// place of one answer would give the next to the wrong question.
type AnswerReader struct {
	file  string
	lines *text.Lines
}

// NewAnswerReader reads r only when it is asked for an answer.
func NewAnswerReader(r io.Reader, file string) *AnswerReader {
	return &AnswerReader{file, text.OpenUTF8(r, file).Lines}
}

// Next returns count numbers that pass check. After a *text.Error it can go on with
// the next line. Any other error is io.EOF or a failure to read.
func (a *AnswerReader) Next(count int, check func([]float64) error) (numbers []float64, err error) {
	line, err := a.lines.Next()
	if err != nil && !text.IsLineFault(err) {
		return nil, err
	}
	if err == nil {
		numbers, err = ParseAnswer(line, count)
	}
	if err == nil {
		err = check(numbers)
	}
	if err != nil {
		return nil, &text.Error{File: a.file, Line: a.lines.Number(), Err: err}
	}
	return numbers, nil
}
