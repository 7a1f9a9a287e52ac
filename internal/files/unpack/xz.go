package unpack

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"

	"github.com/ulikunitz/xz"
)

// xzAlignment divides the place and the size of every block's header.
const xzAlignment = 4

var errDictionary = fmt.Errorf("it needs a dictionary of more than %d MiB; decompress it first", maxWindowBytes>>20)

func openXZ(_ *Reader, packed *bufio.Reader) (io.Reader, error) {
	source := &xzSource{packed: packed}
	unpacked, err := xz.NewReader(source)
	return &xzReader{unpacked, source}, err
}

// xzReader checks that the data ends with a footer. The library takes the end of the
// input for the end of the data, if it falls between two blocks.
type xzReader struct {
	unpacked io.Reader
	source   *xzSource
}

func (x *xzReader) Read(p []byte) (int, error) {
	n, err := x.unpacked.Read(p)
	if err == io.EOF && string(x.source.tail[:]) != "YZ" {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

// xzSource passes packed data to the library, which allocates whatever dictionary a block asks for.
// So it looks for a block's header at every place where one could start, and stops before one that asks too much.
type xzSource struct {
	packed *bufio.Reader
	// phase counts the bytes since the last such place.
	phase int
	// tail holds the last two bytes that are not zero, since zeros may pad a stream.
	tail [2]byte
}

func (s *xzSource) Read(p []byte) (int, error) {
	if s.phase == 0 && xzDictionary(s.packed) > maxWindowBytes {
		return 0, errDictionary
	}
	n, err := s.packed.Read(p[:min(len(p), xzAlignment-s.phase)])
	s.phase = (s.phase + n) % xzAlignment
	for _, c := range p[:n] {
		if c != 0 {
			s.tail = [2]byte{s.tail[1], c}
		}
	}
	return n, err
}

// xzDictionary returns the size of the dictionary that the next bytes ask for, or 0 if they
// are no header that the library accepts. The checksum tells a header from data that looks like one.
func xzDictionary(packed *bufio.Reader) int64 {
	const otherFilters, largestCode = 0x3f, 40
	start, err := packed.Peek(2)
	if err != nil || start[0] == 0 || start[1]&otherFilters != 0 {
		return 0
	}
	start, err = packed.Peek(xzAlignment * (1 + int(start[0])))
	if err != nil {
		return 0
	}
	header, checksum := start[:len(start)-crc32.Size], start[len(start)-crc32.Size:]
	// The one filter is LZMA2: its id, the length 1, and a byte for the size. Only zeros follow.
	i := bytes.LastIndex(header, []byte{0x21, 1})
	if crc32.ChecksumIEEE(header) != binary.LittleEndian.Uint32(checksum) || i < 0 || i+2 == len(header) || header[i+2] > largestCode {
		return 0
	}
	code := header[i+2]
	return int64(2|code&1) << (code/2 + 11)
}
