package coordinator

import (
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/messages"
)

// fragments numbers the pieces into which the tree falls without the doomed
// edges, and joins them into components.
type fragments struct {
	scene     *messages.Scene
	broken    []int32
	untold    bool    // the broken clusters have yet to hear of it
	ofCluster []int32 // for the whole ones
	ofNode    []int32 // for the nodes of no whole cluster
	runs      []int32 // the fragment of each run of the scene
	entries   int32
	parts     flat.Sets
}

func (c *coordinator) newFragments() *fragments {
	clusters := len(c.forest.Clusters)
	c.nodeFragments = flat.Sized(c.nodeFragments, c.forest.Nodes())
	return &fragments{
		scene:     &messages.Scene{Offset: make([]int32, clusters), Broken: make([]bool, clusters)},
		ofCluster: make([]int32, clusters), ofNode: c.nodeFragments,
	}
}

// enter adds an entry to the scene. In preorder, a fragment is a few long runs.
func (fr *fragments) enter(fragment int32) {
	if fr.entries++; len(fr.runs) == 0 || fr.runs[len(fr.runs)-1] != fragment {
		fr.runs, fr.scene.RunEnd = append(fr.runs, fragment), append(fr.scene.RunEnd, 0)
	}
	fr.scene.RunEnd[len(fr.runs)-1] = fr.entries
}

func (c *coordinator) fragmentOf(fr *fragments, node int32) int32 {
	if !c.unpublished {
		if cluster := c.forest.ClusterOf(node); !fr.scene.Broken[cluster] {
			return fr.ofCluster[cluster]
		}
	}
	return fr.ofNode[node]
}

// breakUp has the clusters with doomed edges label their fragments, and joins
// the fragments across the boundary links that remain.
func (c *coordinator) breakUp(doomed []uint64) *fragments {
	f, fr := c.forest, c.newFragments()
	inside, severed := make([][]uint64, len(f.Clusters)), map[uint64]bool{}
	for _, id := range doomed {
		a, b, _ := f.Linked(id)
		if cluster := f.ClusterOf(a); cluster == f.ClusterOf(b) {
			inside[cluster] = append(inside[cluster], id)
		} else {
			severed[id] = true
		}
	}
	round, count := new(messages.Round), int32(0)
	for _, id := range c.tree.order {
		if inside[id] == nil {
			fr.scene.Offset[id], fr.ofCluster[id] = fr.entries, count
			fr.enter(count)
			count++
			continue
		}
		fr.scene.Broken[id], fr.broken = true, append(fr.broken, id)
		round.Orders = append(round.Orders, &messages.Order{Cluster: id, Kind: &messages.Order_Break{Break: &messages.Break{Links: inside[id]}}})
	}
	for i, reply := range c.send(round) {
		id, labels := fr.broken[i], reply.GetFragments()
		fr.scene.Offset[id] = fr.entries
		for j, node := range f.Clusters[id].Nodes {
			fr.ofNode[node] = count + labels.Fragment[j]
			fr.enter(count + labels.Fragment[j])
		}
		count += labels.Count
	}
	fr.parts = flat.Identity(nil, int(count))
	for _, id := range c.tree.order[1:] {
		port := f.Clusters[id].Ports[c.tree.places[id].up]
		if far, link := f.Across(port); !severed[link.ID] {
			fr.parts.Join(c.fragmentOf(fr, port.Node), c.fragmentOf(fr, far))
		}
	}
	return fr
}

// breakAll is breakUp for clusters whose subtrees are out of date. The fragments
// come from the coordinator's own tree, while the clusters give up the ends that are gone.
func (c *coordinator) breakAll(doomed []uint64) *fragments {
	f, fr := c.forest, c.newFragments()
	fr.broken, fr.untold, fr.parts = c.tree.order, true, flat.Identity(nil, len(doomed)+1)
	c.solving.Fork(c.sendRemovals, func() {
		f.Split(doomed, fr.ofNode)
		for _, id := range fr.broken {
			fr.scene.Offset[id], fr.scene.Broken[id] = fr.entries, true
			for _, node := range f.Clusters[id].Nodes {
				fr.enter(fr.ofNode[node])
			}
		}
	})
	return fr
}
