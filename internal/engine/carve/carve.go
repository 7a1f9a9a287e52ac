// Package carve cuts a tree of degree three into connected pieces, by Frederickson's rule.
// A cluster uses it on its nodes, and the coordinator on the shards that the clusters report.
package carve

import "github.com/kinetic-mst/kmst/internal/engine/flat"

// Lawful reports whether two adjacent pieces may be one, given the sums of their sizes and of
// their degrees. It must be within the bound, and have at most two links leaving it.
func Lawful(sizes, degrees, bound int32) bool { return sizes <= bound && degrees-2 <= 2 }

// Part is a vertex of the tree. Once the tree is cut, a part that is not
// absorbed tops a piece, and has the size and the degree of that whole piece.
type Part struct {
	// Parent is the index of an earlier part, or flat.None.
	Parent int32
	Size   int32
	// waiting is a child that has yet to be offered to this part, or 0.
	waiting int32
	// Degree counts all the links that leave the part, even those that lead to no other part.
	Degree int8
	// Absorbed says that the part is in its parent's piece.
	Absorbed bool
}

// Cut makes pieces of a forest, from the leaves up. Only a piece of one part may exceed the bound.
func Cut(parts []Part, bound int32) {
	for i := len(parts) - 1; i >= 0; i-- {
		part := &parts[i]
		if part.waiting != 0 {
			part.absorb(&parts[part.waiting], bound)
		}
		switch {
		case part.Parent == flat.None:
		case part.Degree == 1:
			parts[part.Parent].absorb(part, bound)
		default:
			// Whole subtrees go first: they lower the parent's degree, which may let this one in.
			parts[part.Parent].waiting = int32(i)
		}
	}
}

func (p *Part) absorb(child *Part, bound int32) {
	if Lawful(p.Size+child.Size, int32(p.Degree+child.Degree), bound) {
		p.Size += child.Size
		p.Degree += child.Degree - 2
		child.Absorbed = true
	}
}
