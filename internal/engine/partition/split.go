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
