package text

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
)

const (
	gzipSignature = "\x1f\x8b"
	// Gzip data may unpack to freeBytes, and maxRatio bytes more for each of its own.
	// Graphs shrink about fivefold, and a bomb a thousandfold.
	freeBytes = 32 << 20
	maxRatio  = 200
)

var errBomb = fmt.Errorf("the gzip data unpacks to more than %d times its size; if that is right, decompress it first", maxRatio)

// peek returns the next n bytes, or all that there are, and a reader that still has them.
func peek(r io.Reader, n int) ([]byte, io.Reader) {
	buffered := bufio.NewReaderSize(r, blockBytes)
	start, err := buffered.Peek(n)
	if err != nil {
		// A terminal signals the end only once.
		return start, io.MultiReader(bytes.NewReader(start), failingReader{err})
	}
	return start, buffered
}

// failingReader is a reader that has nothing but its error.
type failingReader struct{ err error }

func (f failingReader) Read([]byte) (int, error) { return 0, f.err }

// unpacker reads gzip data as what it holds, and other data as it is. It looks at
// nothing before the first Read, and then waits for no more than that needs.
type unpacker struct {
	source io.Reader
	r      io.Reader
}

func (u *unpacker) Read(p []byte) (int, error) {
	if u.r == nil {
		u.r = unpack(u.source)
	}
	return u.r.Read(p)
}

// unpack waits for a second byte only if the first could start gzip data.
func unpack(r io.Reader) io.Reader {
	start, r := peek(r, 1)
	if string(start) != gzipSignature[:1] {
		return r
	}
	start, r = peek(r, len(gzipSignature))
	if string(start) != gzipSignature {
		return r
	}
	return gunzip(r)
}

// countingReader counts the bytes that pass.
type countingReader struct {
	r     io.Reader
	bytes int64
}

func (m *countingReader) Read(p []byte) (int, error) {
	n, err := m.r.Read(p)
	m.bytes += int64(n)
	return n, err
}

// gzipReader unpacks gzip data, and fails if it grows by more than maxRatio allows.
type gzipReader struct{ packed, unpacked *countingReader }

func gunzip(r io.Reader) io.Reader {
	packed := &countingReader{r: r}
	unpacked, err := gzip.NewReader(packed)
	if err != nil {
		return failingReader{gzipFault(err)}
	}
	return gzipReader{packed, &countingReader{r: unpacked}}
}

func (g gzipReader) Read(p []byte) (int, error) {
	if g.unpacked.bytes > freeBytes+maxRatio*g.packed.bytes {
		return 0, errBomb
	}
	n, err := g.unpacked.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = gzipFault(err)
	}
	return n, err
}

func gzipFault(err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return errors.New("the gzip data is cut short")
	}
	return fmt.Errorf("cannot unpack the gzip data: %w", err)
}
