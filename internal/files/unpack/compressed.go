package unpack

import (
	"bufio"
	"compress/bzip2"
	"compress/gzip"
	"io"

	"github.com/klauspost/compress/zstd"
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
