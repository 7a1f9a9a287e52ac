package spill

import (
	"bufio"
	"encoding/binary"
	"io"
	"math"
)

// record is an edge as the source listed it. If keyless is set, then key is empty
// until the edge has been resolved, and is then the automatic one.
type record struct {
	index    int64 // counts the edges before it in the source, repeats included
	u, v     int32
	w, slope float64
	key      string
	keyless  bool // the source gave it no key
}

// pair is the ends of an edge, the lower first.
type pair [2]int32

func (r *record) pair() pair { return pair{min(r.u, r.v), max(r.u, r.v)} }

// footprint estimates the bytes that a resolver needs for the edge. A key puts it in up to two maps.
func (r *record) footprint() int {
	const inTable, inMaps = 48, 144
	if r.key == "" {
		return inTable
	}
	return inTable + inMaps + len(r.key)
}

// fixedBytes is the size of a stored record without its key. The last four of them hold
// twice the length of the key, plus one if the record is keyless.
const fixedBytes = 36

func (r *record) appendTo(b []byte) []byte {
	keyField := uint32(len(r.key)) << 1
	if r.keyless {
		keyField |= 1
	}
	b = binary.LittleEndian.AppendUint64(b, uint64(r.index))
	b = binary.LittleEndian.AppendUint32(b, uint32(r.u))
	b = binary.LittleEndian.AppendUint32(b, uint32(r.v))
	b = binary.LittleEndian.AppendUint64(b, math.Float64bits(r.w))
	b = binary.LittleEndian.AppendUint64(b, math.Float64bits(r.slope))
	b = binary.LittleEndian.AppendUint32(b, keyField)
	return append(b, r.key...)
}

// readFrom undoes appendTo.
func (r *record) readFrom(in *bufio.Reader) error {
	b, err := in.Peek(fixedBytes)
	if err != nil {
		return err
	}
	keyField := binary.LittleEndian.Uint32(b[32:])
	r.index = int64(binary.LittleEndian.Uint64(b))
	r.u = int32(binary.LittleEndian.Uint32(b[8:]))
	r.v = int32(binary.LittleEndian.Uint32(b[12:]))
	r.w = math.Float64frombits(binary.LittleEndian.Uint64(b[16:]))
	r.slope = math.Float64frombits(binary.LittleEndian.Uint64(b[24:]))
	r.key = ""
	r.keyless = keyField&1 != 0
	if _, err := in.Discard(fixedBytes); err != nil {
		return err
	}
	if keyField>>1 == 0 {
		return nil
	}
	key := make([]byte, keyField>>1)
	_, err = io.ReadFull(in, key)
	r.key = string(key)
	return err
}
