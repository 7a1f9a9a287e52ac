package attributed

import (
	"errors"
	"fmt"
	"html"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/markup"
	"github.com/kinetic-mst/kmst/internal/files/pattern"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

var errTooDeep = fmt.Errorf("the data is nested more than %d deep", markup.MaxDepth)

// token is a word, a string or a sign of GML or DOT. The zero token is the end of the file.
type token struct {
	text   string
	isText bool // it is a word or a string, and no sign
	quoted bool
}

func (t token) is(sign string) bool { return !t.isText && t.text == sign }

func (t token) String() string {
	if t == (token{}) {
		return "the end of the file"
	}
	return text.Quote(t.text)
}

// scanner moves through the lines of a format that pays them no heed.
type scanner struct {
	file  *text.File
	rest  string // of the current line
	bytes int    // counts those of the lines so far
}

func (s *scanner) line() int { return s.file.Lines.Number() }

// nextLine reports false at the end of the file, or at a fault that place then returns.
func (s *scanner) nextLine() (ok bool) {
	s.rest, ok = s.file.Next()
	s.bytes += len(s.rest) + 1
	return ok
}

// skipSpace moves to something that is neither white space nor a # comment, and reports whether there is any.
func (s *scanner) skipSpace() bool {
	for !text.HasFields(s.rest) {
		if !s.nextLine() {
			return false
		}
	}
	s.rest = text.TrimIndent(s.rest)
	return true
}

func (s *scanner) take(size int) string {
	taken := s.rest[:size]
	s.rest = s.rest[size:]
	return taken
}

// takeUntil returns the text up to where end first finds a position in a line, which may be a later one.
func (s *scanner) takeUntil(end func(line string) int, unclosed string) (string, error) {
	var earlier []byte
	start := s.line()
	for {
		if i := end(s.rest); i >= 0 {
			return string(earlier) + s.take(i), nil
		}
		earlier = append(append(earlier, s.rest...), '\n')
		if len(earlier) > text.MaxLineBytes || !s.nextLine() {
			return "", s.file.ErrorAt(start, errors.New(unclosed))
		}
	}
}

// place returns the fault at which the lines ended, if any, and otherwise err with its line.
func (s *scanner) place(err error) error {
	if fault := s.file.Err(); fault != nil {
		return fault
	}
	if _, placed := errors.AsType[*text.Error](err); placed {
		return err
	}
	return s.file.ErrorHere(err)
}

// entity needs its semicolon, so that a name such as R&D or a&copy stays as it is.
var entity = pattern.New(`&(?:#[0-9]+|#[xX][0-9a-fA-F]+|[a-zA-Z][a-zA-Z0-9]*);`)

// expandEntities undoes the way in which GML, Pajek and DOT write quotes and letters beyond ASCII.
func expandEntities(s string) string {
	if !strings.Contains(s, "&") {
		return s
	}
	return entity().ReplaceAllStringFunc(s, html.UnescapeString)
}
