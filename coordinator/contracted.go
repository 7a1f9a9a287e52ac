package coordinator

import (
	"github.com/kinetic-mst/kmst/hullshard"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/engine/partition"
	"github.com/kinetic-mst/kmst/lca"
)

// contracted is the tree of clusters. A cluster with two ports is two vertices
// joined by its spine, and any other is one vertex. The root is a leaf cluster,
// so every spine has a top and a bottom. It is the tree of the partition at the last reset.
type contracted struct {
	// order lists the clusters in preorder.
	order []int32
	// places and top are by cluster. A cluster's top is its upper vertex, whose link leads to its parent.
	places []place
	top    []int32

	// These are by vertex, and the vertices are numbered in preorder. ends has the first vertex
	// after each subtree. The link of a spine is its heaviest edge at the time of the last weigh.
	parent []int32
	ends   []int32
	links  []exact.Line

	// ancestors is built when it is first needed, which indexed records.
	ancestors lca.Tree
	indexed   bool
	maxima    lca.Maxima
}

// place is where a cluster stands in the tree.
type place struct {
	// parent is the cluster above it, and up the index of the port that leads there.
	parent, up int32
	// bottom is the vertex from which the clusters below it hang.
	bottom int32
}

// reset follows the partition, in time proportional to the number of clusters.
func (t *contracted) reset(f *partition.Forest) {
	type visit struct {
		cluster, parent int32
		link            exact.Line
	}
	root := 0
	for len(f.Clusters[root].Nodes) == 0 || len(f.Clusters[root].Ports) > 1 {
		root++
	}
	t.order, t.parent, t.links = t.order[:0], t.parent[:0], t.links[:0]
	t.indexed = false
	t.places = flat.Sized(t.places, len(f.Clusters))
	t.top = make([]int32, len(f.Clusters)) // the old one may still be in a message
	for stack := []visit{{int32(root), flat.None, exact.Line{}}}; len(stack) > 0; {
		v := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		ports, top, above := f.Clusters[v.cluster].Ports, int32(len(t.parent)), int32(flat.None)
		if v.parent != flat.None {
			above = t.places[v.parent].bottom
		}
		t.order = append(t.order, v.cluster)
		t.addVertex(above, v.link)
		if len(ports) == 2 {
			t.addVertex(top, exact.Line{})
		}
		at := place{parent: v.parent, up: flat.None, bottom: int32(len(t.parent) - 1)}
		for p, port := range ports {
			far, link := f.Across(port)
			if next := f.ClusterOf(far); next == v.parent {
				at.up = int32(p)
			} else {
				stack = append(stack, visit{next, v.cluster, link})
			}
		}
		t.places[v.cluster], t.top[v.cluster] = at, top
	}
	t.ends = lca.Ends(t.ends, t.parent)
}

func (t *contracted) addVertex(parent int32, link exact.Line) {
	t.parent = append(t.parent, parent)
	t.links = append(t.links, link)
}

// hasSpine reports whether the cluster has two ports.
func (t *contracted) hasSpine(cluster int32) bool { return t.places[cluster].bottom != t.top[cluster] }

// weigh prepares heaviestBetween for the given time.
func (t *contracted) weigh(reports []report, time float64) {
	if !t.indexed {
		t.ancestors.Reset(t.parent)
		t.indexed = true
	}
	for _, cluster := range t.order {
		if spine := reports[cluster].spine; len(spine) > 0 {
			t.links[t.places[cluster].bottom] = spine[hullshard.Heaviest(spine, time)]
		}
	}
	t.maxima.Reset(t.parent, t.links, time)
}

// heaviestBetween is the vertex whose link is the heaviest on the way from one
// cluster to another, their own spines left out, or flat.None.
func (t *contracted) heaviestBetween(a, b int32) int32 {
	u, v := t.top[a], t.top[b]
	switch t.ancestors.LCA(u, v) {
	case u:
		u = t.places[a].bottom
	case v:
		v = t.places[b].bottom
	}
	return t.maxima.Heaviest(u, v)
}

// tally turns a count for each cluster into the sum over its subtree, and
// returns the total. The link above a cluster lies between two counted clusters
// if its sum is neither zero nor the total.
func (t *contracted) tally(counts []int32) (total int32) {
	for i := len(t.order) - 1; i > 0; i-- {
		cluster := t.order[i]
		counts[t.places[cluster].parent] += counts[cluster]
	}
	return counts[t.order[0]]
}
