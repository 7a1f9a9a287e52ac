package coordinator

import (
	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/engine/kernel"
	"github.com/kinetic-mst/kmst/internal/engine/partition"
	"github.com/kinetic-mst/kmst/messages"
)

// standing is where an edge is while a window is solved.
type standing uint8

const (
	linked standing = iota // in the clusters' tree
	held                   // in the clusters, as two ends
	loose                  // in the window alone
)

// member is an edge of the skeleton, as the clusters know it.
type member struct {
	standing standing
	u, v     int32 // vertices; flat.None for a linked edge until they are needed
	// The clusters at its ends: flat.None at a vertex that is new in this window.
	homes [2]int32
}

// skeleton is the graph that a window is about: its rivals and steps, and the
// part of the tree that joins their ends, the terminals.
type skeleton struct {
	kernel.Problem
	members []member
	gaps    []gap

	terminals [][]int32 // by cluster
	marked    []int32   // all terminals
	vertexOf  []int32   // by node: its vertex, at a terminal
	ties      flat.Sets // vertices that ties between clusters make one
	newcomers []int32   // vertices of the graph that have no node yet
	newcomer  map[int32]int32

	ages flat.Ages // working memory
}

// gap is a gap of the tree, between vertices of the skeleton.
type gap struct {
	u, v int32
	id   uint64
}

const unnumbered = -2

func (k *skeleton) reset(f *partition.Forest) {
	for _, n := range k.marked {
		k.vertexOf[n] = flat.None
	}
	k.vertexOf, k.terminals = flat.Extended(k.vertexOf, f.Nodes(), flat.None), make([][]int32, len(f.Clusters))
	k.Edges, k.Lines, k.Queries, k.members, k.gaps = k.Edges[:0], k.Lines[:0], k.Queries[:0], k.members[:0], k.gaps[:0]
	k.marked, k.ties, k.newcomers, k.newcomer = k.marked[:0], k.ties[:0], k.newcomers[:0], map[int32]int32{}
}

// shed frees the lists.
func (k *skeleton) shed() {
	k.Edges, k.Lines, k.members, k.ties, k.ages = nil, nil, nil, nil, flat.Ages{}
}

// newVertices returns the first of n new vertices.
func (k *skeleton) newVertices(n int32) int32 {
	first := int32(len(k.ties))
	k.ties = flat.Roomy(k.ties, int(n))
	for v := range n {
		k.ties = append(k.ties, first+v)
	}
	return first
}

func (k *skeleton) mark(f *partition.Forest, node int32) {
	if k.vertexOf[node] == flat.None {
		cluster := f.ClusterOf(node)
		k.vertexOf[node], k.marked, k.terminals[cluster] = unnumbered, append(k.marked, node), append(k.terminals[cluster], node)
	}
}

// markVertex makes a terminal of some node of a vertex. Ties are contracted, so any will do.
func (k *skeleton) markVertex(f *partition.Forest, v int32) {
	if site := f.SomeSite(v); site != flat.None {
		k.mark(f, site)
	} else if _, seen := k.newcomer[v]; !seen {
		k.newcomer[v], k.newcomers = k.newVertices(1), append(k.newcomers, v)
	}
}

func (k *skeleton) vertex(f *partition.Forest, v int32) int32 {
	if site := f.SomeSite(v); site != flat.None {
		return k.vertexOf[site]
	}
	return k.newcomer[v]
}

// reserve makes room in an empty skeleton.
func (k *skeleton) reserve(edges int) {
	k.Edges, k.Lines, k.members = flat.Sized(k.Edges, edges)[:0], flat.Sized(k.Lines, edges)[:0], flat.Sized(k.members, edges)[:0]
}

func (k *skeleton) add(e kernel.Edge, l exact.Line, m member) {
	k.Edges, k.Lines, k.members = append(k.Edges, e), append(k.Lines, l), append(k.members, m)
}

