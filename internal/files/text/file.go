package text

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"strings"
	"unicode"

	"github.com/kinetic-mst/kmst/internal/files/pattern"
	"github.com/kinetic-mst/kmst/internal/files/unpack"
)

// previewBytes is how far past its first row a file is examined for its format.
const previewBytes = 16 << 10

// File is the lines of a file with its name and options, which is what the readers of all
// formats share. Errors and warnings that pass through it say where they arose.
type File struct {
	Name    string
	Options Options
	Lines   *Lines
	err     error  // why Next reported false; nil at the end of the file
	Comment string // the first # comment above the first row
	// LastComment is the last such comment that may be a header.
	LastComment string

	packing *unpack.Reader // nil for a file that kmst wrote
	isJSON  bool

	warnedOfComment bool
	doubt           error  // the first one, in a strict reading
	doubtedLine     int    // that of the latest
	facts           []Fact // what Describe has been told

	skipped   int   // counts the invalid rows
	firstSkip error // why the first of them is invalid, with its line
}

// setInput reads nothing yet. An unknown encoding is the failure of the first read.
func (f *File) setInput(r io.Reader) {
	text := charset{onGuess: func(line int) { f.Warn(line, guessedEncoding) }}
	if f.Options.Strict {
		text.onGuess = nil
	}
	if f.Options.Encoding != "" {
		var err error
		r, err = transcode(r, f.Options.Encoding)
		if err != nil {
			r = unpack.Failing(err)
		}
		text = charset{named: true}
	}
	f.Lines = newLineReader(r)
	f.Lines.charset = text
}

// OpenWhole opens a file that is of no use until all of it is there. It checks the options and
// the first bytes, and reports whether those are XML.
func OpenWhole(r io.Reader, name string, opts Options) (f *File, xml bool, err error) {
	if err := opts.check(); err != nil {
		return nil, false, &Error{name, 0, err}
	}
	f = &File{Name: name, Options: opts}
	start, r := peek(f.unpacked(r), signatureBytes)
	f.setInput(r)
	f.isJSON = startsLike(jsonStart, start)
	return f, startsLike(xmlStart, start), f.ErrorAt(1, checkSignature(start))
}

// FirstRow passes over the lines that the options leave out, blank lines and
// comments. It returns what follows them, a line or an error, and leaves that unread.
func (f *File) FirstRow() (string, error) {
	for {
		line, err := f.Lines.Peek()
		wanted := f.Lines.number >= f.Options.SkipLines
		if err != nil || wanted && HasFields(line) {
			return line, err
		}
		if wanted {
			f.Comment = cmp.Or(f.Comment, TrimIndent(line))
			if MayBeHeader(line) {
				f.LastComment = TrimIndent(line)
			}
			f.NoteComment(line, f.Lines.number+1)
		}
		f.Next()
	}
}

// rowLikeComment matches a delimited row whose first name starts with #, as a spreadsheet's faults do.
var rowLikeComment = pattern.New(`^(?:` + formulaFault + `[,;\t]|#[^\s#,;][^,;\t]*[,;\t][^\s,;][^,;\t]*[,;\t]"?[-+.]?\d)`)

// MayBeHeader reports whether a comment has a letter, and is not a row whose first name starts with #.
func MayBeHeader(comment string) bool {
	return strings.ContainsFunc(comment, unicode.IsLetter) && !rowLikeComment().MatchString(comment)
}

// NoteComment warns of a comment if it is the first that could have been meant as a row.
func (f *File) NoteComment(line string, number int) {
	if !f.warnedOfComment && rowLikeComment().MatchString(line) {
		f.warnedOfComment = true
		f.Warn(number, fmt.Sprintf(`lines like %s are skipped as comments; put a name that starts with # in double quotes, or start a comment with "# "`, Quote(line)))
	}
}

// SkipToRows moves on as FirstRow does, and returns any fault with its place.
func (f *File) SkipToRows() error {
	if _, err := f.FirstRow(); err != nil {
		f.Next() // meets the same fault, and gives it its place
	}
	return f.err
}

// Next returns the next line. It reports false at the end, or at a fault that Err then
// returns.
func (f *File) Next() (string, bool) {
	line, err := f.Lines.Next()
	switch {
	case err == nil:
		return line, true
	case IsLineFault(err):
		f.err = f.ErrorHere(err)
	case !errors.Is(err, io.EOF):
		f.err = f.ErrorAt(f.Lines.number+1, err)
	}
	return "", false
}

// ErrorAt gives err its place, and leaves nil as it is.
func (f *File) ErrorAt(line int, err error) error {
	if err == nil {
		return nil
	}
	return &Error{f.Name, line, err}
}

// ErrorHere places err on the line last read, and leaves nil as it is.
func (f *File) ErrorHere(err error) error { return f.ErrorAt(f.Lines.number, err) }

// Reject returns the fault of an invalid row, or nil if such rows are skipped.
func (f *File) Reject(line int, fault error) error {
	if !f.Options.SkipInvalid {
		return fault
	}
	f.skipped++
	if f.skipped == 1 {
		f.firstSkip = fmt.Errorf("line %d: %w", line, fault)
	}
	return nil
}

// ReportSkipped warns of how many rows Reject has skipped, if any.
func (f *File) ReportSkipped() {
	if f.skipped > 0 {
		f.Note(0, fmt.Sprintf("skipped %s, the first on %v", Counted(f.skipped, "invalid row", "invalid rows"), f.firstSkip))
	}
}

// WarnOfEmptiness warns of a file without rows, such as a failed export leaves. It spares the
// null device and a file of nothing but comments, which are how one asks for an empty graph.
func (f *File) WarnOfEmptiness(hasHeader bool) {
	if f.Name != os.DevNull && (f.Comment == "" || hasHeader) {
		f.Warn(0, "the file has no rows, so the graph is empty")
	}
}

// Err returns the fault at which Next stopped, or nil if it reached the end of the file.
func (f *File) Err() error { return f.err }

// ErrorNext places err on the line that is to be read next, and leaves nil as it is.
func (f *File) ErrorNext(err error) error { return f.ErrorAt(f.Lines.number+1, err) }

// OpenLive opens input that is answered line by line, and may come from a pipe or a
// terminal. It reads nothing yet, so an unknown encoding is the failure of the first read.
func OpenLive(r io.Reader, name string, opts Options) *File {
	f := &File{Name: name, Options: opts}
	f.setInput(f.unpacked(r))
	return f
}

// OpenUTF8 opens a file that kmst wrote itself, so it neither unpacks nor guesses an encoding.
func OpenUTF8(r io.Reader, name string) *File {
	return &File{Name: name, Lines: newLineReader(r)}
}

// FormulaFault is what a spreadsheet saves in place of a number that it could not work out.
var FormulaFault = pattern.New(formulaFault)

const formulaFault = `#(?:N/A|[A-Z/0]+[!?])`

// All yields the remaining lines. It stops at the end of the file or at a fault, which Err then returns.
func (f *File) All() iter.Seq[string] {
	return func(yield func(string) bool) {
		for {
			line, ok := f.Next()
			if !ok || !yield(line) {
				return
			}
		}
	}
}
