package clusteractor

import (
	"fmt"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/messages"
)

// across answers an open window's question about the ends that leave the marked side of a cut.
// Its work is in proportion to the ends on that side.
func (c *cluster) across(order *messages.Across, t float64, s *scratch) *messages.Edges {
	if c.first == nil {
		c.sortByNode(s)
	}
	for i, id := range order.Hide {
		c.hide(id, order.HideAt[i])
	}
	bound := exact.Line{W: order.W, Slope: order.Slope, ID: order.Id}
	if order.Most > 0 {
		found := new(messages.Edges)
		c.eachLeaving(bound, t, func(end int32) (exact.Line, bool) {
			columns.AddFrom(found, c.ends, int(end))
			return bound, columns.Len(found) <= int(order.Most)
		})
		return found
	}
	lightest := int32(flat.None)
	c.eachLeaving(bound, t, func(end int32) (exact.Line, bool) {
		lightest = end
		return c.line(end), true
	})
	if lightest == flat.None {
		return nil
	}
	found := columns.New(1)
	columns.AddFrom(found, c.ends, int(lightest))
	return found
}

// eachLeaving visits the ends that leave the side and are lighter than a bound at t. A bound that is
// no edge's line admits all. Each visit returns the bound for the rest, and whether to go on.
func (c *cluster) eachLeaving(bound exact.Line, t float64, visit func(end int32) (exact.Line, bool)) {
	places, side := c.directory.Places(), c.directory.Side()
	most := never
	if bound.Real() {
		most = bound.At(t)
	}
	own := side[c.id]
	for from, to := own.Run(0); from < to; from, to = own.Run(to) {
		stop := c.first[to]
		for end := c.skipHeavier(c.first[from], stop, most, t); end < stop; end = c.skipHeavier(end+1, stop, most, t) {
			if bound.Real() && !exact.Less(c.line(end), bound, t) {
				continue
			}
			if far := places[c.ends.V[end]]; side[far.Cluster].Has(far.Index) {
				continue
			}
			next, more := visit(end)
			if !more {
				return
			}
			bound, most = next, next.At(t)
		}
	}
}

// skipHeavier returns the first of a range of ends whose rounded weight is not above most, or the end of the range.
func (c *cluster) skipHeavier(from, to int32, most, t float64) int32 {
	slopes := c.ends.Slope[from:to]
	for i, w := range c.ends.W[from:to] {
		if (exact.Line{W: w, Slope: slopes[i]}).At(t) <= most {
			return from + int32(i)
		}
	}
	return to
}

// hide turns an end into a loop, which leaves no side. It keeps its age, by which an Edit will remove it.
func (c *cluster) hide(id uint64, near int32) {
	node := c.directory.Places()[near].Index
	i := slices.Index(c.ends.Id[c.first[node]:c.first[node+1]], id)
	if i < 0 {
		panic(fmt.Sprintf("cluster %d has no end of edge %d to hide", c.id, id))
	}
	c.ends.V[int(c.first[node])+i] = near
}

// sortByNode puts the ends in the order of their near nodes, and fills first.
func (c *cluster) sortByNode(s *scratch) {
	c.certified = uncertified // The certificates name ends by their indexes.
	// next[v] says where the next end of node v goes. When all have gone, that is where those of node v+1 start.
	starts := make([]int32, len(c.parent)+2)
	next := starts[1:]
	for _, node := range c.at {
		next[node+1]++
	}
	for v := range c.parent {
		next[v+1] += next[v]
	}
	s.group = flat.Sized(s.group, len(c.at))
	for end, node := range c.at {
		s.group[end] = next[node]
		next[node]++
	}
	c.first = starts[:len(c.parent)+1]
	c.shuffle(s.group, len(c.at), s)
	part(c.at, s.group, len(c.at), &s.edit.spareNodes)
}
