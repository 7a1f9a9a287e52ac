package clusteractor

import (
	"math"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// suspect is a non-tree edge with both ends in the cluster.
type suspect struct {
	end, far int32 // one of its ends, and the index of the other node
	rival    int32 // the node whose link was the heaviest on its path when it was last judged
}

// stroll counts the steps of walks along a list of paths, which go on for as long
// as that looks cheaper than indexing the subtree.
type stroll struct{ paths, budget, steps int }

func (c *cluster) newStroll(paths int) stroll {
	const stepsPerNode = 8
	return stroll{paths: paths, budget: stepsPerNode * len(c.parent)}
}

func (s *stroll) tired(walked int) bool {
	const trial = 16
	return s.steps > s.budget || walked >= trial && s.steps*s.paths > walked*s.budget
}

// judge is the intra-cluster oracle. It verifies the subtree at time t, and
// appends to failing the suspects that are then lighter than a link on their
// path. The two lists may be one.
func (c *cluster) judge(failing, suspects []suspect, t float64, s *scratch) []suspect {
	walks, indexed := c.newStroll(len(suspects)), false
	for i, x := range suspects {
		if !indexed && walks.tired(i) {
			s.maxima.Reset(c.parent, c.links, t)
			indexed = true
		}
		if indexed {
			x.rival = s.maxima.Heaviest(c.at[x.end], x.far)
		} else {
			var length int
			x.rival, length = c.heaviestByWalking(c.at[x.end], x.far, t)
			walks.steps += length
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

// timeByWalking returns when a suspect that has failed by the horizon did so, and the length of its path.
func (c *cluster) timeByWalking(x suspect) (when float64, length int) {
	l := c.line(x.end)
	when = exact.Crossing(c.links[x.rival], l)
	weight := l.At(when)
	for u, v := c.at[x.end], x.far; u != v; length++ {
		u, v = max(u, v), min(u, v)
		if link := &c.links[u]; link.At(when) >= weight && link.Real() && u != x.rival && exact.Less(l, *link, when) {
			when = exact.Crossing(*link, l)
			weight = l.At(when)
		}
		u = c.parent[u]
	}
	return when, length
}

// certifyIntra finds the edges that fail by the horizon. It times each, or else the first to do so.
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

	// Those that are quick to time need no oracle again.
	walks := c.newStroll(len(s.suspects))
	c.timed = flat.Sized(c.timed, len(s.suspects))[:0]
	for i := 0; i < len(s.suspects) && !walks.tired(i); i++ {
		when, length := c.timeByWalking(s.suspects[i])
		c.timed, walks.steps = append(c.timed, expiry{s.suspects[i].end, when}), walks.steps+length
	}
	c.intra = append(c.intra[:0], s.suspects[len(c.timed):]...)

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
