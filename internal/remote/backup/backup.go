// Package backup reads and writes backup files.
//
// A file is the line "kmst backup 1", then frames, then a frame of length zero.
// A frame is a length and a CRC-32C, both 32 bits and little-endian, and then a
// LoadRequest of that length. The parts of a graph are adjacent and in order.
package backup

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"strconv"
	"strings"

	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

const (
	magic   = "kmst backup "
	version = 1
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// Writer writes a backup.
type Writer struct{ out *bufio.Writer }

// NewWriter begins a backup.
func NewWriter(w io.Writer) *Writer {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "%s%d\n", magic, version) // the buffer keeps any error
	return &Writer{out}
}

// Write adds a part.
func (w *Writer) Write(part *wire.LoadRequest) error {
	frame, err := proto.MarshalOptions{}.MarshalAppend(make([]byte, 8), part)
	if err != nil {
		return err
	}
	binary.LittleEndian.PutUint32(frame, uint32(len(frame)-8))
	binary.LittleEndian.PutUint32(frame[4:], crc32.Checksum(frame[8:], castagnoli))
	_, err = w.out.Write(frame)
	return err
}

// Close marks the backup as complete.
func (w *Writer) Close() error {
	if err := w.Write(new(wire.LoadRequest)); err != nil {
		return err
	}
	return w.out.Flush()
}

// Read visits the parts of a backup.
func Read(r io.Reader, visit func(*wire.LoadRequest) error) error {
	in := bufio.NewReader(r)
	line, err := in.ReadSlice('\n')
	if err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, bufio.ErrBufferFull) {
		return err
	}
	number, ours := strings.CutPrefix(strings.TrimSuffix(string(line), "\n"), magic)
	if n, err := strconv.Atoi(number); !ours || err != nil || n < 1 {
		return model.Invalidf("not a kmst backup")
	} else if n != version {
		return model.Invalidf("the backup has format %d, and this kmst reads format %d; use a newer kmst", n, version)
	}
	for offset, next := len(line), uint32(0); ; {
		frame, err := readFrame(in)
		part := new(wire.LoadRequest)
		switch {
		case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
			return model.Invalidf("the backup is cut short after byte %d", offset)
		case err != nil && !errors.Is(err, errDamaged):
			return err
		case err != nil || proto.Unmarshal(frame, part) != nil || part.Part != next:
			return model.Invalidf("the backup is damaged at byte %d", offset)
		case len(frame) == 0:
			if _, err := in.ReadByte(); err == nil {
				return model.Invalidf("the backup goes on after its end, at byte %d", offset+8)
			} else if !errors.Is(err, io.EOF) {
				return err
			}
			return nil
		}
		offset = offset + 8 + len(frame)
		next++
		if part.Last {
			next = 0
		}
		if err := visit(part); err != nil {
			return err
		}
	}
}

var errDamaged = errors.New("damaged frame")

func readFrame(in io.Reader) ([]byte, error) {
	var head [8]byte
	if _, err := io.ReadFull(in, head[:]); err != nil {
		return nil, err
	}
	length := binary.LittleEndian.Uint32(head[:])
	if length > wire.MaxRequestBytes {
		return nil, errDamaged
	}
	frame := make([]byte, length)
	if _, err := io.ReadFull(in, frame); err != nil {
		return nil, err
	}
	if crc32.Checksum(frame, castagnoli) != binary.LittleEndian.Uint32(head[4:]) {
		return nil, errDamaged
	}
	return frame, nil
}