// gather builds the skeleton of a window.
func (c *coordinator) gather(s *steps, rivals []siteEdge, t0, t1 float64) *kernel.Problem {
	k, f := &c.skeleton, c.forest
	k.reset(f)
	k.Times, k.T0, k.T1 = s.times, t0, t1
	for _, e := range rivals {
		k.mark(f, e.a)
		k.mark(f, e.b)
	}
	versioned := &k.ages
	versioned.Reset(s.linked)
	for _, v := range s.versions {
		k.markVertex(f, v.U)
		k.markVertex(f, v.V)
		if v.linked {
			versioned.Add(v.line.ID)
		}
	}
	for _, q := range s.queries {
		k.markVertex(f, q.U)
		k.markVertex(f, q.V)
	}
	if len(k.marked) == 0 {
		k.mark(f, partition.Root) // newcomers need something to hang from
	}

	c.joinTerminals(len(rivals)+len(s.versions), func(u, v int32, l exact.Line, homes [2]int32) {
		switch {
		case l.ID == exact.Tie:
			k.ties.Join(u, v)
		case l.Gap():
			k.gaps = append(k.gaps, gap{u, v, l.ID})
		case s.linked == 0 || !versioned.Has(l.ID):
			k.add(kernel.Edge{U: u, V: v, Until: kernel.Forever}, l, member{linked, flat.None, flat.None, homes})
		}
	})
	if k.Forest = 0; len(s.versions) == 0 && t1 > t0 {
		k.Forest = len(k.Edges)
	}
	for _, e := range rivals {
		m := member{held, f.Vertex(e.a), f.Vertex(e.b), [2]int32{f.ClusterOf(e.a), f.ClusterOf(e.b)}}
		k.add(kernel.Edge{U: k.vertexOf[e.a], V: k.vertexOf[e.b], Until: kernel.Forever}, e.line, m)
	}
	for _, v := range s.versions {
		m := member{loose, v.U, v.V, [2]int32{flat.None, flat.None}}
		for side, vertex := range [2]int32{v.U, v.V} {
			if t1 > t0 && f.SomeSite(vertex) != flat.None { // only swaps have a kind
				m.homes[side] = f.ClusterOf(f.Site(vertex, v.line.ID))
			}
		}
		if v.linked {
			m.standing = linked
		}
		k.add(kernel.Edge{U: k.vertex(f, v.U), V: k.vertex(f, v.V), From: v.From, Until: v.Until}, v.line, m)
	}
	for i := range k.Edges {
		e := &k.Edges[i]
		e.U, e.V = k.ties.Find(e.U), k.ties.Find(e.V)
	}
	for _, q := range s.queries {
		k.Queries = append(k.Queries, kernel.Query{U: k.ties.Find(k.vertex(f, q.U)), V: k.ties.Find(k.vertex(f, q.V)), Step: q.Step})
	}
	k.Vertices = len(k.ties)
	return &k.Problem
}

// joinTerminals numbers the terminals and passes on the links between them.
// Clusters with terminals compress their subtrees. Those that merely lie on the
// way are not asked: their spines stand for them. It leaves room for so many more edges.
func (c *coordinator) joinTerminals(more int, link func(u, v int32, l exact.Line, homes [2]int32)) {
	k, f, tree := &c.skeleton, c.forest, &c.tree
	involved := make([]int32, len(f.Clusters))
	var asked, crossed, below []int32
	for _, id := range tree.order {
		if len(k.terminals[id]) > 0 {
			involved[id], asked = 1, append(asked, id)
		}
	}
	total := tree.tally(involved)
	for _, id := range tree.order[1:] {
		if involved[id] > 0 && involved[id] < total {
			below = append(below, id)
			if len(k.terminals[id]) == 0 && tree.hasSpine(id) {
				crossed = append(crossed, id)
			}
		}
	}
	upPort := func(id int32) partition.Port { return f.Clusters[id].Ports[tree.places[id].up] }
	for _, id := range below {
		far, _ := f.Across(upPort(id))
		k.mark(f, upPort(id).Node)
		k.mark(f, far)
	}

	round := &messages.Round{Scene: &messages.Scene{Now: k.T0, Until: k.T1}}
	for _, id := range asked {
		order := &messages.Compress{Terminals: k.terminals[id]}
		round.Orders = append(round.Orders, &messages.Order{Cluster: id, Kind: &messages.Order_Compress{Compress: order}})
	}
	replies := c.send(round)
	c.survey(crossed, spines)
	for _, reply := range replies {
		more += columns.Len(reply.GetSkeleton().Edges)
	}
	for _, id := range crossed {
		more += len(c.reports.of[id].spine)
	}
	k.reserve(more + len(below))
	for i, reply := range replies {
		part := reply.GetSkeleton()
		base := k.newVertices(part.Vertices)
		for j, node := range k.terminals[asked[i]] {
			k.vertexOf[node] = base + part.Vertex[j]
		}
		for j := range columns.Len(part.Edges) {
			link(base+part.Edges.U[j], base+part.Edges.V[j], columns.Line(part.Edges, j), [2]int32{asked[i], asked[i]})
		}
	}

	for _, id := range crossed {
		spine, ports := c.reports.of[id].spine, f.Clusters[id].Ports
		first := k.newVertices(int32(len(spine) + 1))
		for j, l := range spine {
			link(first+int32(j), first+int32(j+1), l, [2]int32{id, id})
		}
		k.vertexOf[ports[0].Node], k.vertexOf[ports[1].Node] = first, first+int32(len(spine))
	}
	for _, id := range below {
		far, l := f.Across(upPort(id))
		for _, node := range [2]int32{upPort(id).Node, far} {
			if k.vertexOf[node] == unnumbered { // a fork: a cluster of one node
				k.vertexOf[node] = k.newVertices(1)
			}
		}
		link(k.vertexOf[upPort(id).Node], k.vertexOf[far], l, [2]int32{id, tree.places[id].parent})
	}
}
