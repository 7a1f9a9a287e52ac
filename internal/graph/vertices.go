package graph

import (
	"math"
	"strconv"
	"strings"

	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// vertices numbers the vertex names. A name has one number for as long as its vertex
// exists, and a number is used again only after it has been freed.
type vertices struct {
	// By number; a removed vertex keeps its name until it is freed. Integers are
	// not kept as strings, which the collector would have to visit.
	values []int32  // flat.None if the name is not an integer
	texts  []string // the other names, as far as the last of them
	free   []int32
	count  int

	// Most files name vertices by small integers, which an array finds several
	// times faster than a map.
	byValue []int32
	byName  map[string]int32

	// While most names are wanted, digits has all the integers one after another, and those of vertex v end at spelt[v+1].
	digits string
	spelt  []int32
}

// A longer name does not count as an integer.
const mostDigits = 9

// value returns the integer that name spells in the usual way, or −1.
func value(name string) int {
	if name == "" || len(name) > mostDigits || name[0] == '0' && len(name) > 1 {
		return -1
	}
	n := 0
	for i := range len(name) {
		digit := name[i] - '0'
		if digit > 9 {
			return -1
		}
		n = 10*n + int(digit)
	}
	return n
}

// reserve makes room in an empty table for so many vertices, which saves growing it.
func (vs *vertices) reserve(count int) {
	vs.values = make([]int32, 0, count)
	vs.byValue = make([]int32, 0, count+count/16)
}

// find returns the vertex's number, or flat.None.
func (vs *vertices) find(name string) int32 {
	if v := vs.guess(name); v != flat.None {
		return v
	}
	if v, ok := vs.byName[name]; ok {
		return v
	}
	return flat.None
}

// guess is find for the names that need no hashing, and flat.None for the rest.
func (vs *vertices) guess(name string) int32 {
	if n := value(name); uint(n) < uint(len(vs.byValue)) {
		return vs.byValue[n]
	}
	return flat.None
}

// ensureInteger returns the number of the vertex that an integer names, and adds that vertex if it is absent. No number may be free.
func (vs *vertices) ensureInteger(n int32) int32 {
	if int(n) < len(vs.byValue) && vs.byValue[n] != flat.None {
		return vs.byValue[n]
	}
	if vs.byName != nil {
		var digits [mostDigits]byte
		if v, known := vs.byName[string(strconv.AppendInt(digits[:0], int64(n), 10))]; known {
			if int(n) < len(vs.byValue) { // The array has grown to reach it.
				vs.byValue[n] = v
			}
			return v
		}
	}
	v := int32(len(vs.values))
	vs.values = append(flat.Roomy(vs.values, 1), n)
	vs.list(v)
	return v
}

// add numbers a new vertex.
func (vs *vertices) add(name string) int32 {
	v := int32(len(vs.values))
	if last := len(vs.free) - 1; last >= 0 {
		v = vs.free[last]
		vs.free = vs.free[:last]
	}
	vs.call(v, name)
	vs.list(v)
	return v
}

// call gives a name to a number that is free, or the next.
func (vs *vertices) call(v int32, name string) {
	vs.values = flat.Extended(vs.values, int(v)+1, flat.None)
	vs.values[v] = int32(value(name))
	if vs.values[v] == flat.None && name != "" {
		vs.texts = flat.Extended(vs.texts, int(v)+1, "")
		vs.texts[v] = strings.Clone(name)
	}
}

// name is the name of a vertex that has not been freed.
func (vs *vertices) name(v int32) string {
	switch n := vs.values[v]; {
	case n == flat.None:
		return vs.texts[v]
	case vs.spelt != nil:
		return vs.digits[vs.spelt[v]:vs.spelt[v+1]]
	default:
		return strconv.Itoa(int(n))
	}
}

// spellAll spares each call of name an allocation, until the returned function is called. No vertex may change meanwhile.
func (vs *vertices) spellAll() (end func()) {
	if len(vs.values) > math.MaxInt32/mostDigits {
		return func() {}
	}
	var digits strings.Builder
	var number [mostDigits]byte
	digits.Grow(len(vs.values) * len(strconv.Itoa(len(vs.values))))
	vs.spelt = make([]int32, len(vs.values)+1)
	for v, n := range vs.values {
		if n != flat.None {
			digits.Write(strconv.AppendInt(number[:0], int64(n), 10))
		}
		vs.spelt[v+1] = int32(digits.Len())
	}
	vs.digits = digits.String()
	return func() { vs.digits, vs.spelt = "", nil }
}

// list makes v findable by its name.
func (vs *vertices) list(v int32) {
	vs.count++
	if n := int(vs.values[v]); n >= 0 && n < max(1<<20, 16*vs.count) {
		vs.byValue = flat.Extended(vs.byValue, n+1, flat.None)
		vs.byValue[n] = v
		return
	}
	if vs.byName == nil {
		vs.byName = map[string]int32{}
	}
	vs.byName[vs.name(v)] = v
}

// unlist undoes list.
func (vs *vertices) unlist(v int32) {
	vs.count--
	if n := int(vs.values[v]); n >= 0 && n < len(vs.byValue) {
		vs.byValue[n] = flat.None
	}
	delete(vs.byName, vs.name(v))
}

// release frees the number of an unlisted vertex.
func (vs *vertices) release(v int32) {
	vs.free = append(vs.free, v)
	if int(v) < len(vs.texts) {
		vs.texts[v] = ""
	}
}
