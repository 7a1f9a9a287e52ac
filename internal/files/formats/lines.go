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

const errLongLine lineFault = "line is longer than 1 MiB"

// lineReader splits input into lines. It reads only when it holds no whole line.
// What it has yet to hand out is, in order: text, an overlong line, err.
type lineReader struct {
	r       io.Reader
	decoder decoder
	charset charset
	block   []byte
	partial []byte // the start of the line that follows text

	text     string // whole lines, each with its LF
	suspect  bool   // text may hold a NUL, or more than ASCII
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
		return l.asUTF8(line)
	}
	return line, nil
}

func (l *lineReader) asUTF8(line string) (string, error) {
	if l.decoder.order != nil && !utf8.ValidString(line) {
		return "", errUTF16
	}
	line, err := l.charset.decode(line, l.number)
	// Files that were concatenated have a mark on later lines too.
	return strings.TrimLeft(line, byteOrderMark), err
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
		l.suspect = l.suspect && l.text != "" || !isPlain(l.partial[:end])
		l.text += string(l.partial[:end])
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

// preview returns a second reader of the lines that start within the next
// previewBytes. What it sees does not depend on how the input was cut into reads.
func (l *lineReader) preview() lineReader {
	const size = previewBytes
	for len(l.text) < size && !l.overlong && l.err == nil {
		l.fill()
	}
	text := l.text
	if len(text) > size {
		text = text[:size+strings.IndexByte(text[size-1:], '\n')]
	}
	text = strings.TrimLeft(text, byteOrderMark)
	return lineReader{text: text, suspect: l.suspect, charset: l.charset.quiet(), err: io.EOF, number: l.number}
}

// peek returns what next will, and waits for no more than next would.
func (l *lineReader) peek() (string, error) {
	for !l.ready() {
		l.fill()
	}
	ahead := *l
	ahead.charset = l.charset.quiet()
	return ahead.next()
}

func isLineFault(err error) bool {
	_, ok := errors.AsType[lineFault](err)
	return ok
}
