package coordinator

import (
	"slices"

	"github.com/kinetic-mst/kmst/hullshard"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/engine/partition"
	"github.com/kinetic-mst/kmst/messages"
)

// fragments numbers connected pieces of the tree without its deleted edges, and joins them into
// components. A cluster is whole if it lies in one fragment, and otherwise broken. Two nodes are
// in one component just if the remaining links and the edges joined so far connect them.
type fragments struct {
	partition *partition.Forest
	// ofCluster has the fragment of each whole cluster. It is nil if none is whole.
	ofCluster []int32
	// ofNode has the fragment of each node that is in no whole cluster.
	ofNode     []int32
	components flat.Sets

	// broken lists some of so many clusters.
	broken   []int32
	clusters int
	// reconnect sends Reconnect orders to the broken clusters.
	reconnect func(*messages.Round) []*messages.Reply
	// toldOfBreaks says that those know which of their nodes are in one fragment.
	toldOfBreaks bool

	// The orders describe the fragments by a list with one entry for each whole cluster, and one for each
	// node of a broken one. In preorder that is a few long runs, so runs has just the fragment of each.
	layout  *messages.Scene
	runs    []int32
	entries int32
}

// split returns the fragments, and some non-tree edges. Between any two components, the
// lightest edge is among those, or else has an end in a broken cluster.
func (r *repairer) split(f *forest, deleted []uint64, now float64) (*fragments, []siteEdge) {
	count := len(f.partition.Clusters)
	r.nodeFragments = flat.Sized(r.nodeFragments, f.partition.Nodes())
	fr := &fragments{
		partition: f.partition, ofNode: r.nodeFragments,
		layout: &messages.Scene{Offset: make([]int32, count), Broken: make([]bool, count)},
	}
	if old, outdated := f.outdated(); outdated {
		fr.splitOwnTree(old, deleted, r.fork)
		return fr, old.unsentEdges()
	}
	c := f.clusters()
	fr.splitInClusters(c, deleted)
	return fr, fr.lightestOfPairs(c, now)
}

// enter adds an entry to the list.
func (fr *fragments) enter(fragment int32) {
	fr.entries++
	if len(fr.runs) == 0 || fr.runs[len(fr.runs)-1] != fragment {
		fr.runs = append(fr.runs, fragment)
		fr.layout.RunEnd = append(fr.layout.RunEnd, 0)
	}
	fr.layout.RunEnd[len(fr.runs)-1] = fr.entries
}

// enterBroken enters the nodes of a cluster, whose fragments must be known.
func (fr *fragments) enterBroken(cluster int32) {
	fr.layout.Offset[cluster], fr.layout.Broken[cluster] = fr.entries, true
	for _, node := range fr.partition.Clusters[cluster].Nodes {
		fr.enter(fr.ofNode[node])
	}
}

func (fr *fragments) fragmentOf(node int32) int32 {
	if fr.ofCluster != nil {
		if cluster := fr.partition.ClusterOf(node); !fr.layout.Broken[cluster] {
			return fr.ofCluster[cluster]
		}
	}
	return fr.ofNode[node]
}

func (fr *fragments) componentOf(node int32) int32 { return fr.components.Find(fr.fragmentOf(node)) }

// join unites the components of two nodes, and reports whether they were two.
func (fr *fragments) join(a, b int32) bool {
	return fr.components.Join(fr.fragmentOf(a), fr.fragmentOf(b))
}

