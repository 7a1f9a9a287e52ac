package coordinator

import (
	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/engine/kernel"
	"github.com/kinetic-mst/kmst/internal/engine/partition"
	"github.com/kinetic-mst/kmst/messages"
)

// gather makes the skeleton that of a window from t0 to t1, with no swap between now and t0.
// Its tree edges come first, then the candidates, and then the steps' edges.
func (k *skeleton) gather(c *clusters, s *steps, candidates []siteEdge, now, t0, t1 float64) {
	p := c.partition
	k.reset(p)
	k.Times, k.T0, k.T1 = s.times, t0, t1
	k.runBoth(len(candidates), func() { k.markTerminals(p, s, candidates) }, func() { k.findCandidates(p, candidates) })
	k.joinTerminals(c, now, len(candidates)+len(s.versions))

	// In a window of swaps alone, the kernel can be spared from finding the first forest.
	k.Forest = 0
	if len(s.versions) == 0 && t1 > t0 {
		k.Forest = len(k.Edges)
	}
	k.addCandidates(candidates)
	k.addVersions(p, s.versions)

	for i := range k.Edges {
		e := &k.Edges[i]
		e.U, e.V = k.ties.Find(e.U), k.ties.Find(e.V)
	}
	for _, q := range s.queries {
		k.Queries = append(k.Queries, kernel.Query{U: k.ties.Find(k.vertex(p, q.U)), V: k.ties.Find(k.vertex(p, q.V)), Step: q.Step})
	}
	k.Vertices = len(k.ties)
}

// markTerminals marks at least one node, since newcomers need something to hang from.
func (k *skeleton) markTerminals(p *partition.Forest, s *steps, candidates []siteEdge) {
	for _, e := range candidates {
		k.mark(p, e.a)
		k.mark(p, e.b)
	}
	k.touchedLinks.Reset(s.linked)
	k.someTouched = s.linked > 0
	for _, v := range s.versions {
		k.markVertex(p, v.U)
		k.markVertex(p, v.V)
		if v.linked {
			k.touchedLinks.Add(v.line.ID)
		}
	}
	for _, q := range s.queries {
		k.markVertex(p, q.U)
		k.markVertex(p, q.V)
	}
	if len(k.marked) == 0 {
		k.mark(p, partition.Root)
	}
}

// findCandidates fills k.candidates. Each lookup has a loop of its own, so that the processor waits for many at once.
func (k *skeleton) findCandidates(p *partition.Forest, candidates []siteEdge) {
	k.candidates = flat.Sized(k.candidates, len(candidates))
	for i := range candidates {
		m, c := &k.candidates[i], &candidates[i]
		m.standing, m.u, m.v = held, p.Vertex(c.a), p.Vertex(c.b)
	}
	for i := range candidates {
		m, c := &k.candidates[i], &candidates[i]
		m.homes[0], m.homes[1] = p.ClusterOf(c.a), p.ClusterOf(c.b)
	}
}

func (k *skeleton) addCandidates(candidates []siteEdge) {
	for i := range candidates {
		c := &candidates[i]
		k.Edges = append(k.Edges, kernel.Edge{U: k.vertexOf[c.a], V: k.vertexOf[c.b], Until: kernel.Forever})
		k.Lines = append(k.Lines, c.line)
	}
	k.members = append(k.members, k.candidates...)
}

func (k *skeleton) addVersions(p *partition.Forest, versions []version) {
	for _, v := range versions {
		m := k.add(kernel.Edge{U: k.vertex(p, v.U), V: k.vertex(p, v.V), From: v.From, Until: v.Until}, v.line)
		m.standing, m.u, m.v, m.homes[0], m.homes[1] = loose, v.U, v.V, flat.None, flat.None
		if k.T1 > k.T0 { // The homes serve only to label swaps.
			m.homes = homesOf(p, v.U, v.V, v.line.ID)
		}
		if v.linked {
			m.standing = linked
		}
	}
}

