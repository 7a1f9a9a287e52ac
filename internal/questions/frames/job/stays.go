package job

import "github.com/kinetic-mst/kmst/internal/engine/flat"

// stay is a stretch of a piece in which an edge is in the forest: from t0, up to but not including t1, which is later.
type stay struct {
	edge   Edge
	t0, t1 float64
}

// stays is the working memory for listing them.
type stays struct {
	list []stay
	// entered has the latest swap in which each edge entered.
	entered flat.Ages
}

// of lists all the stays of a piece, in order of their ends. The list is good until the next call.
func (s *stays) of(m *motion, c *course) []stay {
	s.list = s.list[:0]
	s.entered.Reset(len(c.edges) / 2)
	end := func(e Edge, t float64) {
		since := m.t0
		if s.entered.Has(uint64(e) + 1) {
			since = c.swaps[*s.entered.Index(uint64(e) + 1)].T
		}
		if since < t {
			s.list = append(s.list, stay{e, since, t})
		}
	}
	edges := c.edges
	for i, swap := range c.swaps {
		for _, e := range edges[:swap.Out] {
			end(e, swap.T)
		}
		for _, e := range edges[swap.Out:][:swap.In] {
			*s.entered.Index(uint64(e) + 1) = int32(i)
		}
		edges = edges[swap.Out+swap.In:]
	}
	for _, e := range c.last {
		end(e, m.t1)
	}
	return s.list
}
