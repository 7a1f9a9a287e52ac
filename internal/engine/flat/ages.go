package flat

import "math/bits"

// Ages maps the IDs of edges, none of them zero, to indexes. It is several times
// quicker than a map, for it neither grows nor forgets. The zero value is ready for Reset.
type Ages struct {
	ids     []uint64
	indexes []int32
	shift   int
}

// Reset empties the table and makes room for n edges.
func (a *Ages) Reset(n int) {
	width := bits.Len(uint(2*n) | 1)
	a.ids = Sized(a.ids, 1<<width)
	a.indexes = Sized(a.indexes, 1<<width)
	a.shift = 64 - width
	clear(a.ids)
}

// slot is where id is, or belongs.
func (a *Ages) slot(id uint64) int {
	i := int(id * 0x9e3779b97f4a7c15 >> (a.shift & 63))
	for a.ids[i] != id && a.ids[i] != 0 {
		i = (i + 1) & (len(a.ids) - 1)
	}
	return i
}

// Add enters an edge, and reports whether it is new.
func (a *Ages) Add(id uint64) bool {
	i := a.slot(id)
	fresh := a.ids[i] == 0
	a.ids[i] = id
	return fresh
}

// Has reports whether the edge has been entered.
func (a *Ages) Has(id uint64) bool { return a.ids[a.slot(id)] != 0 }

// Index enters an edge, and returns its index for the caller to read and write. A new one's is None.
func (a *Ages) Index(id uint64) *int32 {
	i := a.slot(id)
	if a.ids[i] == 0 {
		a.ids[i], a.indexes[i] = id, None
	}
	return &a.indexes[i]
}
