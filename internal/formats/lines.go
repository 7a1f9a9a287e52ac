package formats

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode/utf8"
)

const (
	maxLineBytes  = 1 << 20
	blockBytes    = 128 << 10
	maxEmptyReads = 100
	byteOrderMark = "\ufeff"
)

// lineFault spoils one line and leaves the reader able to go on with the next.
type lineFault string

func (f lineFault) Error() string { return string(f) }

const (
	errLongLine lineFault = "line is longer than 1 MiB"
	errNUL      lineFault = "NUL byte: this is not text, or it is UTF-16 without a byte-order mark; save it as UTF-8"
	errEncoding lineFault = "text is not valid UTF-8; save it as UTF-8"
	errUTF16    lineFault = "text is not valid UTF-16; save it as UTF-8"
)

// lineReader splits input into lines. It reads only when it holds no whole line.
// What it has yet to hand out is, in order: text, an overlong line, err.
type lineReader struct {
	r       io.Reader
	decoder decoder
	block   []byte
	partial []byte // the start of the line that follows text

	text     string // whole lines, each with its LF
	suspect  bool   // text may hold a NUL or invalid UTF-8
	overlong bool
	skipping bool // input is dropped up to the end of an overlong line
	err      error

	number int // of the line last returned
}

func newLineReader(r io.Reader) *lineReader {
	return &lineReader{r: r, block: make([]byte, blockBytes)}
}

// ready reports whether next can return without reading.
func (l *lineReader) ready() bool { return l.text != "" || l.overlong || l.err != nil }

// next returns a line without its end. The error is a lineFault, or else
// io.EOF or a failure to read, which repeat.
func (l *lineReader) next() (string, error) {
	for !l.ready() {
		l.fill()
	}
	if l.text == "" {
		if !l.overlong {
			return "", l.err
		}
		l.overlong = false
		l.number++
		return "", errLongLine
	}
	end := strings.IndexByte(l.text, '\n')
	line := l.text[:end]
	l.text = l.text[end+1:]
	l.number++
	if len(line) > maxLineBytes {
		return "", errLongLine
	}
	if l.suspect {
		if err := l.checkText(line); err != nil {
			return "", err
		}
	}
	// Files that were concatenated have a mark on later lines too.
	for strings.HasPrefix(line, byteOrderMark) {
		line = line[len(byteOrderMark):]
	}
	return line, nil
}

func (l *lineReader) checkText(text string) error {
	switch {
	case strings.IndexByte(text, 0) >= 0:
		return errNUL
	case utf8.ValidString(text):
		return nil
	case l.decoder.order != nil:
		return errUTF16
	}
	return errEncoding
}

// fill reads once and moves the lines that are now whole to text. An overlong
// line is reported before its end is seen, since that may never come.
func (l *lineReader) fill() {
	n, err := l.read()
	l.err = err
	last := errors.Is(err, io.EOF)
	searched := len(l.partial)
	l.partial = l.decoder.decode(l.partial, l.block[:n], last)
	if l.skipping {
		_, rest, found := bytes.Cut(l.partial, []byte{'\n'})
		l.partial, l.skipping = append(l.partial[:0], rest...), !found
	}
	if last && len(l.partial) > 0 && l.partial[len(l.partial)-1] != '\n' {
		l.partial = append(l.partial, '\n')
	}
	if i := bytes.LastIndexByte(l.partial[searched:], '\n'); i >= 0 {
		end := searched + i + 1
		whole := string(l.partial[:end])
		l.suspect = l.suspect && l.text != "" || l.checkText(whole) != nil
		l.text += whole
		l.partial = slices.Delete(l.partial, 0, end)
	}
	if len(l.partial) > maxLineBytes {
		l.partial, l.overlong, l.skipping = l.partial[:0], true, true
	}
}

func (l *lineReader) read() (int, error) {
	for range maxEmptyReads {
		if n, err := l.r.Read(l.block); n > 0 || err != nil {
			return n, err
		}
	}
	return 0, io.ErrNoProgress
}

// preview returns a second reader of the lines that start within the next size
// bytes. What it sees does not depend on how the input was cut into reads.
func (l *lineReader) preview(size int) lineReader {
	for len(l.text) < size && !l.overlong && l.err == nil {
		l.fill()
	}
	text := l.text
	if len(text) > size {
		text = text[:size+strings.IndexByte(text[size-1:], '\n')]
	}
	return lineReader{text: text, suspect: l.suspect, err: io.EOF, number: l.number}
}

// unread puts back the line that next has just returned.
func (l *lineReader) unread(line string) {
	l.text = line + "\n" + l.text
	l.number--
}

func isLineFault(err error) bool {
	_, ok := errors.AsType[lineFault](err)
	return ok
}
