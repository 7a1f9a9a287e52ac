package text

import (
	"bytes"
	"errors"
	"io"
	"iter"
	"slices"
	"strings"
	"unicode/utf8"
)

const (
	// MaxLineBytes bounds a line, and a record that runs over several.
	MaxLineBytes  = 1 << 20
	blockBytes    = 128 << 10
	maxEmptyReads = 100
	// ByteOrderMark is what some programs put at the start of their text.
	ByteOrderMark = "\ufeff"
)

// lineFault spoils one line and leaves the reader able to go on with the next.
type lineFault string

func (f lineFault) Error() string { return string(f) }

const errLongLine lineFault = "line is longer than 1 MiB"

// Lines splits input into lines. It reads only when it holds no whole line. What it has yet to
// hand out is, in order: unread, the fault of an overlong line, and err.
type Lines struct {
	r       io.Reader
	decoder decoder
	charset charset
	block   []byte
	partial []byte // the start of the line that follows unread

	unread        string // whole lines, each with its LF
	maybeNotPlain bool   // unread may hold a NUL, or more than ASCII
	overlong      bool
	skipping      bool // input is dropped up to the end of an overlong line
	err           error

	number int // of the line last returned
}

func newLineReader(r io.Reader) *Lines {
	return &Lines{r: r, block: make([]byte, blockBytes)}
}

// Ready reports whether Next can return without reading.
func (l *Lines) Ready() bool { return l.unread != "" || l.overlong || l.err != nil }

// Next returns a line without its end. An error is either the fault of that line (see
// [IsLineFault]), or else io.EOF or a failure to read, which every later call repeats.
func (l *Lines) Next() (string, error) {
	for !l.Ready() {
		l.fill()
	}
	if l.unread == "" {
		if !l.overlong {
			return "", l.err
		}
		l.overlong = false
		l.number++
		return "", errLongLine
	}
	end := strings.IndexByte(l.unread, '\n')
	line := l.unread[:end]
	l.unread = l.unread[end+1:]
	l.number++
	if len(line) > MaxLineBytes {
		return "", errLongLine
	}
	if l.maybeNotPlain {
		return l.asUTF8(line)
	}
	return line, nil
}

func (l *Lines) asUTF8(line string) (string, error) {
	if l.decoder.order != nil && !utf8.ValidString(line) {
		return "", errUTF16
	}
	line, err := l.charset.decode(line, l.number)
	// Files that were concatenated have a mark on later lines too.
	return strings.TrimLeft(line, ByteOrderMark), err
}

// fill reads once and moves the lines that are now whole to unread.
func (l *Lines) fill() { l.keepLines(0, l.readBlock()) }

// readBlocks is readBlock until the whole lines have so many bytes, or the input ends or has an overlong line.
func (l *Lines) readBlocks(size int) (whole int) {
	for whole < size && len(l.partial)-whole <= MaxLineBytes && l.err == nil {
		whole = max(whole, l.readBlock())
	}
	return whole
}

// readBlock reads once. If that completes a line, it returns the size of the whole lines that partial then starts with. keepLines must follow.
func (l *Lines) readBlock() (whole int) {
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
		return searched + i + 1
	}
	return 0
}

// keepLines moves the whole lines of partial to unread, but for so many bytes that have been
// dealt with. An overlong line is reported before its end is seen, since that may never come.
func (l *Lines) keepLines(taken, whole int) {
	if whole > 0 {
		l.maybeNotPlain = l.maybeNotPlain && l.unread != "" || !isPlain(l.partial[taken:whole])
		l.unread += string(l.partial[taken:whole])
		l.partial = slices.Delete(l.partial, 0, whole)
	}
	if len(l.partial) > MaxLineBytes {
		l.partial, l.overlong, l.skipping = l.partial[:0], true, true
	}
}

func (l *Lines) read() (int, error) {
	for range maxEmptyReads {
		if n, err := l.r.Read(l.block); n > 0 || err != nil {
			return n, err
		}
	}
	return 0, io.ErrNoProgress
}

// Preview returns a second reader of the lines that start within the next
// previewBytes. What it sees does not depend on how the input was cut into reads.
func (l *Lines) Preview() Lines {
	start, _ := l.PreviewOf(previewBytes)
	return start
}

// PreviewOf is Preview for the lines that start within the next size bytes. It also
// reports whether those reach the end of the input.
func (l *Lines) PreviewOf(size int) (start Lines, whole bool) {
	for len(l.unread) < size && !l.overlong && l.err == nil {
		l.keepLines(0, l.readBlocks(size-len(l.unread)))
	}
	text := l.unread
	if len(text) > size {
		text = text[:size+strings.IndexByte(text[size-1:], '\n')]
	}
	whole = len(l.unread) < size && errors.Is(l.err, io.EOF)
	text = strings.TrimLeft(text, ByteOrderMark)
	return Lines{unread: text, maybeNotPlain: l.maybeNotPlain, charset: l.charset.quiet(), err: io.EOF, number: l.number}, whole
}

// Peek returns what Next will, and waits for no more input than Next would.
func (l *Lines) Peek() (string, error) {
	for !l.Ready() {
		l.fill()
	}
	ahead := *l
	ahead.charset = l.charset.quiet()
	return ahead.Next()
}

// IsLineFault reports whether err spoils only one line, so that reading can go on.
func IsLineFault(err error) bool {
	_, ok := errors.AsType[lineFault](err)
	return ok
}

// Number returns the number of the line last returned, counting from 1.
func (l *Lines) Number() int { return l.number }

// Unread returns the whole lines that are held and not yet returned. Of a
// preview, those are all the lines that it has left.
func (l *Lines) Unread() string { return l.unread }

// PlainUnread is Unread if those lines are known to be ASCII and free of faults, and otherwise "".
// A reader may scan it for itself, and then call TakeLine in place of Next.
func (l *Lines) PlainUnread() string {
	if l.maybeNotPlain || len(l.unread) > MaxLineBytes {
		return ""
	}
	return l.unread
}

// TakeLine passes over the first line of PlainUnread if it ends after size bytes,
// and reports whether it does. Those bytes must hold no LF.
func (l *Lines) TakeLine(size int) bool {
	if l.unread[size] != '\n' {
		return false
	}
	l.unread = l.unread[size+1:]
	l.number++
	return true
}

// PreviewText returns the text that a preview would read.
func (l *Lines) PreviewText() string { return l.Preview().unread }

// PreviewIsWhole reports whether a preview reaches the end of the input.
func (l *Lines) PreviewIsWhole() bool {
	return len(l.PreviewText()) < previewBytes && errors.Is(l.err, io.EOF)
}

// IsPlain reports whether the line last returned is known to be ASCII. It may
// report false for a line that is.
func (l *Lines) IsPlain() bool { return !l.maybeNotPlain }

// UpToFault yields the lines before the first error of any kind. It is for a preview,
// whose faults the reader of the format will meet again and report.
func (l *Lines) UpToFault() iter.Seq[string] {
	return func(yield func(string) bool) {
		for {
			line, err := l.Next()
			if err != nil || !yield(line) {
				return
			}
		}
	}
}
