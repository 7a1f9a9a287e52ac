package clusteractor

import (
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/lca"
	"github.com/kinetic-mst/kmst/messages"
)

// expiry is an end, and the time at which it fails against a path within the cluster.
type expiry struct {
	end  int32
	when float64
}

// view is the subtree as if it were rooted at one port. In order, each node comes after
// the next one on its way to the port.
type view struct {
	order []int32 // a preorder from the port; await cuts it down to the wanted nodes
	nodes []viewNode
	peak  []uint32 // by node: the highest grade, at the horizon, on the way to the port

	subtreeEnds []int32
	waiting     []waitingEnd
	stack       []int32
}

type viewNode struct {
	toward, link int32 // the next node on the way to the port, and the node whose link leads there
	waiting      int32 // the first of its ends that may fail
	wanted       int32 // 1 if such an end hangs here or beyond
}

// waitingEnd is an entry in a node's linked list of the ends that have yet to be timed.
type waitingEnd struct{ end, next int32 }

// lookFrom fills the order and nodes of the view from a port.
func (c *cluster) lookFrom(port int32, v *view) {
	v.order = v.order[:0]
	v.nodes = flat.Sized(v.nodes, len(c.parent))
	for i, p := range c.parent {
		v.nodes[i] = viewNode{toward: p, link: int32(i), waiting: flat.None}
	}
	v.subtreeEnds = lca.Ends(v.subtreeEnds, c.parent)
	list := func(from, to int32) {
		for i := from; i < to; i++ {
			v.order = append(v.order, i)
		}
	}
	// Climb from the port to the root, listing each subtree less the one just left.
	list(port, v.subtreeEnds[port])
	v.nodes[port].toward = flat.None
	for below := port; below != 0; below = c.parent[below] {
		above := c.parent[below]
		v.nodes[above].toward, v.nodes[above].link = below, below
		list(above, below)
		list(v.subtreeEnds[below], v.subtreeEnds[above])
	}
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
		c.lookFrom(port, &s.view)
		suspects := c.belowPeak(s)
		if c.certified == oriented {
			n := int32(0)
			for _, end := range suspects {
				suspects[n] = end
				n += flat.Bit(exit(order, scene, s.far[end].Cluster) == int32(p))
			}
			suspects = suspects[:n]
		}
		s.view.await(suspects, c.at)
		if len(suspects) > 0 {
			s.expiries = c.timeWaiting(s.expiries[:0], scene.Now, s)
			c.toward[p] = append(c.toward[p], s.expiries...)
		}
	}
}

// exit is the one of a cluster's two ports that leads to a far cluster.
func exit(order *messages.Survey, scene *messages.Scene, far int32) int32 {
	below := uint32(scene.Position[far]-order.BelowFrom) < uint32(order.BelowTo-order.BelowFrom)
	return order.Below ^ flat.Bit(!below)
}

// belowPeak lists the ends that may have failed by the horizon against their
// path to the port in view. The others hold there, and so all the way there. The links must be graded.
func (c *cluster) belowPeak(s *scratch) []int32 {
	v, horizon := &s.view, c.horizon
	v.peak = flat.Sized(v.peak, len(v.order))
	peak := v.peak
	peak[v.order[0]] = 0
	for _, i := range v.order[1:] {
		n := &v.nodes[i]
		peak[i] = max(peak[n.toward], s.graded[n.link].grade)
	}
	s.survey.belowPeak = flat.Sized(s.survey.belowPeak, len(c.at)+1)
	picked, n := s.survey.belowPeak, int32(0)
	w, slope, far := c.ends.W[:len(c.at)], c.ends.Slope[:len(c.at)], s.far[:len(c.at)]
	for end, i := range c.at {
		picked[n] = int32(end)
		n += flat.Bit((exact.Line{W: w[end], Slope: slope[end]}).Grade(horizon) <= peak[i]) & flat.Bit(far[end].Cluster != c.id)
	}
	return picked[:n]
}

// await lists each of the ends at its node, and keeps in order only the nodes on the way to those.
func (v *view) await(ends, at []int32) {
	v.waiting = v.waiting[:0]
	for _, end := range ends {
		n := &v.nodes[at[end]]
		v.waiting = append(v.waiting, waitingEnd{end, n.waiting})
		n.waiting = int32(len(v.waiting) - 1)
		n.wanted = 1
	}
	if len(ends) == 0 {
		return
	}
	for k := len(v.order) - 1; k > 0; k-- {
		n := &v.nodes[v.order[k]]
		v.nodes[n.toward].wanted |= n.wanted
	}
	kept := int32(0)
	for _, i := range v.order {
		v.order[kept] = i
		kept += v.nodes[i].wanted
	}
	v.order = v.order[:kept]
}

// timeWaiting walks out from the port with the hull of the path behind it, and
// appends the waiting ends that the hull overtakes.
func (c *cluster) timeWaiting(failures []expiry, now float64, s *scratch) []expiry {
	v := &s.view
	s.path.Reset(now, c.horizon)
	v.stack = append(v.stack[:0], v.order[0])
	for _, i := range v.order[1:] {
		n := &v.nodes[i]
		for top := len(v.stack) - 1; v.stack[top] != n.toward; top-- {
			if c.links[v.nodes[v.stack[top]].link].Real() {
				s.path.Pop()
			}
			v.stack = v.stack[:top]
		}
		v.stack = append(v.stack, i)
		if c.links[n.link].Real() {
			s.path.Push(c.links[n.link])
		}
		for w := n.waiting; w != flat.None; w = v.waiting[w].next {
			end := v.waiting[w].end
			// An end that was overtaken before now would be in the forest if its path used this port.
			if when := s.path.Overtakes(c.line(end)); when > now && when != never {
				failures = append(failures, expiry{end, when})
			}
		}
	}
	return failures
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
