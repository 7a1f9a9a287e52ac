package tables

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/text"
)

// Spaces is the delimiter of rows that are split as in an edge list.
const Spaces = ' '

// Delimiters are all the delimiters, in the order in which a reader should try them.
const Delimiters = "\t;,| "

// DelimiterName returns the word for one of the [Delimiters].
func DelimiterName(delimiter byte) string {
	return []string{"tab", "semicolon", "comma", "|", "white space"}[strings.IndexByte(Delimiters, delimiter)]
}

var errNoQuote = errors.New("no closing quote")

// Records splits lines into cells, with the quoting of RFC 4180. Unlike
// encoding/csv it bounds a record, allocates nothing for a plain one, and
// allows spaces around quotes.
type Records struct {
	Lines     *text.Lines
	Delimiter byte
	// HashIsData makes a delimited line that starts like "#tag" a record. One that
	// starts "# " is a comment all the same.
	HashIsData   bool
	warnedOfHash bool
	// OnComment, unless nil, is shown each line that is blank or a comment.
	OnComment func(line string, number int)

	Raw    string   // the first line of the record
	Line   int      // its number, or that of an error
	Cells  []string // trimmed of spaces outside quotes
	size   int
	fields []text.Field
}

// Next moves to the next record with a cell that is not empty, or returns io.EOF.
func (r *Records) Next() (err error) {
	for {
		r.Line = r.Lines.Number() + 1
		r.Raw, err = r.Lines.Next()
		if err != nil {
			return err
		}
		if !text.HasFields(r.Raw) && !r.isHashData() {
			if r.OnComment != nil && r.Delimiter != Spaces {
				r.OnComment(r.Raw, r.Line)
			}
			continue
		}
		if r.Delimiter == Spaces {
			r.fields, err = text.SplitFields(r.fields, r.Raw)
			r.Cells = text.AppendTexts(r.Cells[:0], r.fields)
			return err
		}
		if r.Delimiter == '|' && isFrame(r.Raw) {
			continue
		}
		err = r.split()
		if err != nil || len(TrimEmpty(r.Cells)) > 0 {
			return err
		}
	}
}

// isFrame reports whether a line is a rule in a table that was drawn with |, as Markdown and
// the shells of databases do, or the count of rows that psql puts below it.
func isFrame(line string) bool {
	if count, found := strings.CutPrefix(line, "("); found {
		digits, rest, _ := strings.Cut(count, " ")
		return text.IsDigits(digits) && (rest == "rows)" || rest == "row)")
	}
	return strings.Trim(line, "-+|:= ") == "" && strings.Contains(line, "--")
}

// ahead returns a second reader of the records that follow soon.
func (r *Records) ahead() *Records {
	start := r.Lines.Preview()
	return &Records{Lines: &start, Delimiter: r.Delimiter, HashIsData: r.HashIsData}
}

// LookAhead shows visit the records that follow soon, without moving on.
func (r *Records) LookAhead(visit func(cells []string, line int)) {
	ahead := r.ahead()
	for {
		if err := ahead.Next(); err != nil {
			return
		}
		visit(ahead.Cells, ahead.Line)
	}
}

// IsLast reports whether no record follows the current one.
func (r *Records) IsLast() bool { return errors.Is(r.ahead().Next(), io.EOF) }

// WarnOfHash warns of the current record if it is the first that could have been meant as a
// comment.
func (r *Records) WarnOfHash(f *text.File, readAs string) {
	if !r.warnedOfHash && !text.HasFields(r.Raw) {
		r.warnedOfHash = true
		f.Warn(r.Line, fmt.Sprintf(`rows that start like %s are read as %s; start a comment with "# "`, text.Quote(r.Cells[0]), readAs))
	}
}

func (r *Records) isHashData() bool {
	s := text.TrimIndent(r.Raw)
	return r.HashIsData && len(s) > 1 && s[1] != ' ' && strings.IndexByte(s, r.Delimiter) >= 0
}

func (r *Records) split() (err error) {
	r.Cells, r.size = r.Cells[:0], len(r.Raw)
	for rest := r.Raw; ; rest = rest[1:] {
		var cell string
		rest = r.skipPadding(rest)
		if rest != "" && rest[0] == '"' {
			cell, rest, err = r.unquote(rest[1:])
			if err != nil {
				return fmt.Errorf("column %d: %w", len(r.Cells)+1, err)
			}
		} else {
			end := strings.IndexByte(rest, r.Delimiter)
			if end < 0 {
				end = len(rest)
			}
			cell, rest = strings.TrimSpace(rest[:end]), rest[end:]
		}
		r.Cells = append(r.Cells, cell)
		if rest == "" {
			return nil
		}
	}
}

func (r *Records) skipPadding(s string) string {
	for s != "" && text.IsSpace(s[0]) && s[0] != r.Delimiter {
		s = s[1:]
	}
	return s
}

// unquote reads a cell from just after its opening quote, across lines if need
// be. The rest of its last line is empty or starts with the delimiter.
func (r *Records) unquote(s string) (cell, rest string, err error) {
	var earlier []byte
	for {
		i := strings.IndexByte(s, '"')
		switch {
		case i < 0:
			earlier = append(append(earlier, s...), '\n')
			s, err = r.continuation()
			if err != nil {
				return "", "", err
			}
		case strings.HasPrefix(s[i+1:], `"`):
			earlier, s = append(earlier, s[:i+1]...), s[i+2:]
		default:
			cell, rest = string(earlier)+s[:i], r.skipPadding(s[i+1:])
			if rest != "" && rest[0] != r.Delimiter {
				return "", "", fmt.Errorf(`text after the closing quote of %s; inside quotes, write a quote as ""`, text.Quote(cell))
			}
			return cell, rest, nil
		}
	}
}

// continuation returns the next line of a quoted cell.
func (r *Records) continuation() (string, error) {
	if r.Lines == nil {
		return "", errNoQuote
	}
	number := r.Lines.Number() + 1
	line, err := r.Lines.Next()
	r.size += 1 + len(line)
	switch {
	case errors.Is(err, io.EOF):
		return "", errNoQuote
	case err != nil:
		r.Line = number
		return "", err
	case r.size > text.MaxLineBytes:
		return "", errors.New("no closing quote within 1 MiB")
	}
	return line, nil
}