// route is the part of the contracted tree that joins the terminals.
type route struct {
	// compressed are the clusters with terminals.
	compressed []int32
	// crossed are those without any whose spines lie on the way.
	crossed []int32
	// hanging are those whose link to their parent does.
	hanging []int32
}

func (k *skeleton) findRoute(tree *contracted) (r route) {
	below := make([]int32, len(k.terminals))
	for _, id := range tree.order {
		if len(k.terminals[id]) > 0 {
			below[id] = 1
			r.compressed = append(r.compressed, id)
		}
	}
	total := tree.tally(below)
	for _, id := range tree.order[1:] {
		if below[id] == 0 || below[id] == total {
			continue
		}
		r.hanging = append(r.hanging, id)
		if len(k.terminals[id]) == 0 && tree.hasSpine(id) {
			r.crossed = append(r.crossed, id)
		}
	}
	return r
}

// joinTerminals numbers the terminals, and adds the links between them. Clusters with terminals
// compress their subtrees. Those that merely lie on the way are not asked: their spines stand for
// them. It leaves room for so many more edges.
func (k *skeleton) joinTerminals(c *clusters, now float64, more int) {
	p, r := c.partition, k.findRoute(&c.tree)
	for _, id := range r.hanging {
		far, _ := p.Across(c.upPort(id))
		k.mark(p, c.upPort(id).Node)
		k.mark(p, far)
	}
	round := &messages.Round{Scene: &messages.Scene{Now: k.T0, Until: k.T1}}
	for _, id := range r.compressed {
		order := &messages.Compress{Terminals: k.terminals[id]}
		round.Orders = append(round.Orders, &messages.Order{Cluster: id, Kind: &messages.Order_Compress{Compress: order}})
	}
	replies := c.send(round)
	c.survey(r.crossed, spines, now)

	for _, reply := range replies {
		more += columns.Len(reply.GetSkeleton().Edges)
	}
	for _, id := range r.crossed {
		more += len(c.reports.of[id].spine)
	}
	k.reserve(more + len(r.hanging))

	for i, reply := range replies {
		k.addCompressed(r.compressed[i], reply.GetSkeleton())
	}
	for _, id := range r.crossed {
		spine, ports := c.reports.of[id].spine, p.Clusters[id].Ports
		first := k.newVertices(int32(len(spine) + 1))
		for j, l := range spine {
			k.addLink(first+int32(j), first+int32(j+1), l, id, id)
		}
		k.vertexOf[ports[0].Node], k.vertexOf[ports[1].Node] = first, first+int32(len(spine))
	}
	for _, id := range r.hanging {
		near := c.upPort(id).Node
		far, l := p.Across(c.upPort(id))
		for _, node := range [2]int32{near, far} {
			if k.vertexOf[node] == unnumbered { // a cluster of one node, at which the route branches
				k.vertexOf[node] = k.newVertices(1)
			}
		}
		k.addLink(k.vertexOf[near], k.vertexOf[far], l, id, c.tree.places[id].parent)
	}
}

func (k *skeleton) addCompressed(cluster int32, part *messages.Skeleton) {
	base := k.newVertices(part.Vertices)
	for j, node := range k.terminals[cluster] {
		k.vertexOf[node] = base + part.Vertex[j]
	}
	for j := range columns.Len(part.Edges) {
		k.addLink(base+part.Edges.U[j], base+part.Edges.V[j], columns.Line(part.Edges, j), cluster, cluster)
	}
}

// addLink adds a link of the tree between two vertices of the skeleton, which lie in the given clusters.
func (k *skeleton) addLink(u, v int32, l exact.Line, home, farHome int32) {
	switch {
	case l.ID == exact.Tie:
		k.ties.Join(u, v)
	case l.Gap():
		k.gaps = append(k.gaps, gap{u, v, l.ID})
	case !k.someTouched || !k.touchedLinks.Has(l.ID):
		m := k.add(kernel.Edge{U: u, V: v, Until: kernel.Forever}, l)
		m.standing, m.u, m.v, m.homes[0], m.homes[1] = linked, flat.None, flat.None, home, farHome
	}
}
