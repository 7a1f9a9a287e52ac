package clusteractor

import (
	"math"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/messages"
)

// certificates says which ends fail against the cluster's own links before a
// horizon. It holds until the subtree or the ends change.
type certificates struct {
	certified certification
	horizon   float64

	// outer lists the ends that lead to other clusters.
	outer []int32

	// Each edge within the cluster that fails by the horizon is in timed if its time is
	// known, and otherwise in intra. intraFirst is the first time at which one in intra fails.
	timed      []expiry
	intra      []suspect
	intraFirst float64

	// toward[p] has the ends that fail if their path leaves by port p. dual[p] is
	// the front of that list, and has the ends whose path does leave by p.
	toward, dual [2][]expiry

	// counted has the ends that the last probe found.
	counted []int32
}

// certification says how far the certificates can be trusted.
type certification uint8

const (
	uncertified certification = iota // They are out of date.
	oriented                         // They hold while each end's path leaves by the same port.
	bothWays                         // They hold whichever port a path takes.
)

// survey reports what was asked for, over the stretch from now to the horizon.
func (c *cluster) survey(order *messages.Survey, scene *messages.Scene, s *scratch) *messages.Findings {
	found := new(messages.Findings)
	if order.Spine && len(c.ports) == 2 {
		found.Spine = new(messages.Edges)
		for _, l := range c.pathHull(c.ports[1], 0, scene, s) {
			columns.Add(found.Spine, 0, 0, l)
		}
	}
	recertify := order.Certify && (c.certified != bothWays || c.horizon < scene.Until)
	if order.Pairs || recertify {
		places := c.directory.Places()
		s.far = flat.Sized(s.far, len(c.at))
		far := s.far
		for i, n := range c.ends.V {
			far[i] = places[n]
		}
		c.listOuter(s)
	}
	if order.Pairs {
		c.pairHulls(found, scene, s)
	}
	if recertify {
		c.certified, c.horizon = bothWays, scene.Until
		if scene.Fleeting && len(c.ports) == 2 {
			c.certified = oriented
		}
		c.certifyIntra(c.gradeLinks(s), s)
		c.certifyDual(order, scene, s)
	}
	if order.Certify {
		found.FirstFailure = min(c.intraFirst, c.orient(order, scene))
		for _, x := range c.timed {
			found.FirstFailure = min(found.FirstFailure, x.when)
		}
	}
	return found
}

// listOuter fills c.outer, given the places of the far nodes.
func (c *cluster) listOuter(s *scratch) {
	s.group = flat.Sized(s.group, len(s.far))
	outer, count := s.group, int32(0)
	for end, far := range s.far {
		outer[count] = int32(end)
		count += flat.Bit(far.Cluster != c.id)
	}
	c.outer = append(c.outer[:0], outer[:count]...)
}

// pathHull returns the upper hull of the links from node v up to its ancestor
// top. No non-tree edge spans a gap, so a path with one is reduced to that.
func (c *cluster) pathHull(v, top int32, scene *messages.Scene, s *scratch) []exact.Line {
	sole, alone, peak := int32(flat.None), true, weights{math.Inf(-1), math.Inf(-1)}
	for u := v; u != top; u = c.parent[u] {
		l := &c.links[u]
		if l.Gap() {
			return c.links[u : u+1]
		}
		if !l.Real() {
			continue
		}
		// Usually one link is plainly the heaviest at both the first and the last time.
		switch w := (weights{l.At(scene.Now), l.At(scene.Until)}); {
		case w.above(peak):
			sole, alone, peak = u, true, w
		case !alone || !peak.above(w):
			alone = false
			peak = weights{max(peak.first, w.first), max(peak.last, w.last)}
		}
	}
	if alone {
		return c.links[max(sole, 0) : sole+1]
	}
	s.path.Reset(scene.Now, scene.Until)
	for ; v != top; v = c.parent[v] {
		if c.links[v].Real() {
			s.path.Push(c.links[v])
		}
	}
	s.hull = s.path.AppendHull(s.hull[:0])
	return s.hull
}

// weights are the rounded weights of a line at the first and last times of a stretch.
type weights struct{ first, last float64 }

// above proves that one line is heavier than another all through the stretch. Rounding keeps
// order, so only equal weights leave doubt, and those are not above each other.
func (w weights) above(o weights) bool { return w.first > o.first && w.last > o.last }

// lightestEnds has the weights of two ends of a group: one that is the lightest at the
// first time of the stretch, and one that is the lightest at the last.
type lightestEnds struct{ early, late weights }

// pairHulls reports the lower hull of the ends that lead to each other cluster.
// When both clusters of a pair report in one round, the lower number speaks for it.
func (c *cluster) pairHulls(found *messages.Findings, scene *messages.Scene, s *scratch) {
	weigh := func(i int32) weights {
		l := exact.Line{W: c.ends.W[i], Slope: c.ends.Slope[i]}
		return weights{l.At(scene.Now), l.At(scene.Until)}
	}
	s.groups.reset(scene.Clusters)
	s.group, s.survey.candidates, s.survey.lightest = s.group[:0], s.survey.candidates[:0], s.survey.lightest[:0]
	for _, i := range c.outer {
		far := s.far[i]
		if far.Cluster < c.id && scene.Pairing[far.Cluster] {
			continue
		}
		g, w := s.groups.add(far.Cluster), weigh(i)
		if int(g) == len(s.survey.lightest) {
			s.survey.lightest = append(s.survey.lightest, lightestEnds{w, w})
		}
		best := &s.survey.lightest[g]
		if w.above(best.early) || w.above(best.late) {
			continue
		}
		if w.first < best.early.first {
			best.early = w
		}
		if w.last < best.late.last {
			best.late = w
		}
		s.survey.candidates = append(s.survey.candidates, i)
		s.group = append(s.group, g)
	}

	// An end that is heavier than another at both the first and the last time is not on the hull.
	for k, i := range s.survey.candidates {
		if best, w := &s.survey.lightest[s.group[k]], weigh(i); w.above(best.early) || w.above(best.late) {
			s.group[k] = flat.None
		}
	}
	next, total := s.groups.offsets(s.group)
	s.survey.bucketed = flat.Sized(s.survey.bucketed, total)
	for k, g := range s.group {
		if g != flat.None {
			s.survey.bucketed[next[g]] = s.survey.candidates[k]
			next[g]++
		}
	}

	found.Far = append(found.Far, s.groups.clusters...)
	found.HullSize = make([]int32, len(next))
	found.Hulls = columns.New(min(total, 2*len(next)))
	start := int32(0)
	for g, end := range next {
		found.HullSize[g] = c.appendLowerHull(found.Hulls, s.survey.bucketed[start:end], scene, s)
		start = end
	}
}

// appendLowerHull appends those of the ends that are on their lower hull, and returns how many there are.
func (c *cluster) appendLowerHull(dst *messages.Edges, ends []int32, scene *messages.Scene, s *scratch) int32 {
	s.survey.lines = s.survey.lines[:0]
	for _, i := range ends {
		s.survey.lines = append(s.survey.lines, c.line(i))
	}
	hull := s.survey.lower.Hull(s.survey.lines, scene.Now, scene.Until)
	for _, l := range hull {
		for _, i := range ends {
			if c.ends.Id[i] == l.ID {
				columns.AddFrom(dst, c.ends, int(i))
				break
			}
		}
	}
	return int32(len(hull))
}

// never is the time of a failure that does not come.
var never = math.Inf(1)
