package linkcut

// node is a vertex or an edge. The forest is divided into paths, and each path is a splay tree in order of depth.
type node struct {
	kids [2]int32
	// up is the parent in the splay tree. For the root of that, it is the node from which the path hangs.
	up int32
	// flipped says that the order of the whole subtree is yet to be reversed.
	flipped bool
	// peaks are the heaviest edges of the subtree at the first and the last time of the stretch.
	peaks [2]key
}

// lone is a path of one node that hangs from another.
func lone(up int32) node { return node{kids: [2]int32{none, none}, up: up} }

// sideOf says which kid of its parent x is, or none if it is the root of its splay tree.
func (f *Forest) sideOf(x int32) int32 {
	up := f.at(x).up
	if up == none {
		return none
	}
	switch kids := &f.at(up).kids; x {
	case kids[0]:
		return 0
	case kids[1]:
		return 1
	}
	return none
}

// unflip passes a reversal down from a node to its kids.
func (f *Forest) unflip(n *node) {
	if !n.flipped {
		return
	}
	n.flipped = false
	n.kids[0], n.kids[1] = n.kids[1], n.kids[0]
	for _, kid := range n.kids {
		if kid != none {
			below := f.at(kid)
			below.flipped = !below.flipped
		}
	}
}

// rotate lifts x above its parent, whose kid it is on the given side. It then has the whole subtree that the parent had.
func (f *Forest) rotate(x, side int32) {
	n := f.at(x)
	parent := n.up
	p := f.at(parent)
	if above := f.sideOf(parent); above != none {
		f.at(p.up).kids[above&1] = x
	}
	inner := n.kids[side&1^1]
	if inner != none {
		f.at(inner).up = parent
	}
	p.kids[side&1] = inner
	n.kids[side&1^1] = parent
	n.up = p.up
	p.up = x
	n.peaks = p.peaks
	f.findPeaks(parent)
}

// splay makes x the root of its splay tree, with no reversal pending at it.
func (f *Forest) splay(x int32) {
	ancestors := f.stack[:0]
	ancestors = append(ancestors, x)
	for y := x; f.sideOf(y) != none; {
		y = f.at(y).up
		ancestors = append(ancestors, y)
	}
	f.stack = ancestors
	for i := len(ancestors) - 1; i >= 0; i-- {
		f.unflip(f.at(ancestors[i]))
	}
	for ancestors = ancestors[1:]; len(ancestors) >= 2; ancestors = ancestors[2:] {
		parent := ancestors[0]
		side, above := f.sideOf(x), f.sideOf(parent)
		if side == above {
			f.rotate(parent, above)
			f.rotate(x, side)
		} else {
			f.rotate(x, side)
			f.rotate(x, above)
		}
	}
	if len(ancestors) == 1 {
		f.rotate(x, f.sideOf(x))
	}
}

// access makes one path of the way from the root of its tree to x, with x as the root of the splay tree.
func (f *Forest) access(x int32) {
	for below, y := int32(none), x; y != none; below, y = y, f.at(y).up {
		f.splay(y)
		f.at(y).kids[1] = below
		f.findPeaks(y)
	}
	f.splay(x)
}

// evert makes x the root of its tree.
func (f *Forest) evert(x int32) {
	f.access(x)
	f.at(x).flipped = true
}
