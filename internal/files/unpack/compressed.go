package unpack

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"fmt"
	"io"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

// maxWindowBytes bounds how much of its own output a decompressor may be told to keep.
// It is what zstd allows by default, and twice what xz -9 asks for.
const maxWindowBytes = 128 << 20

func openGzip(_ *Reader, packed *bufio.Reader) (io.Reader, error) { return gzip.NewReader(packed) }

func openBzip2(_ *Reader, packed *bufio.Reader) (io.Reader, error) {
	return bzip2.NewReader(packed), nil
}

func openZstandard(_ *Reader, packed *bufio.Reader) (io.Reader, error) { return newZstandard(packed) }

// newZstandard returns a decoder that starts no goroutine, and so need not be closed.
func newZstandard(packed io.Reader) (*zstd.Decoder, error) {
	return zstd.NewReader(packed, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindowBytes))
}

func openXZ(_ *Reader, packed *bufio.Reader) (io.Reader, error) {
	if xzWindow(packed) > maxWindowBytes {
		return nil, fmt.Errorf("it needs a dictionary of more than %d MiB; decompress it first", maxWindowBytes>>20)
	}
	source := &tailReader{r: packed}
	unpacked, err := xz.NewReader(source)
	return &xzReader{unpacked, source}, err
}

// xzWindow returns the size of the dictionary that the first block asks for, which the library
// allocates without a limit. It returns 0 for a header that the library will refuse.
func xzWindow(packed *bufio.Reader) int64 {
	const streamHeaderBytes, checksumBytes = 12, 4
	start, err := packed.Peek(streamHeaderBytes + 1)
	if err != nil {
		return 0
	}
	start, err = packed.Peek(streamHeaderBytes + 4*(1+int(start[streamHeaderBytes])))
	if err != nil {
		return 0
	}
	// The last filter is LZMA2: its id, the length 1, and a byte for the size. Only zeros follow.
	header := start[streamHeaderBytes : len(start)-checksumBytes]
	i := bytes.LastIndex(header, []byte{0x21, 1})
	if i < 0 || i+2 == len(header) || header[i+2] > 40 {
		return 0
	}
	code := header[i+2]
	return int64(2|code&1) << (code/2 + 11)
}

// xzReader checks that the data ends with a footer. The library takes the end of the
// input for the end of the data, if it falls between two blocks.
type xzReader struct {
	unpacked io.Reader
	source   *tailReader
}

func (x *xzReader) Read(p []byte) (int, error) {
	n, err := x.unpacked.Read(p)
	if err == io.EOF && string(x.source.tail[:]) != "YZ" {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

// tailReader remembers the last two bytes that are not zero, since zeros may pad a stream.
type tailReader struct {
	r    io.Reader
	tail [2]byte
}

func (t *tailReader) Read(p []byte) (int, error) {
	n, err := t.r.Read(p)
	for _, c := range p[:n] {
		if c != 0 {
			t.tail = [2]byte{t.tail[1], c}
		}
	}
	return n, err
}
