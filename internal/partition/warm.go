package partition

// Go has no instruction to prefetch, so these read the memory, and keep a sum
// of it so that the compiler cannot leave the reads out.

// WarmLinks brings into the cache the links with these IDs, and their nodes. It overwrites the list.
func (f *Forest) WarmLinks(ids []uint64) {
	if len(f.byID.slots) == 0 {
		return
	}
	for i, id := range ids {
		ids[i] = uint64(max(f.byID.slots[f.byID.home(id)]-1, 0)) // most are at home
	}
	for i, l := range ids {
		ids[i] = uint64(f.links[l].a)<<32 | uint64(f.links[l].b)
	}
	sum := int32(0)
	for _, ends := range ids {
		sum += f.nodes[ends>>32].sum() + f.nodes[uint32(ends)].sum()
	}
	f.warmth = sum
}

// WarmVertices brings into the cache the sites of the vertices that have one. It overwrites the list.
func (f *Forest) WarmVertices(vertices []int32) {
	for i, v := range vertices {
		if vertices[i] = Root; int(v) < len(f.of) {
			vertices[i] = max(f.of[v], Root)
		}
	}
	sum := int32(0)
	for _, n := range vertices {
		sum += f.nodes[n].sum()
	}
	for _, n := range vertices { // what a split would move
		if at := &f.nodes[n]; at.degree == 3 {
			sum += f.links[at.links[2]].a + f.nodes[at.peers[2]].sum()
		}
	}
	f.warmth = sum
}

// sum reads both ends of a node, which may lie in two lines of the cache.
func (n *node) sum() int32 { return n.peers[0] + int32(n.ends) }
