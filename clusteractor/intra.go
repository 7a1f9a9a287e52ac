package clusteractor

import (
	"math"

	"github.com/kinetic-mst/kmst/internal/exact"
	"github.com/kinetic-mst/kmst/internal/flat"
)

// suspect is a non-tree edge with both ends in the cluster.
type suspect struct {
	end, far int32 // one of its ends, and the index of the other node
	rival    int32 // the node whose link was the heaviest on its path when it was last judged
}

// judge is the intra-cluster oracle. It verifies the subtree at time t, and
// appends to failing the suspects that are then lighter than a link on their
// path. The two lists may be one.
func (c *cluster) judge(failing, suspects []suspect, t float64, s *scratch) []suspect {
	// Paths are walked for as long as that looks cheaper than indexing the subtree.
	const stepsPerNode, trial = 8, 16
	budget, steps, indexed := stepsPerNode*len(c.parent), 0, false
	for i, x := range suspects {
		if !indexed && (steps > budget || i >= trial && steps*len(suspects) > i*budget) {
			s.maxima.Reset(c.parent, c.links, t)
			indexed = true
		}
		if indexed {
			x.rival = s.maxima.Heaviest(c.at[x.end], x.far)
		} else {
			var length int
			x.rival, length = c.heaviestByWalking(c.at[x.end], x.far, t)
			steps += length
		}
		if x.rival != flat.None && exact.Less(c.line(x.end), c.links[x.rival], t) {
			failing = append(failing, x)
		}
	}
	return failing
}

// heaviestByWalking is lca.Maxima.Heaviest in time proportional to the path's length, which it also returns.
func (c *cluster) heaviestByWalking(u, v int32, t float64) (heaviest int32, length int) {
	heaviest, weight := flat.None, math.Inf(-1)
	for ; u != v; length++ {
		u, v = max(u, v), min(u, v) // in a preorder, the later is no ancestor of the other
		if l := &c.links[u]; l.At(t) >= weight && l.Real() && (heaviest == flat.None || exact.Less(c.links[heaviest], *l, t)) {
			heaviest, weight = u, l.At(t)
		}
		u = c.parent[u]
	}
	return heaviest, length
}

// certifyIntra finds the edges that fail by the horizon, and the first time at which any does.
func (c *cluster) certifyIntra(s *scratch) {
	heaviest := math.Inf(-1)
	for _, l := range c.links {
		if l.Real() {
			heaviest = max(heaviest, l.At(c.horizon))
		}
	}
	s.suspects = s.suspects[:0]
	for i, far := range s.far {
		if far.Cluster == c.id && far.Index > c.at[i] && c.line(int32(i)).At(c.horizon) <= heaviest {
			s.suspects = append(s.suspects, suspect{end: int32(i), far: far.Index})
		}
	}
	c.intra = c.judge(c.intra[:0], s.suspects, c.horizon, s)

	// Parametric search: each rival gives a time by which its suspect has failed.
	// The least is the answer, unless the oracle finds a failure just before it.
	c.intraFirst = never
	for failing := c.intra; len(failing) > 0; {
		for _, x := range failing {
			l, rival := c.line(x.end), c.links[x.rival]
			if c.intraFirst == never || exact.Less(l, rival, c.intraFirst) {
				c.intraFirst = exact.Crossing(rival, l)
			}
		}
		s.suspects = c.judge(s.suspects[:0], failing, exact.Before(c.intraFirst), s)
		failing = s.suspects
	}
}

// intraFailing returns the edges that have failed by t, within the horizon.
func (c *cluster) intraFailing(t float64, s *scratch) []suspect {
	switch {
	case t < c.intraFirst:
		return nil
	case t == c.horizon:
		return c.intra
	}
	s.suspects = c.judge(s.suspects[:0], c.intra, t, s)
	return s.suspects
}
