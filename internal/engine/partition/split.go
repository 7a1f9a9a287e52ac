package partition

import "github.com/kinetic-mst/kmst/internal/engine/flat"

// Split numbers from zero the parts into which the tree would fall without some of
// its edges, and writes each node's into part, which is as long as Nodes.
func (f *Forest) Split(without []uint64, part []int32) {
	left := make([]bool, len(f.links))
	for _, id := range without {
		left[f.byID.find(f.links, id)] = true
	}
	sets := flat.Sets(flat.Identity(part, len(f.nodes)))
	for i := range f.links {
		if !left[i] {
			sets.Join(f.links[i].a, f.links[i].b) // A free link joins Root to itself.
		}
	}
	for _, n := range f.freeNodes {
		sets[n] = Root
	}
	count := int32(0)
	// A node's representative is no greater than it is, and so has its number already.
	for n, above := range sets {
		part[n] = part[above]
		if int(above) == n {
			part[n] = count
			count++
		}
	}
}

// Unite makes one tree of links that form a forest once the gaps are left out. It removes
// the gaps that close cycles, and hangs the parts that are left over from the root in a chain.
func (f *Forest) Unite() {
	parts := flat.Sets(flat.Identity(nil, len(f.nodes)))
	var gaps []int32
	for i := range f.links {
		if l := &f.links[i]; l.Gap() {
			gaps = append(gaps, int32(i))
		} else {
			parts.Join(l.a, l.b) // A free link joins Root to itself.
		}
	}
	for _, l := range gaps {
		needed := parts.Join(f.links[l].a, f.links[l].b)
		if !needed {
			f.disconnect(l)
		}
	}
	// A bridge may take a free node for a split, which must not then pass for a part.
	for _, n := range f.freeNodes {
		parts[n] = Root
	}
	last := Root
	for n, above := range parts {
		if above != Root && int(above) == n {
			f.Bridge(last, above)
			last = above
		}
	}
}