// splitInClusters has the clusters with deleted edges label their own fragments, and then
// joins the fragments across the links that remain between clusters.
func (fr *fragments) splitInClusters(c *clusters, deleted []uint64) {
	p := c.partition
	inside, between := make([][]uint64, len(p.Clusters)), map[uint64]bool{}
	for _, id := range deleted {
		a, b, _ := p.Linked(id)
		if cluster := p.ClusterOf(a); cluster == p.ClusterOf(b) {
			inside[cluster] = append(inside[cluster], id)
		} else {
			between[id] = true
		}
	}

	fr.ofCluster, fr.reconnect, fr.toldOfBreaks = make([]int32, len(p.Clusters)), c.send, true
	fr.clusters = len(c.tree.order)
	// The search is quicker with no whole cluster. So once there are many deletions for each, all count as broken.
	const manyDeletions = 4
	all := len(deleted) >= manyDeletions*fr.clusters
	round, count := new(messages.Round), int32(0)
	for _, id := range c.tree.order {
		if all || inside[id] != nil {
			fr.broken = append(fr.broken, id)
			round.Orders = append(round.Orders, &messages.Order{Cluster: id, Kind: &messages.Order_Break{Break: &messages.Break{Links: inside[id]}}})
			continue
		}
		fr.layout.Offset[id], fr.ofCluster[id] = fr.entries, count
		fr.enter(count)
		count++
	}
	for i, reply := range c.send(round) {
		id, labels := fr.broken[i], reply.GetFragments()
		for j, node := range p.Clusters[id].Nodes {
			fr.ofNode[node] = count + labels.Fragment[j]
		}
		fr.enterBroken(id)
		count += labels.Count
	}

	fr.components = flat.Identity(nil, int(count))
	for _, id := range c.tree.order[1:] {
		port := c.upPort(id)
		if far, link := p.Across(port); !between[link.ID] {
			fr.join(port.Node, far)
		}
	}
}

// splitOwnTree is for clusters whose subtrees are out of date, which all count as broken. The
// fragments come from the coordinator's own tree, while the clusters give up the ends that are gone.
func (fr *fragments) splitOwnTree(old outdatedClusters, deleted []uint64, fork forkFunc) {
	fr.broken, fr.clusters, fr.reconnect = old.order, len(old.order), old.reconnect
	fr.components = flat.Identity(nil, len(deleted)+1)
	fork(old.sendRemovals, func() {
		fr.partition.Split(deleted, fr.ofNode)
		for _, id := range fr.broken {
			fr.enterBroken(id)
		}
	})
}

// lightestOfPairs returns, from their hulls, the lightest edge of each pair of whole clusters in different components.
func (fr *fragments) lightestOfPairs(c *clusters, now float64) (edges []siteEdge) {
	whole := slices.DeleteFunc(slices.Clone(c.tree.order), func(id int32) bool { return fr.layout.Broken[id] })
	c.survey(whole, pairs, now)
	component, apart := make([]int32, len(c.partition.Clusters)), false
	for _, id := range whole {
		component[id] = fr.components.Find(fr.ofCluster[id])
		apart = apart || component[id] != component[whole[0]]
	}
	if !apart {
		return nil
	}
	for _, id := range whole {
		c.reports.eachPair(id, func(p pair) {
			if !fr.layout.Broken[p.far] && component[p.far] != component[id] {
				lightest := int(p.from) + hullshard.Lightest(c.reports.hull(p), now)
				edges = append(edges, siteEdgeAt(c.reports.of[id].hulls, lightest))
			}
		})
	}
	return edges
}

// askBroken has each broken cluster return the lightest of its ends that join two components.
func (fr *fragments) askBroken(now float64) []*messages.Reply {
	scene := &messages.Scene{Now: now, Offset: fr.layout.Offset, Broken: fr.layout.Broken, RunEnd: fr.layout.RunEnd}
	scene.RunComponent = make([]int32, len(fr.runs))
	for i, fragment := range fr.runs {
		scene.RunComponent[i] = fr.components.Find(fragment)
	}
	round, order := &messages.Round{Scene: scene}, &messages.Order_Reconnect{Reconnect: &messages.Reconnect{First: !fr.toldOfBreaks, AllBroken: len(fr.broken) == fr.clusters}}
	for _, id := range fr.broken {
		round.Orders = append(round.Orders, &messages.Order{Cluster: id, Kind: order})
	}
	fr.toldOfBreaks = true
	return fr.reconnect(round)
}
