package graph

import (
	"strings"

	"github.com/kinetic-mst/kmst/internal/flat"
)

// vertices numbers the vertex names.
type vertices struct {
	names []string // by number; a removed vertex keeps its name until it is freed
	free  []int32
	count int

	// Most files name vertices by small integers, which an array finds several
	// times faster than a map.
	byValue []int32
	byName  map[string]int32
}

// value returns the integer that name spells in the usual way, or −1.
func value(name string) int {
	if name == "" || len(name) > 9 || name[0] == '0' && len(name) > 1 {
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

// find returns the vertex's number, or flat.None.
func (vs *vertices) find(name string) int32 {
	if n := value(name); n >= 0 && n < len(vs.byValue) && vs.byValue[n] != flat.None {
		return vs.byValue[n]
	}
	if v, ok := vs.byName[name]; ok {
		return v
	}
	return flat.None
}

// add numbers a new vertex.
func (vs *vertices) add(name string) int32 {
	v := int32(len(vs.names))
	if last := len(vs.free) - 1; last >= 0 {
		v, vs.free = vs.free[last], vs.free[:last]
	} else {
		vs.names = append(vs.names, "")
	}
	vs.names[v] = strings.Clone(name)
	vs.list(v)
	return v
}

// list makes v findable by its name.
func (vs *vertices) list(v int32) {
	vs.count++
	name := vs.names[v]
	if n := value(name); n >= 0 && n < max(1<<20, 16*vs.count) {
		vs.byValue = flat.Extended(vs.byValue, n+1, flat.None)
		vs.byValue[n] = v
		return
	}
	if vs.byName == nil {
		vs.byName = map[string]int32{}
	}
	vs.byName[name] = v
}

// unlist undoes list.
func (vs *vertices) unlist(v int32) {
	vs.count--
	name := vs.names[v]
	if n := value(name); n >= 0 && n < len(vs.byValue) {
		vs.byValue[n] = flat.None
	}
	delete(vs.byName, name)
}

// release frees the number of an unlisted vertex.
func (vs *vertices) release(v int32) { vs.names[v], vs.free = "", append(vs.free, v) }
