package euclid

import (
	"math"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// crowd is the distinct points of a piece. Objects that move as one are one point, for which the oldest of
// them stands: it is joined to the others throughout, and wins every tie with them.
//
// Points are numbered in the order of their objects, so pairs of points have the same order of age as those of their objects.
type crowd struct {
	motions []exact.Motion
	// object has the object that stands for each point, and twins joins those to the others.
	object []int32
	twins  []Pair

	alike  alike
	counts []int32
}

func (c *crowd) gather(from, to []exact.Point) {
	all := flat.Sized(c.motions, len(from))
	for i := range all {
		all[i] = exact.Motion{From: from[i], To: to[i]}
	}
	c.object, c.twins = flat.Sized(c.object, len(all))[:0], c.twins[:0]
	for i, first := range c.alike.firsts(all) {
		if int(first) == i {
			all[len(c.object)] = all[i]
			c.object = append(c.object, first)
		} else {
			c.twins = append(c.twins, Pair{first, int32(i)})
		}
	}
	c.motions = all[:len(c.object)]
	rescale(c.motions)
}

// rescale brings huge or tiny coordinates near to 1, where the quick tests on
// their squares work. It multiplies by a power of two, and only if that rounds nothing.
func rescale(motions []exact.Motion) {
	const usualExponent = 64
	var magnitudes uint64
	for i := range motions {
		for k := range motions[i].From {
			magnitudes = max(magnitudes, math.Float64bits(motions[i].From[k])<<1, math.Float64bits(motions[i].To[k])<<1)
		}
	}
	_, exponent := math.Frexp(math.Float64frombits(magnitudes >> 1))
	if max(exponent, -exponent) <= usualExponent {
		return
	}
	scaled := slices.Clone(motions)
	for i := range scaled {
		for _, p := range [2]*exact.Point{&scaled[i].From, &scaled[i].To} {
			for k, x := range p {
				p[k] = math.Ldexp(x, -exponent)
				if math.Ldexp(p[k], exponent) != x {
					return
				}
			}
		}
	}
	copy(motions, scaled)
}

// rename turns pairs of points into pairs of objects, in place, and puts them in order of age.
func (c *crowd) rename(pairs []Pair) {
	for i, p := range pairs {
		pairs[i] = Pair{c.object[p.U], c.object[p.V]}
	}
	slices.SortFunc(pairs, byAge)
}

// wholeTree returns the tree of all the objects in order of age, given that of the points.
func (c *crowd) wholeTree(tree []Pair) []Pair {
	ends := flat.Filled(c.counts, len(c.object)+len(c.twins)+1, 0)
	c.counts = ends
	for _, p := range tree {
		ends[c.object[p.U]+1]++
	}
	for _, p := range c.twins {
		ends[p.U+1]++
	}
	for u := 1; u < len(ends); u++ {
		ends[u] += ends[u-1]
	}
	whole := make([]Pair, len(tree)+len(c.twins))
	deal := func(p Pair) {
		whole[ends[p.U]] = p
		ends[p.U]++
	}
	for _, p := range tree {
		deal(Pair{c.object[p.U], c.object[p.V]})
	}
	for _, p := range c.twins {
		deal(p)
	}
	start := int32(0)
	for _, end := range ends {
		if end-start > 1 {
			slices.SortFunc(whole[start:end], byAge)
		}
		start = end
	}
	return whole
}
