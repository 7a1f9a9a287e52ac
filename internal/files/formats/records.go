package formats

import (
	"errors"
	"fmt"
	"io"
	"strings"
)

// spaces is the delimiter of rows that are split as in an edge list.
const spaces = ' '

// recordReader splits lines into cells, with the quoting of RFC 4180. Unlike
// encoding/csv it bounds a record, allocates nothing for a plain one, and
// allows spaces around quotes.
type recordReader struct {
	lines     *lineReader
	delimiter byte
	// hashData makes a delimited line that starts like "#tag" a record. One that
	// starts "# " is a comment all the same.
	hashData     bool
	warnedOfHash bool
	// passed, unless nil, is shown each line that is blank or a comment.
	passed func(line string, number int)

	raw    string   // the first line of the record
	line   int      // its number, or that of an error
	cells  []string // trimmed of spaces outside quotes
	size   int
	fields []field
}

// next moves to the next record with a cell that is not empty, or returns io.EOF.
func (r *recordReader) next() (err error) {
	for {
		r.line = r.lines.number + 1
		if r.raw, err = r.lines.next(); err != nil {
			return err
		}
		if !hasFields(r.raw) && !r.isHashData() {
			if r.passed != nil && r.delimiter != spaces {
				r.passed(r.raw, r.line)
			}
			continue
		}
		if r.delimiter == spaces {
			r.fields, err = splitFields(r.fields, r.raw)
			r.cells = appendTexts(r.cells[:0], r.fields)
			return err
		}
		if err := r.split(); err != nil || len(trimEmpty(r.cells)) > 0 {
			return err
		}
	}
}

// ahead is a second reader of the records that follow soon.
func (r *recordReader) ahead() *recordReader {
	start := r.lines.preview()
	return &recordReader{lines: &start, delimiter: r.delimiter, hashData: r.hashData}
}

// lookAhead shows visit the records that follow soon, without moving on.
func (r *recordReader) lookAhead(visit func(cells []string, line int)) {
	for ahead := r.ahead(); ahead.next() == nil; {
		visit(ahead.cells, ahead.line)
	}
}

func (r *recordReader) isLast() bool { return errors.Is(r.ahead().next(), io.EOF) }

// warnOfHash speaks of the first record that could have been meant as a comment.
func (r *recordReader) warnOfHash(f *textFile, readAs string) {
	if !r.warnedOfHash && !hasFields(r.raw) {
		r.warnedOfHash = true
		f.warn(r.line, fmt.Sprintf(`rows that start like %s are read as %s; start a comment with "# "`, show(r.cells[0]), readAs))
	}
}

func (r *recordReader) isHashData() bool {
	s := r.raw[skipSpace(r.raw, 0):]
	return r.hashData && len(s) > 1 && s[1] != ' ' && strings.IndexByte(s, r.delimiter) >= 0
}

func (r *recordReader) split() (err error) {
	r.cells, r.size = r.cells[:0], len(r.raw)
	for rest := r.raw; ; rest = rest[1:] {
		var cell string
		if rest = r.skipPadding(rest); rest != "" && rest[0] == '"' {
			if cell, rest, err = r.unquote(rest[1:]); err != nil {
				return fmt.Errorf("column %d: %w", len(r.cells)+1, err)
			}
		} else {
			end := strings.IndexByte(rest, r.delimiter)
			if end < 0 {
				end = len(rest)
			}
			cell, rest = strings.TrimSpace(rest[:end]), rest[end:]
		}
		r.cells = append(r.cells, cell)
		if rest == "" {
			return nil
		}
	}
}

func (r *recordReader) skipPadding(s string) string {
	for s != "" && isSpace(s[0]) && s[0] != r.delimiter {
		s = s[1:]
	}
	return s
}

// unquote reads a cell from just after its opening quote, across lines if need
// be. The rest of its last line is empty or starts with the delimiter.
func (r *recordReader) unquote(s string) (cell, rest string, err error) {
	var earlier []byte
	for {
		i := strings.IndexByte(s, '"')
		switch {
		case i < 0:
			earlier = append(append(earlier, s...), '\n')
			if s, err = r.continuation(); err != nil {
				return "", "", err
			}
		case strings.HasPrefix(s[i+1:], `"`):
			earlier, s = append(earlier, s[:i+1]...), s[i+2:]
		default:
			cell, rest = string(earlier)+s[:i], r.skipPadding(s[i+1:])
			if rest != "" && rest[0] != r.delimiter {
				return "", "", fmt.Errorf(`text after the closing quote of %s; inside quotes, write a quote as ""`, show(cell))
			}
			return cell, rest, nil
		}
	}
}

func (r *recordReader) continuation() (string, error) {
	number := r.lines.number + 1
	line, err := r.lines.next()
	r.size += 1 + len(line)
	switch {
	case errors.Is(err, io.EOF):
		return "", errors.New("no closing quote")
	case err != nil:
		r.line = number
		return "", err
	case r.size > maxLineBytes:
		return "", errors.New("no closing quote within 1 MiB")
	}
	return line, nil
}
