package coordinator

import (
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/engine/kernel"
	"github.com/kinetic-mst/kmst/internal/engine/partition"
)

// skeleton is the small graph that a window is about: the candidates, the edges of the steps, and the
// part of the tree that joins their ends, which are its terminals. Within the window, its minimum
// forest changes just as the whole graph's does. Edges, Lines and members run in step.
type skeleton struct {
	kernel.Problem
	members []member
	gaps    []gap
	// candidates has the members of those, until they are added.
	candidates []member

	// terminals lists the nodes that are terminals, by cluster, and marked lists them all.
	terminals [][]int32
	marked    []int32
	// vertexOf has the skeleton's vertex for each terminal, and flat.None for every other node.
	vertexOf []int32
	// ties joins the vertices of the skeleton that stand for one vertex of the graph.
	ties flat.Sets
	// newcomers are the vertices of the graph that have no node yet, and newcomer has the skeleton's vertex for each.
	newcomers []int32
	newcomer  map[int32]int32

	// touchedLinks has the tree edges that the steps touch. They come from the steps, and not from the clusters.
	touchedLinks flat.Ages
	someTouched  bool
}

// standing is where an edge is while a window is solved.
type standing uint8

const (
	linked standing = iota // in the tree
	held                   // in the clusters, as two ends
	loose                  // in the window alone
)

// member is an edge of the skeleton, as the forest knows it.
type member struct {
	standing standing
	// u and v are vertices of the graph. For a linked edge they are flat.None until findVertices.
	u, v int32
	// homes are the clusters at its ends, with flat.None at a vertex that is new in this window.
	homes [2]int32
}

// gap is a gap of the tree, between vertices of the skeleton.
type gap struct {
	u, v int32
	id   uint64
}

// unnumbered is the vertex of a terminal until its cluster has been compressed.
const unnumbered = -2

// reset empties the skeleton, and keeps its memory.
func (k *skeleton) reset(p *partition.Forest) {
	for _, node := range k.marked {
		k.vertexOf[node] = flat.None
	}
	k.vertexOf = flat.Stretched(k.vertexOf, p.Nodes(), flat.None)
	k.terminals, k.marked = make([][]int32, len(p.Clusters)), k.marked[:0]
	k.Edges, k.Lines, k.members = k.Edges[:0], k.Lines[:0], k.members[:0]
	k.Queries, k.gaps, k.ties = k.Queries[:0], k.gaps[:0], k.ties[:0]
	k.newcomers, k.newcomer = k.newcomers[:0], map[int32]int32{}
}

func (k *skeleton) freeMemory() {
	k.Edges, k.Lines, k.members, k.candidates, k.ties = nil, nil, nil, nil, nil
	k.touchedLinks = flat.Ages{}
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

// mark makes a terminal of a node.
func (k *skeleton) mark(p *partition.Forest, node int32) {
	if k.vertexOf[node] == flat.None {
		cluster := p.ClusterOf(node)
		k.vertexOf[node] = unnumbered
		k.marked = append(k.marked, node)
		k.terminals[cluster] = append(k.terminals[cluster], node)
	}
}

// markVertex makes a terminal of some node of a vertex. Ties are contracted, so any will do.
func (k *skeleton) markVertex(p *partition.Forest, v int32) {
	if site := p.SomeSite(v); site != flat.None {
		k.mark(p, site)
	} else if _, seen := k.newcomer[v]; !seen {
		k.newcomer[v] = k.newVertices(1)
		k.newcomers = append(k.newcomers, v)
	}
}

// vertex is the skeleton's vertex for one of the graph that has been marked.
func (k *skeleton) vertex(p *partition.Forest, v int32) int32 {
	if site := p.SomeSite(v); site != flat.None {
		return k.vertexOf[site]
	}
	return k.newcomer[v]
}

// reserve makes room for so many edges in a skeleton that has none.
func (k *skeleton) reserve(edges int) {
	k.Edges = flat.Sized(k.Edges, edges)[:0]
	k.Lines = flat.Sized(k.Lines, edges)[:0]
	k.members = flat.Sized(k.members, edges)[:0]
}

// add returns the new edge's member, for the caller to fill.
func (k *skeleton) add(e kernel.Edge, l exact.Line) *member {
	k.Edges = append(k.Edges, e)
	k.Lines = append(k.Lines, l)
	k.members = append(k.members, member{})
	return &k.members[len(k.members)-1]
}

// findVertices finds the vertices of those of some edges that are linked. Each lookup
// has a loop of its own, so that the processor waits for many at once.
func (k *skeleton) findVertices(p *partition.Forest, edges []int32) {
	var unknown []int32
	for _, i := range edges {
		if k.members[i].u == flat.None {
			unknown = append(unknown, i)
		}
	}
	find := func(unknown []int32) {
		for _, i := range unknown {
			k.members[i].u, k.members[i].v, _ = p.Linked(k.Lines[i].ID)
		}
		for _, i := range unknown {
			m := &k.members[i]
			m.u, m.v = p.Vertex(m.u), p.Vertex(m.v)
		}
	}
	half := len(unknown) / 2
	k.runBoth(half, func() { find(unknown[:half]) }, func() { find(unknown[half:]) })
}

// runBoth runs two jobs of so many edges each. It forks only if that repays a second processor.
func (k *skeleton) runBoth(edges int, here, anywhere func()) {
	if edges >= worthForking {
		k.Fork(here, anywhere)
		return
	}
	here()
	anywhere()
}
