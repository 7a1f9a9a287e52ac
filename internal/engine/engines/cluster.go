package engines

import (
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// cluster is a connected piece of the decomposition's forest.
type cluster struct {
	vertices   []int32
	neighbours map[*cluster]bool // the clusters to which an edge of the forest leads
	// lists has the outer lists by the cluster at their other end, which shares
	// them, and the inner list under this cluster itself. None is empty.
	lists map[*cluster]*list
	mark  uint64
}

// list is non-tree edges in order of weight.
type list struct{ edges []edge }

func (d *decomposition) newCluster(vertices []int32) *cluster {
	c := &cluster{vertices: vertices, neighbours: map[*cluster]bool{}, lists: map[*cluster]*list{}}
	for _, v := range vertices {
		d.clusterOf[v] = c
	}
	d.clusters++
	return c
}

func adjoin(a, b *cluster) { a.neighbours[b], b.neighbours[a] = true, true }

// between returns the list of two clusters, or of one, which the caller must not leave empty.
func between(a, b *cluster) *list {
	l := a.lists[b]
	if l == nil {
		l = new(list)
		a.lists[b], b.lists[a] = l, l
	}
	return l
}

func forget(a, b *cluster) {
	delete(a.lists, b)
	delete(b.lists, a)
}

// file puts a non-tree edge into the list of its two clusters.
func (d *decomposition) file(e edge) {
	l := between(d.clusterOf[e.u], d.clusterOf[e.v])
	i, _ := slices.BinarySearchFunc(l.edges, e, d.compare)
	l.edges = slices.Insert(l.edges, i, e)
}

// unfile takes a non-tree edge out of its list.
func (d *decomposition) unfile(e edge) {
	a, b := d.clusterOf[e.u], d.clusterOf[e.v]
	l := a.lists[b]
	i, _ := slices.BinarySearchFunc(l.edges, e, d.compare)
	l.edges = slices.Delete(l.edges, i, i+1)
	if len(l.edges) == 0 {
		forget(a, b)
	}
}

// split makes a cluster of the part of c that hangs from root. Each list is dealt out in order, and so stays sorted.
func (d *decomposition) split(c *cluster, root int32) {
	part := d.newCluster([]int32{root})
	for i := 0; i < len(part.vertices); i++ { // The list grows as the loop goes.
		for _, v := range d.adjacent[part.vertices[i]] {
			switch far := d.clusterOf[v]; far {
			case c:
				part.vertices = append(part.vertices, v)
				d.clusterOf[v] = part
			case part:
			default:
				delete(c.neighbours, far)
				delete(far.neighbours, c)
				adjoin(part, far)
			}
		}
	}
	c.vertices = slices.DeleteFunc(c.vertices, func(v int32) bool { return d.clusterOf[v] == part })
	for far, l := range c.lists {
		if far == part { // This loop has made that list.
			continue
		}
		l.edges = slices.DeleteFunc(l.edges, func(e edge) bool {
			a, b := d.clusterOf[e.u], d.clusterOf[e.v]
			if a == part || b == part {
				to := between(a, b)
				to.edges = append(to.edges, e)
			}
			return a == part || b == part
		})
		if len(l.edges) == 0 {
			forget(c, far)
		}
	}
}

// merge makes b part of its neighbour a.
func (d *decomposition) merge(a, b *cluster) {
	for _, v := range b.vertices {
		d.clusterOf[v] = a
	}
	a.vertices = append(a.vertices, b.vertices...)
	d.clusters--
	for far := range b.neighbours {
		delete(far.neighbours, b)
		if far != a {
			adjoin(a, far)
		}
	}
	for far, l := range b.lists {
		delete(far.lists, b)
		if far == b {
			far = a
		}
		into := between(a, far)
		old := len(into.edges)
		into.edges = append(into.edges, l.edges...)
		flat.MergeBackward(into.edges, old, len(l.edges),
			func(i, j int) bool { return d.less(&l.edges[i], &into.edges[j]) },
			func(i int) edge { return l.edges[i] })
	}
}

// consolidate merges the clusters at the ends of some edges with the neighbours that fit.
func (d *decomposition) consolidate(edges ...edge) {
	for _, e := range edges {
		for _, v := range [2]int32{e.u, e.v} {
			for merged := true; merged; {
				merged = d.absorbNeighbour(d.clusterOf[v])
			}
		}
	}
}

// absorbNeighbour merges c with one neighbour that fits, and reports whether there was one.
func (d *decomposition) absorbNeighbour(c *cluster) bool {
	room := d.largest() - len(c.vertices)
	if room == 0 { // This spares a full hub the search of its many neighbours.
		return false
	}
	for far := range c.neighbours {
		if len(far.vertices) <= room {
			if len(far.vertices) > len(c.vertices) {
				c, far = far, c
			}
			d.merge(c, far)
			return true
		}
	}
	return false
}
