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

func (s *sleepers) Lightest(side []tour.Run, t float64) []exact.Edge { return s.ask(side, t, nil) }

func (s *sleepers) Lighter(side []tour.Run, than exact.Line, t float64, most int) []exact.Edge {
	return s.ask(side, t, &messages.Bound{W: than.W, Slope: than.Slope, Id: than.ID, Most: int32(most)})
}

// ask sends an Across order to each cluster that has nodes on a side.
func (s *sleepers) ask(side []tour.Run, t float64, bound *messages.Bound) []exact.Edge {
	var round *messages.Round
	var replies []*messages.Reply
	persist(func() {
		c := s.clusters()
		round = s.acrossRound(side, t, bound)
		for _, order := range round.Orders {
			c.reports.expire(order.Cluster, certificates) // It may put its ends in another order.
		}
		replies = c.send(round)
	})
	s.rounds++
	p := s.forest.partition
	s.found = s.found[:0]
	for i, reply := range replies {
		s.toHide[round.Orders[i].Cluster] = hiddenEnds{}
		for j := range columns.Len(reply.GetEnds()) {
			e := siteEdgeAt(reply.GetEnds(), j)
			s.found = append(s.found, exact.Edge{U: p.Vertex(e.a), V: p.Vertex(e.b), Line: e.line})
		}
	}
	return s.found
}

func (s *sleepers) acrossRound(side []tour.Run, t float64, bound *messages.Bound) *messages.Round {
	scene := &messages.Scene{Now: t, Side: make([]int32, 0, 3*len(side))}
	round := &messages.Round{Scene: scene}
	for _, run := range side {
		id := run.Tree
		if id == flat.None { // The vertex is new, so no cluster has an edge at it.
			continue
		}
		scene.Side = append(scene.Side, id, run.From-s.roots[id], run.To-s.roots[id])
		if !s.asked[id] {
			s.asked[id] = true
			order := &messages.Across{Hide: s.toHide[id].ids, HideAt: s.toHide[id].sites, Bound: bound}
			round.Orders = append(round.Orders, &messages.Order{Cluster: id, Kind: &messages.Order_Across{Across: order}})
		}
	}
	for _, order := range round.Orders {
		s.asked[order.Cluster] = false
	}
	return round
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
