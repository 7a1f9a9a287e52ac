package clusteractor

import (
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/messages"
)

// expiry is an end, and the time at which it fails against a path within the cluster.
type expiry struct {
	end  int32
	when float64
}

// certifyDual finds when each end that leads to another cluster fails against
// its path to a port. Which port that path takes changes far more often than
// the cluster does, so both are prepared, unless the cluster is not to last.
func (c *cluster) certifyDual(order *messages.Survey, scene *messages.Scene, s *scratch) {
	c.toward[0], c.toward[1] = c.toward[0][:0], c.toward[1][:0]
	if len(c.parent) == 1 {
		return
	}
	for p, port := range c.ports {
		s.view.lookFrom(port, s.graded)
		for _, end := range c.belowPeak(s) {
			if c.certified != oriented || exit(order, scene, s.far[end].Cluster) == int32(p) {
				s.view.await(end, c.at[end], c.line(end).Grade(c.horizon))
			}
		}
		s.expiries = c.timeWaiting(s.expiries[:0], scene.Now, s)
		c.toward[p] = append(c.toward[p], s.expiries...)
	}
}

// exit is the one of a cluster's two ports that leads to a far cluster.
func exit(order *messages.Survey, scene *messages.Scene, far int32) int32 {
	below := uint32(scene.Position[far]-order.BelowFrom) < uint32(order.BelowTo-order.BelowFrom)
	return order.Below ^ flat.Bit(!below)
}

// belowPeak lists the outer ends that may have failed by the horizon against their
// path to the port in view. The others hold there, and so all the way there.
func (c *cluster) belowPeak(s *scratch) []int32 {
	s.survey.belowPeak = flat.Sized(s.survey.belowPeak, len(c.outer))
	picked, n := s.survey.belowPeak, int32(0)
	w, slope, peak, horizon := c.ends.W, c.ends.Slope, s.view.peak, c.horizon
	for _, end := range c.outer {
		picked[n] = end
		n += flat.Bit((exact.Line{W: w[end], Slope: slope[end]}).Grade(horizon) <= peak[c.at[end]])
	}
	return picked[:n]
}

// timeWaiting walks out from the port with the hull of the path behind it, and
// appends the waiting ends that the hull overtakes.
func (c *cluster) timeWaiting(failures []expiry, now float64, s *scratch) []expiry {
	v := &s.view
	s.path.Reset(now, c.horizon)
	for at := v.port; ; {
		next := v.nodes[at].child
		if next == flat.None {
			if at == v.port {
				return failures
			}
			if v.matters(at) {
				s.path.Pop()
			}
			at = v.toward[at].parent
			continue
		}
		v.nodes[at].child, at = v.nodes[next].sibling, next
		if v.matters(at) {
			s.path.Push(c.links[v.link(at)])
		}
		for w := v.nodes[at].waiting; w != flat.None; w = v.waiting[w].next {
			end := v.waiting[w].end
			// An end that was overtaken before now would be in the forest if its path used this port.
			if when := s.path.Overtakes(c.line(end)); when > now && when != never {
				failures = append(failures, expiry{end, when})
			}
		}
	}
}

// orient brings to the front the failures toward the port by which each end's path now
// leaves, and returns the first of their times.
func (c *cluster) orient(order *messages.Survey, scene *messages.Scene) float64 {
	places, first := c.directory.Places(), never
	for p, failures := range c.toward {
		n := 0
		for i, f := range failures {
			if c.certified == oriented || len(c.ports) < 2 || exit(order, scene, places[c.ends.V[f.end]].Cluster) == int32(p) {
				failures[i], failures[n] = failures[n], f
				first = min(first, f.when)
				n++
			}
		}
		c.dual[p] = failures[:n]
	}
	return first
}
