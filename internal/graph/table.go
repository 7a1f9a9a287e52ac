package graph

import (
	"hash/maphash"
	"math/bits"
	"math/rand/v2"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/model"
)

// An edge's ID is its age followed by these bits. The engine hands IDs back
// with vertices in any order, and the bits restore the name without a search.
const (
	descending = 1 << iota // the end written first has the higher number
	keyed
	ageShift = iota
)

// row is an edge, with u ≤ v. A free row has ID 0.
type row struct {
	u, v int32
	exact.Line
}

func newRow(e model.Row) row {
	r := row{min(e.U, e.V), max(e.U, e.V), exact.Line{W: e.W, Slope: e.Slope, ID: keylessID(e.U, e.V, e.Age)}}
	if e.Key != "" {
		r.ID |= keyed
	}
	return r
}

// keylessID is that of an edge whose ends were written in this order.
func keylessID(u, v int32, age uint64) uint64 {
	return age<<ageShift | descending*uint64(flat.Bit(u > v))
}

// exported undoes newRow.
func (r row) exported(key string) model.Row {
	if r.ID&descending != 0 {
		r.u, r.v = r.v, r.u
	}
	return model.Row{U: r.u, V: r.v, Age: r.ID >> ageShift, W: r.W, Slope: r.Slope, Key: key}
}

const pageBits = 12

// table finds edges by their ends and key. Each of the first used rows either holds
// an edge or is listed in free, and count is the number that hold one.
type table struct {
	pages [][]row // the rows, in pages so that growing copies nothing
	used  int32
	free  []int32
	count int

	// slots is an open-addressed index: the leading half of an edge's hash, then its row plus one.
	// A graph that has only been loaded lazily does without: a sweep never looks an edge up.
	slots   []uint64
	seed    uint64
	keySeed maphash.Seed
	// keys holds the key of each keyed ID. The caller enters it before the edge and deletes it after.
	keys map[uint64]string

	incidence *incidence // made when it is first needed
}

func newTable() *table {
	return &table{slots: make([]uint64, 16), seed: rand.Uint64(), keySeed: maphash.MakeSeed(), keys: map[uint64]string{}}
}

// clear empties the table, and keeps a little of its memory.
func (t *table) clear() {
	if t.used > 0 {
		*t = table{pages: [][]row{t.pages[0]}, slots: make([]uint64, 16), seed: t.seed, keySeed: t.keySeed, keys: map[uint64]string{}}
	}
}

func (t *table) at(i int32) *row { return &t.pages[i>>pageBits][i&(1<<pageBits-1)] }

func (t *table) key(id uint64) string {
	if id&keyed == 0 {
		return ""
	}
	return t.keys[id]
}

func (t *table) hash(u, v int32, key string) uint64 {
	x := uint64(u)<<32 | uint64(v)
	if key != "" {
		x ^= maphash.String(t.keySeed, key)
	}
	return t.mix(x)
}

func (t *table) mix(x uint64) uint64 {
	high, low := bits.Mul64(x^t.seed, 0x9e3779b97f4a7c15)
	return (high ^ low) * 0xd6e8feb86659fd93 &^ (1<<32 - 1)
}

// home is the first slot to try for a hash. Taking its leading bits makes growth a sequential pass.
func (t *table) home(hash uint64) int { return int(hash >> 32 * uint64(len(t.slots)) >> 32) }

func (t *table) next(slot int) int { return (slot + 1) & (len(t.slots) - 1) }

// find returns the row of an edge, with u ≤ v, or flat.None.
func (t *table) find(u, v int32, key string) int32 {
	t.index()
	hash := t.hash(u, v, key)
	for slot := t.home(hash); t.slots[slot] != 0; slot = t.next(slot) {
		if entry := t.slots[slot]; entry>>32 == hash>>32 {
			i := int32(entry) - 1
			if r := t.at(i); r.u == u && r.v == v && t.key(r.ID) == key {
				return i
			}
		}
	}
	return flat.None
}

// warm brings into the cache the slots of some edges without keys. The reads of
// one short loop wait for memory together, and those of find would one by one.
// It overwrites the IDs, so that the reads cannot be left out.
func (t *table) warm(edges []row) {
	t.index()
	for i := range edges {
		u, v := edges[i].u, edges[i].v
		edges[i].ID = t.slots[t.home(t.mix(uint64(min(u, v))<<32|uint64(max(u, v))))]
	}
}

