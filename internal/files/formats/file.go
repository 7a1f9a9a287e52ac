package formats

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
)

// previewBytes is how far past its first row a file is examined for its format.
const previewBytes = 16 << 10

// textFile is what the readers of all formats share.
type textFile struct {
	name    string
	opts    Options
	lines   *lineReader
	err     error  // why next returned false; nil at the end of the file
	comment string // the first # comment above the first row

	warnedOfComment bool

	skipped   int   // invalid rows
	firstSkip error // why the first of them is invalid, with its line
}

// newTextFile reads nothing yet. Bad options are the failure of the first read.
func newTextFile(r io.Reader, name string, opts Options) *textFile {
	f := &textFile{name: name, opts: opts}
	text := charset{guessed: func(line int) { f.warn(line, guessedEncoding) }}
	if opts.Encoding != "" {
		var err error
		if r, err = transcode(r, opts.Encoding); err != nil {
			r = failed{err}
		}
		text = charset{named: true}
	}
	f.lines = newLineReader(r)
	f.lines.charset = text
	return f
}

// openWhole is for a file that is of no use until all of it is there. It checks
// the first bytes before they are taken for text, and reports whether they are XML.
func openWhole(r io.Reader, name string, opts Options) (f *textFile, xml bool, err error) {
	if err := opts.check(); err != nil {
		return nil, false, &Error{name, 0, err}
	}
	start, r := peek(&unpacker{source: r}, signatureBytes)
	f = newTextFile(r, name, opts)
	return f, isXML(start), f.errorAt(1, checkSignature(start))
}

// firstRow passes over the lines that the options leave out, blank lines and
// comments. It returns what follows them, a line or an error, and leaves that unread.
func (f *textFile) firstRow() (string, error) {
	for {
		line, err := f.lines.peek()
		wanted := f.lines.number >= f.opts.SkipLines
		if err != nil || wanted && hasFields(line) {
			return line, err
		}
		if wanted {
			f.comment = cmp.Or(f.comment, line[skipSpace(line, 0):])
			f.passComment(line, f.lines.number+1)
		}
		f.next()
	}
}

// rowLikeComment matches a delimited row whose first name starts with #, as a spreadsheet's faults do.
var rowLikeComment = regexp.MustCompile(`^(?:` + formulaFault.String() + `[,;\t]|#[^\s#,;][^,;\t]*[,;\t][^\s,;][^,;\t]*[,;\t]"?[-+.]?\d)`)

// passComment speaks of the first comment that could have been meant as a row.
func (f *textFile) passComment(line string, number int) {
	if !f.warnedOfComment && rowLikeComment.MatchString(line) {
		f.warnedOfComment = true
		f.warn(number, fmt.Sprintf(`lines like %s are skipped as comments; put a name that starts with # in double quotes, or start a comment with "# "`, show(line)))
	}
}

// skipToRows is firstRow for a reader that stops at a fault.
func (f *textFile) skipToRows() error {
	if _, err := f.firstRow(); err != nil {
		f.next()
	}
	return f.err
}

// next returns the next line, or false after setting f.err.
func (f *textFile) next() (string, bool) {
	line, err := f.lines.next()
	switch {
	case err == nil:
		return line, true
	case isLineFault(err):
		f.err = f.errorHere(err)
	case !errors.Is(err, io.EOF):
		f.err = f.errorAt(f.lines.number+1, err)
	}
	return "", false
}

// errorAt gives err its place, and leaves nil as it is.
func (f *textFile) errorAt(line int, err error) error {
	if err == nil {
		return nil
	}
	return &Error{f.name, line, err}
}

// errorHere is errorAt for the line last read.
func (f *textFile) errorHere(err error) error { return f.errorAt(f.lines.number, err) }

func (f *textFile) warn(line int, message string) {
	if f.opts.Warn != nil {
		f.opts.Warn(f.errorAt(line, errors.New(message)).Error())
	}
}

// reject returns the fault of an invalid row, or nil if such rows are skipped.
func (f *textFile) reject(line int, fault error) error {
	if !f.opts.SkipInvalid {
		return fault
	}
	if f.skipped++; f.skipped == 1 {
		f.firstSkip = fmt.Errorf("line %d: %w", line, fault)
	}
	return nil
}

func (f *textFile) reportSkipped() {
	if f.skipped > 0 {
		f.warn(0, fmt.Sprintf("skipped %s, the first on %v", counted(f.skipped, "invalid row", "invalid rows"), f.firstSkip))
	}
}

// warnOfEmptiness is for a file without rows, such as a failed export leaves. The
// null device, or a file of nothing but comments, is how one asks for an empty graph.
func (f *textFile) warnOfEmptiness(hasHeader bool) {
	if f.name != os.DevNull && (f.comment == "" || hasHeader) {
		f.warn(0, "the file has no rows, so the graph is empty")
	}
}
