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
// so every spine has a top and a bottom.
type contracted struct {
	order  []int32 // the clusters in preorder
	places []place // by cluster
	top    []int32 // by cluster: its upper vertex, whose link leads to its parent

	// By vertex, in preorder.
	parent []int32
	ends   []int32
	links  []exact.Line // a spine's is its heaviest edge at the time of maxima

	ancestors lca.Tree
	maxima    lca.Maxima
	indexed   bool // ancestors is up to date
}

type place struct {
	parent int32 // cluster
	up     int32 // the port that leads to it
	bottom int32 // vertex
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
	t.order, t.parent, t.links, t.indexed = t.order[:0], t.parent[:0], t.links[:0], false
	t.places, t.top = flat.Sized(t.places, len(f.Clusters)), make([]int32, len(f.Clusters)) // top travels in messages
	for stack := []visit{{int32(root), flat.None, exact.Line{}}}; len(stack) > 0; {
		v := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		ports, top, above := f.Clusters[v.cluster].Ports, int32(len(t.parent)), int32(flat.None)
		if v.parent != flat.None {
			above = t.places[v.parent].bottom
		}
		t.order, t.parent, t.links = append(t.order, v.cluster), append(t.parent, above), append(t.links, v.link)
		if len(ports) == 2 {
			t.parent, t.links = append(t.parent, top), append(t.links, exact.Line{})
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
