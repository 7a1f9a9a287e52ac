package partition

import "github.com/kinetic-mst/kmst/internal/engine/flat"

// Go has no instruction to prefetch, so these read the memory, and keep a sum
// of it so that the compiler cannot leave the reads out.

// WarmLinks brings into the cache the links with these IDs, and their nodes. It overwrites the list.
func (f *Forest) WarmLinks(ids []uint64) {
	if len(f.byID.slots) == 0 {
		return
	}
	for i, id := range ids {
		ids[i] = uint64(max(int32(f.byID.slots[f.byID.home(hash(id))])-1, 0)) // Most ids are in their home slot.
	}
	for i, l := range ids {
		ids[i] = uint64(f.links[l].a)<<32 | uint64(f.links[l].b)
	}
	sum := int32(0)
	for _, ends := range ids {
		sum += f.touch(int32(ends>>32)) + f.touch(int32(ends))
	}
	f.warmth = sum
}

// WarmIndex brings into the cache what linking the edges with these IDs will look at in the index.
func (f *Forest) WarmIndex(ids []uint64) { f.byID.warm(ids) }

// WarmVertices brings into the cache the sites of the vertices that have one. It overwrites the list.
func (f *Forest) WarmVertices(vertices []int32) {
	for i, v := range vertices {
		vertices[i] = Root
		if int(v) < len(f.of) {
			vertices[i] = max(f.of[v], Root)
		}
	}
	sum := int32(0)
	for _, n := range vertices {
		sum += f.touch(n)
	}
	if len(f.links) > 0 {
		for _, n := range vertices { // This reads what a split would move, if the node is full.
			at := &f.nodes[n]
			full := flat.Bit(at.degree == 3)
			sum += f.links[full*at.links[2]].a + f.nodes[full*at.peers[2]].vertex
		}
	}
	f.warmth = sum
}

func (f *Forest) touch(n int32) int32 { return f.nodes[n].vertex + f.cluster[n] }
