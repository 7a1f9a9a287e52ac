package clusteractor

import (
	"math"

	"github.com/kinetic-mst/kmst/internal/exact"
	"github.com/kinetic-mst/kmst/internal/flat"
	"github.com/kinetic-mst/kmst/lca"
	"github.com/kinetic-mst/kmst/messages"
)

// failure is an end that has failed by a time: when, or else when rival passes it.
type failure struct {
	end   int32
	when  float64
	rival *exact.Line
}

// view is the subtree seen from one port.
type view struct {
	order []int32 // a preorder from the port
	nodes []viewNode
	peak  []float64 // by node: the heaviest rounded weight, at the horizon, on the way to the port

	subtreeEnds []int32
	waiting     []waitingEnd
	stack       []int32
}

type viewNode struct {
	toward, link int32 // the next node on the way to the port, and the node whose link leads there
	waiting      int32 // the first of its ends that may fail
	wanted       bool  // such an end hangs here or beyond
}

type waitingEnd struct{ end, next int32 }

// lookFrom fills the order and nodes of the view from a port.
func (c *cluster) lookFrom(port int32, v *view) {
	v.order, v.nodes = v.order[:0], flat.Sized(v.nodes, len(c.parent))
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
// its path to each port. Which port that path takes changes far more often than
// the cluster does, so both are prepared.
func (c *cluster) certifyDual(now float64, s *scratch) {
	c.toward[0], c.toward[1] = c.toward[0][:0], c.toward[1][:0]
	if len(c.parent) == 1 {
		return
	}
	for p, port := range c.ports {
		c.lookFrom(port, &s.view)
		if c.findWaiting(s) {
			s.failed = c.timeWaiting(s.failed[:0], now, s)
			c.toward[p] = append(c.toward[p], s.failed...)
		}
	}
}

// findWaiting lists at each node the ends that may have failed by the horizon,
// and reports whether there are any. The others hold there, and so all the way there.
func (c *cluster) findWaiting(s *scratch) bool {
	v := &s.view
	v.peak, v.waiting = flat.Sized(v.peak, len(v.order)), v.waiting[:0]
	v.peak[v.order[0]] = math.Inf(-1)
	for _, i := range v.order[1:] {
		n := &v.nodes[i]
		if v.peak[i] = v.peak[n.toward]; c.links[n.link].Real() {
			v.peak[i] = max(v.peak[i], c.links[n.link].At(c.horizon))
		}
	}
	w, slope, horizon := c.ends.W, c.ends.Slope, c.horizon
	for end, i := range c.at {
		if (exact.Line{W: w[end], Slope: slope[end]}).At(horizon) > v.peak[i] || s.far[end].Cluster == c.id {
			continue
		}
		v.waiting = append(v.waiting, waitingEnd{int32(end), v.nodes[i].waiting})
		v.nodes[i].waiting = int32(len(v.waiting) - 1)
		for ; i != flat.None && !v.nodes[i].wanted; i = v.nodes[i].toward {
			v.nodes[i].wanted = true
		}
	}
	return len(v.waiting) > 0
}

// timeWaiting walks out from the port with the hull of the path behind it, and
// appends the waiting ends that the hull overtakes.
func (c *cluster) timeWaiting(failures []failure, now float64, s *scratch) []failure {
	v := &s.view
	s.path.Reset(now, c.horizon)
	v.stack = append(v.stack[:0], v.order[0])
	for _, i := range v.order[1:] {
		n := &v.nodes[i]
		if !n.wanted {
			continue
		}
		for top := len(v.stack) - 1; v.stack[top] != n.toward; top-- {
			if c.links[v.nodes[v.stack[top]].link].Real() {
				s.path.Pop()
			}
			v.stack = v.stack[:top]
		}
		if v.stack = append(v.stack, i); c.links[n.link].Real() {
			s.path.Push(c.links[n.link])
		}
		for w := n.waiting; w != flat.None; w = v.waiting[w].next {
			end := v.waiting[w].end
			// An end that is overtaken already, and so for good, does not use this port.
			if when := s.path.Overtakes(c.line(end)); when > now && when != never {
				failures = append(failures, failure{end: end, when: when})
			}
		}
	}
	return failures
}

// orient keeps the failures toward the port by which each end's path now
// leaves, and returns the first of their times.
func (c *cluster) orient(order *messages.Survey, scene *messages.Scene) float64 {
	places, first := c.directory.Places(), never
	c.dual = flat.Sized(c.dual, len(c.toward[0])+len(c.toward[1]))[:0]
	for p, failures := range c.toward {
		for _, f := range failures {
			if len(c.ports) == 2 {
				position := scene.Position[places[c.ends.V[f.end]].Cluster]
				if below := order.BelowFrom <= position && position < order.BelowTo; below != (int32(p) == order.Below) {
					continue
				}
			}
			c.dual, first = append(c.dual, f), min(first, f.when)
		}
	}
	return first
}
