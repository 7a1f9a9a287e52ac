package clusteractor

import (
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/messages"
)

// edit removes and adds ends, and returns the parcels of whatever the cluster gives up.
func (c *cluster) edit(order *messages.Edit, scene *messages.Scene, s *scratch) []*messages.Parcel {
	c.removeEnds(order.Remove, s)
	columns.AddAll(c.ends, order.Add)
	c.locateEnds()
	if order.Cold != nil {
		s.edit.cooled = columns.Edges(s.edit.cooled[:0], order.Cold)
		c.keepCold(s.edit.cooled)
	}
	switch {
	case order.Release:
		if order.Cool {
			c.cool(scene.Ceiling, s)
		}
		if !order.Cool || order.Last {
			c.thaw(c.cold)
			c.cold = nil
		}
		return c.release(scene, s)
	case order.Leave:
		return []*messages.Parcel{c.leave(s)}
	}
	return nil
}

func (c *cluster) removeEnds(ids []uint64, s *scratch) {
	c.certified = uncertified
	c.first = nil
	n := len(c.at)
	for _, end := range slices.Backward(c.findEnds(ids, s)) {
		n--
		columns.Set(c.ends, int(end), c.ends.U[n], c.ends.V[n], columns.Line(c.ends, n))
		c.at[end] = c.at[n]
	}
	c.keepEnds(n)
}

// takeEnds adds the ends of some parcels to those of a cluster with a new subtree, and leaves none of them
// located. It makes room for the expected number, if that is more.
func (c *cluster) takeEnds(parcels []*messages.Edges, expected int) {
	c.certified = uncertified
	c.first = nil
	want := columns.Len(c.ends)
	for _, p := range parcels {
		want += columns.Len(p)
	}
	want = max(want, expected)
	if have := cap(c.ends.Id); have < want || have > 3*want+64 {
		c.ends = columns.Moved(c.ends, want+want/16)
		c.at = make([]int32, 0, want+want/16)
	}
	for _, p := range parcels {
		columns.AddAll(c.ends, p)
	}
	c.at = c.at[:0]
}

// findEnds lists, in rising order, the ends of the given edges.
func (c *cluster) findEnds(ids []uint64, s *scratch) []int32 {
	found := s.edit.found[:0]
	switch len(ids) {
	case 0:
	case 1:
		if end := slices.Index(c.ends.Id, ids[0]); end >= 0 { // an edge with both ends here is listed twice
			found = append(found, int32(end))
		}
	default:
		s.ids.reset(ids)
		found = s.ids.find(found, c.ends.Id)
	}
	s.edit.found = found
	return found
}

func (c *cluster) keepEnds(n int) {
	columns.Resize(c.ends, n)
	c.at = c.at[:n]
}

// locateEnds looks up the near node of each end that has no entry in c.at yet.
func (c *cluster) locateEnds() {
	known, places := len(c.at), c.directory.Places()
	near := c.ends.U[known:]
	c.at = slices.Grow(c.at, len(near))[:known+len(near)]
	at := c.at[known:]
	for i, n := range near {
		at[i] = places[n].Index
	}
}

// release parcels out the ends whose nodes now belong to other clusters. The
// cluster is then of no use until it is built again.
func (c *cluster) release(scene *messages.Scene, s *scratch) []*messages.Parcel {
	places := c.directory.Places()
	s.groups.reset(scene.Clusters)
	s.groups.add(c.id)
	s.group = flat.Sized(s.group, columns.Len(c.ends))
	to := s.group
	for i, n := range c.ends.U {
		to[i] = s.groups.add(places[n].Cluster)
	}
	return c.parcelEnds(to, s)
}

// parcelEnds keeps the ends of the first of s.groups, which must be this cluster, and returns a parcel
// for each other group. to comes with the group of each end, and is used up.
func (c *cluster) parcelEnds(to []int32, s *scratch) []*messages.Parcel {
	c.certificates = certificates{} // This frees their memory for the parcels.
	if len(s.groups.clusters) == 1 {
		return nil
	}
	next, _ := s.groups.offsets(to)
	for i, g := range to {
		to[i] = next[g]
		next[g]++
	}
	kept := int(next[0])
	leaving := c.shuffle(to, kept, s)
	columns.Resize(c.ends, kept)

	parcels := make([]*messages.Parcel, len(next)-1)
	for g := range parcels {
		parcels[g] = &messages.Parcel{Cluster: s.groups.clusters[g+1], Ends: columns.Slice(leaving, int(next[g])-kept, int(next[g+1])-kept)}
	}
	return parcels
}

// shuffle moves each end i to places[i], and returns a copy of those that then come after the first kept.
func (c *cluster) shuffle(places []int32, kept int, s *scratch) *messages.Edges {
	e, spare := c.ends, &s.edit
	return &messages.Edges{
		U: part(e.U, places, kept, &spare.spareNodes), V: part(e.V, places, kept, &spare.spareNodes),
		W: part(e.W, places, kept, &spare.spareNumbers), Slope: part(e.Slope, places, kept, &spare.spareNumbers),
		Id: part(e.Id, places, kept, &spare.spareAges),
	}
}

// part moves item i of a column to places[i]. The first kept items stay in the
// column, and it returns a copy of the others. The shuffle goes through spare, which stays in the cache.
func part[T int32 | float64 | uint64](column []T, places []int32, kept int, spare *[]T) []T {
	*spare = flat.Sized(*spare, len(column))
	sorted := *spare
	for i, x := range column[:len(places)] {
		sorted[places[i]] = x
	}
	copy(column, sorted[:kept])
	return slices.Clone(sorted[kept:])
}
