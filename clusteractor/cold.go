package clusteractor

import (
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/messages"
)

// keepCold adds to the cold edges. They are most of the memory of a sweep, so their list grows slowly.
func (c *cluster) keepCold(edges []exact.Edge) {
	if size := len(c.cold) + len(edges); size > cap(c.cold) {
		c.cold = flat.Moved(c.cold, size+size/8)
	}
	c.cold = append(c.cold, edges...)
}

// cool sorts the cluster's ends and cold edges afresh, before a release.
// The cluster at an edge's lower node is the one that keeps it when it turns cold.
func (c *cluster) cool(ceiling *messages.Ceiling, s *scratch) {
	cooled := c.coolEnds(ceiling, s)
	s.edit.thawed = flat.Sized(s.edit.thawed, len(c.cold)+1)
	cold, thawed, kept, gone := c.cold, s.edit.thawed, int32(0), int32(0)
	for _, e := range cold {
		cold[kept], thawed[gone] = e, e
		stays := columns.Cold(ceiling, e.U, e.V, e.Line)
		kept += stays
		gone += 1 - stays
	}
	c.cold = cold[:kept]
	c.thaw(thawed[:gone])
	c.keepCold(cooled)
	if len(c.cold) < cap(c.cold)/2 {
		c.cold = slices.Clone(c.cold)
	}
}

// coolEnds removes the ends of the edges that are now cold, and returns those of the edges that this cluster is to keep.
func (c *cluster) coolEnds(ceiling *messages.Ceiling, s *scratch) []exact.Edge {
	ends := c.ends
	s.edit.cooled = flat.Sized(s.edit.cooled, columns.Len(ends)+1)
	cooled, hot, kept := s.edit.cooled, 0, int32(0)
	for i := range columns.Len(ends) {
		e := columns.Edge(ends, i)
		columns.Set(ends, hot, e.U, e.V, e.Line)
		cooled[kept] = e
		cold := columns.Cold(ceiling, e.U, e.V, e.Line)
		hot += int(1 - cold)
		kept += cold & flat.Bit(e.U < e.V)
	}
	columns.Resize(ends, hot)
	return cooled[:kept]
}

// thaw gives the cluster both ends of some edges, for it to release.
func (c *cluster) thaw(edges []exact.Edge) {
	at := columns.Len(c.ends)
	if size := at + 2*len(edges); size > columns.Cap(c.ends) {
		c.ends = columns.Moved(c.ends, size)
	}
	columns.Resize(c.ends, at+2*len(edges))
	for i, e := range edges {
		columns.Set(c.ends, at+2*i, e.U, e.V, e.Line)
		columns.Set(c.ends, at+2*i+1, e.V, e.U, e.Line)
	}
}