// warmRows is warm, and then fetches the rows that those slots name.
func (t *table) warmRows(edges []row) {
	t.warm(edges)
	if t.used > 0 {
		for i := range edges {
			edges[i].ID = t.at(max(int32(edges[i].ID)-1, 0)).ID
		}
	}
}

// index makes the slots, if they were given up.
func (t *table) index() {
	if t.slots != nil {
		return
	}
	t.slots = make([]uint64, 1<<bits.Len(uint(max(4*t.count/3, 8))))
	var run [warmRun]uint64
	for from := int32(0); from < t.used; from += warmRun {
		entries := run[:min(warmRun, t.used-from)]
		for i := range entries {
			r := t.at(from + int32(i))
			entries[i] = t.hash(r.u, r.v, t.key(r.ID)) | uint64(from+int32(i)+1)
		}
		for _, entry := range entries {
			t.enter(entry)
		}
	}
}

// insert adds an edge that is absent.
func (t *table) insert(r row) {
	t.index()
	t.reserve(1)
	t.enter(t.hash(r.u, r.v, t.key(r.ID)) | uint64(t.store(r)+1))
}

// insertIfNew adds an edge without a key, whose ends are as they were written, unless its pair has one. It returns
// the new row, or nil. It is for a load: the index must have room, no row may be free, and there may be no incidence.
func (t *table) insertIfNew(e *row, age uint64) *row {
	u, v := min(e.u, e.v), max(e.u, e.v)
	hash := t.mix(uint64(u)<<32 | uint64(v))
	slot := t.home(hash)
	for ; t.slots[slot] != 0; slot = t.next(slot) {
		if t.slots[slot]>>32 == hash>>32 && t.find(u, v, "") != flat.None {
			return nil
		}
	}
	i := t.newRow()
	t.slots[slot] = hash | uint64(i+1)
	t.count++
	r := t.at(i)
	r.u, r.v, r.W, r.Slope, r.ID = u, v, e.W, e.Slope, keylessID(e.u, e.v, age)
	return r
}

// newRow returns a row that has never been used.
func (t *table) newRow() int32 {
	if int(t.used>>pageBits) == len(t.pages) {
		t.pages = append(t.pages, make([]row, 1<<pageBits))
	}
	t.used++
	return t.used - 1
}

// store puts an edge in a row, and returns that. The caller must enter it in the index.
func (t *table) store(r row) int32 {
	var i int32
	if last := len(t.free) - 1; last >= 0 {
		i = t.free[last]
		t.free = t.free[:last]
	} else {
		i = t.newRow()
	}
	*t.at(i) = r
	t.count++
	if t.incidence != nil {
		t.incidence.add(i, r)
	}
	return i
}

// reserve makes room in the index for so many more edges.
func (t *table) reserve(more int) {
	for 4*(t.count+more) > 3*len(t.slots) {
		const smallIndex = 1 << 20 // Below this size, moving the entries costs more than spare room does.
		old, growth := t.slots, 2
		if len(old) < smallIndex {
			growth = 4
		}
		t.slots = make([]uint64, growth*len(old))
		for _, entry := range old {
			if entry != 0 {
				t.enter(entry)
			}
		}
	}
}

func (t *table) enter(entry uint64) {
	slot := t.home(entry)
	for t.slots[slot] != 0 {
		slot = t.next(slot)
	}
	t.slots[slot] = entry
}

// remove deletes row i.
func (t *table) remove(i int32) {
	t.index()
	r := t.at(i)
	hole := t.home(t.hash(r.u, r.v, t.key(r.ID)))
	for int32(t.slots[hole]) != i+1 {
		hole = t.next(hole)
	}
	// Move back each later entry whose search would otherwise stop at the hole.
	mask := len(t.slots) - 1
	for slot := t.next(hole); t.slots[slot] != 0; slot = t.next(slot) {
		if (slot-t.home(t.slots[slot]))&mask >= (slot-hole)&mask {
			t.slots[hole] = t.slots[slot]
			hole = slot
		}
	}
	t.slots[hole] = 0
	if t.incidence != nil {
		t.incidence.remove(i, *r)
	}
	*r = row{}
	t.free = append(t.free, i)
	t.count--
}

// someEdgeAt returns the row of an edge at vertex v, or flat.None.
func (t *table) someEdgeAt(v int32) int32 {
	if t.incidence == nil {
		t.incidence = new(incidence)
		for i := range t.used {
			if r := t.at(i); r.ID != 0 {
				t.incidence.add(i, *r)
			}
		}
	}
	return t.incidence.some(v)
}
