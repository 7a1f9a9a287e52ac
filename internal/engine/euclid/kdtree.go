package euclid

import (
	"math/bits"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// leafSize is the most points that a leaf holds.
const leafSize = 12

// kdTree is a k-d tree of points at one instant. Its cells are in preorder, so a cell's first child comes right after it.
// Each cell has a range of the sites, and the least box that holds those.
type kdTree struct {
	sites []site
	cells []cell
	// Each site is within slack of its true position.
	slack float64
}

type site struct {
	at    exact.Point
	point int32
}

type cell struct {
	box      exact.Box
	from, to int32
	// second is the index of the second child, or zero in a leaf.
	second int32
}

func (c *cell) leaf() bool { return c.second == 0 }

// pair returns the points of two sites.
func (k *kdTree) pair(u, v int32) Pair { return newPair(k.sites[u].point, k.sites[v].point) }

// build makes the tree of some points, of which there is at least one.
func (k *kdTree) build(motions []exact.Motion, now *exact.Instant) {
	k.sites, k.slack = flat.Sized(k.sites, len(motions)), 0
	for i := range motions {
		at, slack := now.Locate(&motions[i])
		k.sites[i] = site{at, int32(i)}
		k.slack = max(k.slack, slack)
	}
	k.cells = flat.Sized(k.cells, len(motions)/3+1)[:0]
	k.grow(0, int32(len(motions)), boxOf(k.sites), 4*bits.Len(uint(len(motions)))+64)
}

func boxOf(sites []site) exact.Box {
	box := exact.Box{Low: sites[0].at, High: sites[0].at}
	for i := range sites {
		box.Hold(&sites[i].at)
	}
	return box
}

// grow adds the subtree of a range of sites, which lie within bounds. It cuts the longest side of that in
// the middle, so cuts tend to fall between clumps. Below the given depth it only halves the range, to keep the tree shallow.
func (k *kdTree) grow(from, to int32, bounds exact.Box, depth int) {
	self, sites := len(k.cells), k.sites[from:to]
	k.cells = append(flat.Roomy(k.cells, 1), cell{from: from, to: to})
	if len(sites) <= leafSize {
		k.cells[self].box = boxOf(sites)
		return
	}
	axis, middle := widest(&bounds)
	below := divide(sites, axis, middle)
	if below == 0 || below == len(sites) {
		bounds = boxOf(sites)
		axis, middle = widest(&bounds)
		below = divide(sites, axis, middle)
	}
	low, high := bounds, bounds
	if below == 0 || below == len(sites) || depth <= 0 {
		below = len(sites) / 2
	} else {
		low.High[axis], high.Low[axis] = middle, middle
	}
	k.grow(from, from+int32(below), low, depth-1)
	second := len(k.cells)
	k.grow(from+int32(below), to, high, depth-1)
	c := &k.cells[self]
	c.second, c.box = int32(second), k.cells[self+1].box
	c.box.Cover(&k.cells[second].box)
}

// widest returns the axis along which a box is longest, and its middle there.
func widest(b *exact.Box) (axis int, middle float64) {
	for k := 1; k < len(b.Low); k++ {
		if b.High[k]-b.Low[k] > b.High[axis]-b.Low[axis] {
			axis = k
		}
	}
	return axis, float64(b.Low[axis]/2) + float64(b.High[axis]/2)
}

// divide moves the sites that lie below a coordinate to the front, and counts them. It has no branch to guess.
func divide(sites []site, axis int, middle float64) int {
	below := 0
	for i := range sites {
		lower := sites[i].at[axis] < middle
		sites[i], sites[below] = sites[below], sites[i]
		below += int(flat.Bit(lower))
	}
	return below
}
