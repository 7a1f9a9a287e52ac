package clusteractor

import (
	"math"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// suspect is a non-tree edge with both ends in the cluster, which may have failed.
type suspect struct {
	end, far int32 // one of its ends, and the index of the other node
	heaviest int32 // the node whose link was the heaviest on its path when it was last judged
}

// walkBudget decides how long to go on walking tree paths link by link. Walking is
// cheaper than indexing the subtree if the paths are few or short. It affects speed alone.
type walkBudget struct {
	paths int // how many there are to walk
	limit int // the steps that cost as much as the index
	steps int // the steps taken so far
}

func (c *cluster) newWalkBudget(paths int) walkBudget {
	const stepsPerNode = 8
	return walkBudget{paths: paths, limit: stepsPerNode * len(c.parent)}
}

// exhausted reports whether the limit is passed, or will be at the rate of the paths walked so far.
func (s *walkBudget) exhausted(walked int) bool {
	const trial = 16
	return s.steps > s.limit || walked >= trial && s.steps*s.paths > walked*s.limit
}

// judge is the intra-cluster oracle. It verifies the subtree at time t, and
// appends to failing the suspects that are then lighter than a link on their
// path. The two lists may share their memory.
func (c *cluster) judge(failing, suspects []suspect, t float64, s *scratch) []suspect {
	walks, indexed := c.newWalkBudget(len(suspects)), false
	for i, x := range suspects {
		if !indexed && walks.exhausted(i) {
			s.maxima.Reset(c.parent, c.links, t)
			indexed = true
		}
		if indexed {
			x.heaviest = s.maxima.Heaviest(c.at[x.end], x.far)
		} else {
			var length int
			x.heaviest, length = c.heaviestByWalking(c.at[x.end], x.far, t)
			walks.steps += length
		}
		if x.heaviest != flat.None && exact.Less(c.line(x.end), c.links[x.heaviest], t) {
			failing = append(failing, x)
		}
	}
	return failing
}

// heaviestByWalking is lca.Maxima.Heaviest in time proportional to the path's length, which it also returns.
func (c *cluster) heaviestByWalking(u, v int32, t float64) (heaviest int32, length int) {
	heaviest, weight := flat.None, math.Inf(-1)
	for ; u != v; length++ {
		u, v = max(u, v), min(u, v) // In a preorder, the later node is no ancestor of the other.
		if l := &c.links[u]; l.At(t) >= weight && l.Real() && (heaviest == flat.None || exact.Less(c.links[heaviest], *l, t)) {
			heaviest = u
			weight = l.At(t)
		}
		u = c.parent[u]
	}
	return heaviest, length
}

// timeByWalking returns when a suspect that has failed by the horizon did so, and the length of its path.
func (c *cluster) timeByWalking(x suspect) (when float64, length int) {
	l := c.line(x.end)
	when = exact.Crossing(c.links[x.heaviest], l)
	weight := l.At(when)
	for u, v := c.at[x.end], x.far; u != v; length++ {
		u, v = max(u, v), min(u, v)
		if link := &c.links[u]; link.At(when) >= weight && link.Real() && u != x.heaviest && exact.Less(l, *link, when) {
			when = exact.Crossing(*link, l)
			weight = l.At(when)
		}
		u = c.parent[u]
	}
	return when, length
}

// certifyIntra finds the edges within the cluster that fail by the horizon. It finds
// the time of each if their paths are short, and otherwise the time of the first.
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
	s.suspects = c.judge(s.suspects[:0], s.suspects, c.horizon, s)

	// Suspects are timed one by one while that is cheap. A probe needs no oracle for those.
	walks := c.newWalkBudget(len(s.suspects))
	c.timed = flat.Sized(c.timed, len(s.suspects))[:0]
	for i := 0; i < len(s.suspects) && !walks.exhausted(i); i++ {
		when, length := c.timeByWalking(s.suspects[i])
		c.timed = append(c.timed, expiry{s.suspects[i].end, when})
		walks.steps += length
	}
	c.intra = append(c.intra[:0], s.suspects[len(c.timed):]...)

	// The rest go through a parametric search. Each has failed by the time that its heaviest link
	// passes it. The least such time is the answer, unless the oracle finds a failure
	// just before it.
	c.intraFirst = never
	for failing := c.intra; len(failing) > 0; {
		for _, x := range failing {
			l, link := c.line(x.end), c.links[x.heaviest]
			if c.intraFirst == never || exact.Less(l, link, c.intraFirst) {
				c.intraFirst = exact.Crossing(link, l)
			}
		}
		s.suspects = c.judge(s.suspects[:0], failing, exact.Before(c.intraFirst), s)
		failing = s.suspects
	}
}

// intraFailing returns the untimed edges that have failed by t, within the horizon.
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
