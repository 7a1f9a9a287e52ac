package unpack

import (
	"math"
	"strconv"
	"strings"
	"time"
)

// csvStart is a byte-order mark, which keeps a named encoding from being applied to text that is already UTF-8.
const csvStart = "\ufeff"

// appendCell quotes any cell that a reader might take for more than one, or for a comment.
func appendCell(dst []byte, cell string) []byte {
	if !strings.ContainsAny(cell, ",;|\t\"#% \r\n") {
		return append(dst, cell...)
	}
	dst = append(dst, '"')
	dst = append(dst, strings.ReplaceAll(cell, `"`, `""`)...)
	return append(dst, '"')
}

// appendNumber appends the shortest text that reads back as x. An integer has
// neither a point nor an exponent, so it names the same vertex in a column of any type.
func appendNumber(dst []byte, x float64) []byte {
	if size := math.Abs(x); size >= 1e-4 && size < 1e21 {
		return strconv.AppendFloat(dst, x, 'f', -1, 64)
	}
	return strconv.AppendFloat(dst, x, 'g', -1, 64)
}

func appendDate(dst []byte, t time.Time) []byte { return t.UTC().AppendFormat(dst, time.DateOnly) }

func appendInstant(dst []byte, t time.Time) []byte {
	return t.UTC().AppendFormat(dst, time.RFC3339Nano)
}

// chunkReader reads CSV that is made piece by piece.
type chunkReader struct {
	appendNext func(dst []byte) ([]byte, error)
	buffer     []byte
	unread     []byte // the end of buffer
	err        error
}

func newChunkReader(appendNext func(dst []byte) ([]byte, error)) *chunkReader {
	return &chunkReader{appendNext: appendNext, unread: []byte(csvStart)}
}

func (c *chunkReader) Read(p []byte) (n int, err error) {
	for n < len(p) {
		if len(c.unread) == 0 {
			if c.err != nil {
				return n, c.err
			}
			c.buffer, c.err = c.appendNext(c.buffer[:0])
			c.unread = c.buffer
		}
		copied := copy(p[n:], c.unread)
		n, c.unread = n+copied, c.unread[copied:]
	}
	return n, nil
}
