package coordinator

import (
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/engine/linkcut"
	"github.com/kinetic-mst/kmst/internal/engine/live"
	"github.com/kinetic-mst/kmst/internal/engine/tour"
)

// Of the entries that an open window has room for, at most these shares are failures when it opens, and are woken by one change.
const failingShare, wokenShare = 4, 16

// openWindow returns a window whose horizon is not before until. It returns nil if too much fails by then.
func (c *coordinator) openWindow(until float64) *openWindow {
	room, p := c.quota(0).open, c.forest.partition
	ahead := c.ledger.ahead(room)
	start := &live.Start{Now: c.now, Horizon: c.ledger.horizon(c.now, until, ahead), MostWork: 4 * c.ledger.price(), MostWoken: max(room/wokenShare, 2)}
	if start.Horizon > c.now {
		target := max(ahead/failingShare, 1)
		horizon, failures := c.lookahead.drawIn(c.now, start.Horizon, target)
		if horizon < until || failures > room {
			return nil
		}
		start.Horizon = horizon
		for _, e := range c.search.collect(c.now, horizon) {
			start.Failing = append(start.Failing, exact.Edge{U: p.Vertex(e.a), V: p.Vertex(e.b), Line: e.line})
		}
	}
	var roots []int32
	published := c.forest.clusters()
	// Touching fresh memory is much of the cost of opening, so each processor does some.
	c.fork(func() { roots = copyTree(published, start) }, func() { start.Paths = linkcut.New(p.Vertices(), c.now, start.Horizon) })
	s := newSleepers(c.forest, roots)
	s.window = live.Open(start, s)
	if s.window.Horizon() < start.Horizon {
		c.ledger.judge(true)
		return nil
	}
	c.stats.Windows++
	c.stats.OpenWindows++
	return &openWindow{Window: s.window, sleepers: s, opened: c.now, firstHorizon: start.Horizon, charged: s.window.Work()}
}

// copyTree fills in the forest of a Start. Each cluster is planted in the tour under its number, with its nodes in
// the cluster's own order, so that a run of the tour is a range of a cluster. It returns the first node of each.
func copyTree(c *clusters, start *live.Start) (roots []int32) {
	p := c.partition
	roots = make([]int32, len(p.Clusters))
	numbers, count := make([]int32, p.Nodes()), int32(0)
	for _, id := range c.tree.order {
		roots[id] = count
		for _, node := range p.Clusters[id].Nodes {
			numbers[node] = count
			count++
		}
	}
	start.NodeOf = flat.Filled(nil, p.Vertices(), int32(flat.None))
	for v := range int32(p.Vertices()) {
		if site := p.SomeSite(v); site != flat.None {
			start.NodeOf[v] = numbers[site]
		}
	}

	start.Tour.Expect(int(count))
	start.Edges, start.Links = make([]exact.Edge, 0, p.Vertices()), make([]tour.Link, 0, p.Vertices())
	addEdge := func(a, b int32, l exact.Line, link tour.Link) {
		start.Edges = append(start.Edges, exact.Edge{U: p.Vertex(a), V: p.Vertex(b), Line: l})
		start.Links = append(start.Links, link)
	}
	// Within a cluster, a link joins the later of its two nodes to that one's parent.
	parents := flat.Filled(nil, int(count), int32(flat.None))
	var gaps []tour.Link
	p.EachLink(func(a, b int32, l exact.Line) {
		cluster := p.ClusterOf(a)
		if cluster != p.ClusterOf(b) {
			return
		}
		child := max(numbers[a], numbers[b])
		parents[child] = min(numbers[a], numbers[b]) - roots[cluster]
		if l.Real() {
			addEdge(a, b, l, tour.Above(child))
		} else if l.Gap() {
			gaps = append(gaps, tour.Above(child))
		}
	})
	for _, id := range c.tree.order {
		start.Tour.Plant(id, parents[roots[id]:][:len(p.Clusters[id].Nodes)])
	}
	for _, gap := range gaps {
		start.Tour.Cut(gap)
	}
	for _, id := range c.tree.order[1:] {
		port := c.upPort(id)
		far, l := p.Across(port)
		if l.Gap() {
			continue
		}
		link := start.Tour.Link(numbers[port.Node], numbers[far])
		if l.Real() {
			addEdge(port.Node, far, l, link)
		}
	}
	return roots
}

// closeWindow commits the open window, if there is one. It must come before any other change in a request, as forest.clusters says.
func (c *coordinator) closeWindow() {
	o := c.open
	if o == nil {
		return
	}
	c.open = nil
	c.ledger.closed()
	if o.firstHorizon > o.opened {
		c.ledger.judge(o.Horizon() < o.firstHorizon || c.ledger.inDebt())
	}
	o.sleepers.withdraw()
	c.forest.clusters()
	commitEntries(c.forest.edit(), o.Window)
	c.lookahead.restart(c.now)
}

// commitEntries gives the forest the net change of an open window, whose edges have been withdrawn from the clusters.
func commitEntries(e editor, w *live.Window) {
	for entry := range w.Touched() {
		switch entry.Was {
		case live.Linked:
			e.Cut(entry.ID)
		case live.Absent:
			e.addEdge(entry.U, entry.V, entry.ID)
		}
	}
	for entry := range w.Touched() {
		switch entry.Is {
		case live.Linked:
			e.Link(entry.U, entry.V, entry.Line)
		case live.Held:
			e.giveEnds(entry.U, entry.V, entry.Line)
		case live.Absent:
			e.removeEdge(entry.U, entry.V, entry.ID)
		}
	}
	e.Unite()
	e.endWindow()
}
