package coordinator

import (
	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/engine/live"
	"github.com/kinetic-mst/kmst/internal/engine/tour"
	"github.com/kinetic-mst/kmst/messages"
)

// sleepers is an open window's way to the non-tree edges that the clusters hold. It is a live.Clusters.
//
// The clusters keep the ends of the edges that the window has taken from them until those are
// withdrawn. Meanwhile they hide them, and each hears which to hide when it is next asked something.
type sleepers struct {
	forest *forest
	window *live.Window
	// roots has the number in the window's tour of each cluster's first node.
	roots []int32

	// toHide has, by cluster, the ends that it has yet to hear of.
	toHide []hiddenEnds
	// toWithdraw lists the edges that are hidden and not yet withdrawn.
	toWithdraw []exact.Edge

	rounds int
	// asked says which clusters have an order in the round that is being made.
	asked []bool
	found []exact.Edge
}

type hiddenEnds struct {
	ids   []uint64
	sites []int32
}

func newSleepers(f *forest, roots []int32) *sleepers {
	return &sleepers{forest: f, roots: roots, toHide: make([]hiddenEnds, len(roots)), asked: make([]bool, len(roots))}
}

// takeRounds counts the rounds since the last call.
func (s *sleepers) takeRounds() int {
	rounds := s.rounds
	s.rounds = 0
	return rounds
}

func (s *sleepers) Hide(e exact.Edge) {
	p := s.forest.partition
	for _, v := range [2]int32{e.U, e.V} {
		site := p.Site(v, e.ID)
		h := &s.toHide[p.ClusterOf(site)]
		h.ids, h.sites = append(h.ids, e.ID), append(h.sites, site)
	}
	s.toWithdraw = append(flat.Roomy(s.toWithdraw, 1), e)
}

// question is what all the Across orders of a round ask, as their message describes it.
type question struct {
	side  []tour.Run
	t     float64
	bound exact.Line
	most  int
}

// Lightest asks about a large side in two rounds. The cluster at the cut comes first, since
// it likely has a light edge across, and with that as a bound the others pass over most of their ends.
func (s *sleepers) Lightest(side []tour.Run, t float64) []exact.Edge {
	s.found = s.found[:0]
	q, nodes := question{side: side, t: t}, int32(0)
	for _, run := range side {
		nodes += run.To - run.From
	}
	if nodes > s.forest.clusterSize/2 {
		s.ask(q, side[:1])
		if len(s.found) > 0 {
			q.bound = s.found[0].Line
		}
	}
	s.ask(q, side)
	return s.found
}

func (s *sleepers) Lighter(side []tour.Run, than exact.Line, t float64, most int) []exact.Edge {
	s.found = s.found[:0]
	s.ask(question{side, t, than, most}, side)
	return s.found
}

// ask puts a question to the clusters of some runs of its side, and adds their answers to found.
func (s *sleepers) ask(q question, runs []tour.Run) {
	var round *messages.Round
	var replies []*messages.Reply
	persist(func() {
		c := s.clusters()
		round = &messages.Round{Scene: s.scene(q), Orders: s.orders(q, runs)}
		for _, order := range round.Orders {
			c.reports.expire(order.Cluster, certificates) // It may put its ends in another order.
		}
		replies = c.send(round)
	})
	s.rounds++
	p := s.forest.partition
	for i, reply := range replies {
		s.toHide[round.Orders[i].Cluster] = hiddenEnds{}
		for j := range columns.Len(reply.GetEnds()) {
			e := siteEdgeAt(reply.GetEnds(), j)
			s.found = append(s.found, exact.Edge{U: p.Vertex(e.a), V: p.Vertex(e.b), Line: e.line})
		}
	}
}

// scene leaves out the vertices that are new, since no cluster has an edge at those.
func (s *sleepers) scene(q question) *messages.Scene {
	scene := &messages.Scene{Now: q.t, Side: make([]int32, 0, 3*len(q.side))}
	for _, run := range q.side {
		if id := run.Tree; id != flat.None {
			scene.Side = append(scene.Side, id, run.From-s.roots[id], run.To-s.roots[id])
		}
	}
	return scene
}

// orders has one for each cluster that some of the runs are in.
func (s *sleepers) orders(q question, runs []tour.Run) (orders []*messages.Order) {
	for _, run := range runs {
		id := run.Tree
		if id == flat.None || s.asked[id] {
			continue
		}
		s.asked[id] = true
		order := &messages.Across{Hide: s.toHide[id].ids, HideAt: s.toHide[id].sites, W: q.bound.W, Slope: q.bound.Slope, Id: q.bound.ID, Most: int32(q.most)}
		orders = append(orders, &messages.Order{Cluster: id, Kind: &messages.Order_Across{Across: order}})
	}
	for _, order := range orders {
		s.asked[order.Cluster] = false
	}
	return orders
}

// clusters is forest.clusters while the window is open.
func (s *sleepers) clusters() *clusters {
	// Lost clusters are refilled from the graph as it now is, so the forest must first know which edges to leave out.
	if len(s.forest.published.damaged) > 0 {
		s.withdraw()
	}
	return s.forest.clusters()
}

// withdraw takes the hidden edges out of the clusters, and tells the forest which edges the window has instead of them.
func (s *sleepers) withdraw() {
	f := s.forest
	for _, e := range s.toWithdraw {
		f.withdrawEnds(e.U, e.V, e.ID)
	}
	s.toWithdraw = s.toWithdraw[:0]
	clear(s.toHide)
	f.withdrawn = f.withdrawn[:0]
	for entry := range s.window.Touched() {
		f.withdrawn = append(f.withdrawn, entry.ID)
	}
}
