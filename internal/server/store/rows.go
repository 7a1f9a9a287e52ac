package store

import (
	"cmp"
	"encoding/binary"
	"hash/crc32"
	"math"

	"github.com/kinetic-mst/kmst/internal/model"
)

// A row is its two ends, its weight and its slope, little-endian, and then its key after its length.
const fixedRow = 24

func appendRow(dst []byte, r model.Row) []byte {
	dst = binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint32(dst, uint32(r.U)), uint32(r.V))
	dst = binary.LittleEndian.AppendUint64(dst, math.Float64bits(r.W))
	return appendText(binary.LittleEndian.AppendUint64(dst, math.Float64bits(r.Slope)), r.Key)
}

// readRow fills r in place: a copy of a row that has just been written costs more than decoding it.
func readRow(r *model.Row, src []byte, age uint64) (rest []byte) {
	r.U = int32(binary.LittleEndian.Uint32(src))
	r.V = int32(binary.LittleEndian.Uint32(src[4:]))
	r.Age = age
	r.W, r.Slope = math.Float64frombits(binary.LittleEndian.Uint64(src[8:])), math.Float64frombits(binary.LittleEndian.Uint64(src[16:]))
	r.Key = ""
	if src[fixedRow] == 0 {
		return src[fixedRow+1:]
	}
	key, rest := readText(src[fixedRow:])
	r.Key = string(key)
	return rest
}

func appendText(dst []byte, text string) []byte {
	return append(binary.AppendUvarint(dst, uint64(len(text))), text...)
}

func readText(src []byte) (text, rest []byte) {
	length, src := readNumber(src)
	return src[:length], src[length:]
}

func readNumber(src []byte) (n uint64, rest []byte) {
	n, width := binary.Uvarint(src)
	return n, src[width:]
}

// end is an entry of the index that finds an edge from either vertex. It is only
// a hint: the row says whether the edge is still there, and what its key is.
type end struct {
	near, far, keyHash uint32
	age                uint64
}

func hashKey(key string) uint32 {
	if key == "" {
		return 0
	}
	return crc32.ChecksumIEEE([]byte(key))
}

func endsOf(r model.Row) [2]end {
	u, v, hash := uint32(r.U), uint32(r.V), hashKey(r.Key)
	return [2]end{{u, v, hash, r.Age}, {v, u, hash, r.Age}}
}

func (e end) compare(o end) int {
	switch {
	case e.near != o.near:
		return cmp.Compare(e.near, o.near)
	case e.far != o.far:
		return cmp.Compare(e.far, o.far)
	case e.keyHash != o.keyHash:
		return cmp.Compare(e.keyHash, o.keyHash)
	}
	return cmp.Compare(e.age, o.age)
}

func (e end) key(t table, graph uint64) []byte {
	key := t.key(graph, uint64(e.near)<<32|uint64(e.far))
	return binary.BigEndian.AppendUint64(binary.BigEndian.AppendUint32(key, e.keyHash), e.age)
}

func endInKey(key []byte) end {
	key = key[dataPrefixLength:]
	return end{binary.BigEndian.Uint32(key), binary.BigEndian.Uint32(key[4:]), binary.BigEndian.Uint32(key[8:]), binary.BigEndian.Uint64(key[12:])}
}

// In a page an end is four varints, the first being the rise of near since the end before.
func appendEnd(dst []byte, e, before end) []byte {
	for _, n := range [4]uint64{uint64(e.near - before.near), uint64(e.far), uint64(e.keyHash), e.age} {
		dst = binary.AppendUvarint(dst, n)
	}
	return dst
}

func readEnd(src []byte, before end) (e end, rest []byte) {
	rise, src := readNumber(src)
	far, src := readNumber(src)
	hash, src := readNumber(src)
	age, src := readNumber(src)
	return end{before.near + uint32(rise), uint32(far), uint32(hash), age}, src
}
