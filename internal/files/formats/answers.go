package formats

import (
	"fmt"
	"io"
	"strings"
)

// ParseAnswer reads what a probe gives: one line, of a weight or of count coordinates.
func ParseAnswer(text string, count int) ([]float64, error) {
	text = strings.TrimSpace(strings.TrimPrefix(text, byteOrderMark))
	fields, err := splitFields(nil, text)
	if err != nil || len(fields) != count || strings.ContainsAny(text, "\r\n") {
		return nil, fmt.Errorf("the answer is %s, and must be %s on one line", show(text), counted(count, "number", "numbers"))
	}
	return parseNumbers(fields)
}

func parseNumbers(fields []field) (numbers []float64, err error) {
	numbers = make([]float64, len(fields))
	for i, f := range fields {
		if numbers[i], err = ParseNumber(f.text); err != nil {
			return nil, err
		}
	}
	return numbers, nil
}

// AnswerReader reads an answer from each line. It skips none, since a blank in
// place of one answer would give the next to the wrong question.
type AnswerReader struct {
	file  string
	lines *lineReader
}

// NewAnswerReader reads r only when it is asked for an answer.
func NewAnswerReader(r io.Reader, file string) *AnswerReader {
	return &AnswerReader{file, newLineReader(r)}
}

// Next returns count numbers that pass check. After an *Error it can go on with
// the next line. Any other error is io.EOF or a failure to read.
func (a *AnswerReader) Next(count int, check func([]float64) error) (numbers []float64, err error) {
	line, err := a.lines.next()
	if err != nil && !isLineFault(err) {
		return nil, err
	}
	if err == nil {
		numbers, err = ParseAnswer(line, count)
	}
	if err == nil {
		err = check(numbers)
	}
	if err != nil {
		return nil, &Error{a.file, a.lines.number, err}
	}
	return numbers, nil
}
