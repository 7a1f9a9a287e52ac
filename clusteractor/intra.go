package clusteractor

import (
	"math"
	"slices"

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

// Indexing a node costs as much as so many steps that compare weights, or so many that compare grades.
const stepsPerWeighedNode, stepsPerGradedNode = 8, 32

func (c *cluster) newWalkBudget(paths, stepsPerNode int) walkBudget {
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
	walks, indexed := c.newWalkBudget(len(suspects), stepsPerWeighedNode), false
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

// gradedNode is a node's way to its parent, with the grade of that link at the horizon. A tie or a gap has grade 0.
type gradedNode struct {
	parent int32
	grade  uint32
}

// gradeLinks fills s.graded, and returns the highest grade.
func (c *cluster) gradeLinks(s *scratch) (highest uint32) {
	s.graded = flat.Sized(s.graded, len(c.parent))
	for v, l := range c.links {
		grade := l.LinkGrade(c.horizon)
		s.graded[v] = gradedNode{c.parent[v], grade}
		highest = max(highest, grade)
	}
	return highest
}

// shortcuts is the subtree without the links below some grade, which are of no account to an edge of that grade or more.
type shortcuts struct {
	least uint32
	// top has for each node the nearest one at or above it whose link is kept, or else the first. The parents in graded are such nodes.
	top    []int32
	graded []gradedNode
}

// reset chooses a grade that most of the suspects reach. Most links do not, since they are the lightest edges.
func (h *shortcuts) reset(c *cluster, suspects []suspect, graded []gradedNode) {
	const sampled, below = 16, 2
	var grades [sampled]uint32
	for i := range grades {
		grades[i] = c.line(suspects[i*len(suspects)/sampled].end).Grade(c.horizon)
	}
	slices.Sort(grades[:])
	h.least, h.top, h.graded = grades[below], flat.Sized(h.top, len(graded)), flat.Sized(h.graded, len(graded))
	h.top[0] = 0
	for v := int32(1); int(v) < len(graded); v++ {
		above := h.top[graded[v].parent]
		h.top[v], h.graded[v] = above+flat.Bit(graded[v].grade >= h.least)*(v-above), gradedNode{above, graded[v].grade}
	}
}

// timeByWalking returns when a suspect fails, or never if it holds at the horizon, and how many steps that was worth.
// The links must be graded, and have their shortcuts. Only those that reach the suspect's own grade can have passed it.
func (c *cluster) timeByWalking(x suspect, s *scratch) (when float64, length int) {
	l := c.line(x.end)
	grade, graded, rivals, count := l.Grade(c.horizon), s.graded, s.rivals, int32(0)
	u, v := c.at[x.end], x.far
	if h := &s.shortcuts; grade >= h.least {
		u, v, graded = h.top[u], h.top[v], h.graded
	}
	for ; u != v; length++ {
		u, v = max(u, v), min(u, v)
		rivals[count] = u
		count += flat.Bit(graded[u].grade >= grade)
		u = graded[u].parent
	}
	length += int(count) * stepsPerGradedNode / stepsPerWeighedNode
	when, by := never, c.horizon
	for _, v := range rivals[:count] {
		if exact.Less(l, c.links[v], by) {
			when = exact.Crossing(c.links[v], l)
			by = when
		}
	}
	return when, length
}

// certifyIntra finds the edges within the cluster that fail by the horizon, given the highest grade of its links.
// It finds the time of each if their paths are short, and otherwise the time of the first.
func (c *cluster) certifyIntra(highest uint32, s *scratch) {
	s.suspects = c.suspects(s.suspects, highest, s)

	// Suspects are timed one by one while that is cheap. A probe needs no oracle for those.
	walks, walked := c.newWalkBudget(len(s.suspects), stepsPerGradedNode), 0
	s.rivals, s.expiries = flat.Sized(s.rivals, len(c.parent)), s.expiries[:0]
	if len(s.suspects) > 0 {
		s.shortcuts.reset(c, s.suspects, s.graded)
	}
	for ; walked < len(s.suspects) && !walks.exhausted(walked); walked++ {
		when, length := c.timeByWalking(s.suspects[walked], s)
		if when != never {
			s.expiries = append(s.expiries, expiry{s.suspects[walked].end, when})
		}
		walks.steps += length
	}
	c.timed = append(c.timed[:0], s.expiries...)
	c.intra = c.judge(c.intra[:0], s.suspects[walked:], c.horizon, s)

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

// suspects lists the edges within the cluster whose grade at the horizon is at most the given one. It reuses the memory of list.
func (c *cluster) suspects(list []suspect, highest uint32, s *scratch) []suspect {
	list = flat.Sized(list, len(s.far)+1)
	count := int32(0)
	for i, far := range s.far {
		list[count] = suspect{end: int32(i), far: far.Index}
		count += flat.Bit(far.Cluster == c.id) & flat.Bit(far.Index > c.at[i])
	}
	within := list[:count]
	count = 0
	for _, x := range within {
		list[count] = x
		count += flat.Bit(c.line(x.end).Grade(c.horizon) <= highest)
	}
	return list[:count]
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
