package clusteractor

import (
	"maps"
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/messages"
)

// drawCuts picks some links, and returns them with the top node of each node's fragment.
func (w *world) drawCuts() (links []uint64, top []int32) {
	top = make([]int32, len(w.parent))
	for v := 1; v < len(top); v++ {
		top[v] = top[w.parent[v]]
		if w.links[v].Real() && w.random.IntN(4) == 0 {
			links = append(links, w.links[v].ID)
			top[v] = int32(v)
		}
	}
	return links, top
}

func (w *world) breakAt(links []uint64) *messages.Fragments {
	return w.do(&messages.Order{Kind: &messages.Order_Break{Break: &messages.Break{Links: links}}}, nil).Reply.GetFragments()
}

func TestBreakLabelsTheFragments(t *testing.T) {
	eachWorld(t, 100, func(w *world) {
		links, top := w.drawCuts()
		got := w.breakAt(links)
		if int(got.Count) != len(links)+1 || slices.Max(got.Fragment) != got.Count-1 {
			w.fail("%d cuts gave %v", len(links), got)
		}
		for u := range top {
			for v := range u {
				if (got.Fragment[u] == got.Fragment[v]) != (top[u] == top[v]) {
					w.fail("nodes %d and %d are in the fragments %d and %d", u, v, got.Fragment[u], got.Fragment[v])
				}
			}
		}
	})
}

// reconnectTask lays out the component of each node as a host does: one entry
// for each node of a broken cluster, and one for a whole cluster.
func (w *world) reconnectTask(broken []bool, component map[int32]int32, first bool) *messages.Task {
	task := &messages.Task{Scene: w.scene(), Order: &messages.Order{Kind: &messages.Order_Reconnect{Reconnect: &messages.Reconnect{First: first, AllBroken: !slices.Contains(broken, false)}}}}
	task.Scene.Broken = broken
	for id, nodes := range w.nodes {
		task.Scene.Offset = append(task.Scene.Offset, int32(len(task.Component)))
		if !broken[id] {
			nodes = nodes[:1]
		}
		for _, node := range nodes {
			task.Component = append(task.Component, component[node])
		}
	}
	return task
}

// lightestCrossing lists, of the ends that join two components, the lightest from each component and to each whole cluster.
func (w *world) lightestCrossing(broken []bool, component map[int32]int32) []end {
	fromComponent, toCluster := map[int32]end{}, map[int32]end{}
	offer := func(lightest map[int32]end, key int32, e end) {
		if old, found := lightest[key]; !found || exact.Less(e.Line, old.Line, w.now) {
			lightest[key] = e
		}
	}
	for _, e := range w.ends {
		if component[e.near] == component[e.far] {
			continue
		}
		offer(fromComponent, component[e.near], e)
		if far := w.place(e.far).Cluster; !broken[far] {
			offer(toCluster, far, e)
		}
	}
	return slices.AppendSeq(slices.Collect(maps.Values(fromComponent)), maps.Values(toCluster))
}

func TestReconnectOffersTheLightestCrossingEnds(t *testing.T) {
	offered := 0
	eachWorld(t, 300, func(w *world) {
		links, top := w.drawCuts()
		// At first each piece is a component, named by one of its nodes.
		broken, component := make([]bool, clusterCount), map[int32]int32{}
		for id, nodes := range w.nodes {
			broken[id] = id == tested || w.seed%5 == 0 || w.random.IntN(2) == 0
			for i, node := range nodes {
				switch {
				case id == tested:
					component[node] = nodes[top[i]]
				case broken[id]:
					component[node] = node
				default:
					component[node] = nodes[0]
				}
			}
		}
		// Without a Break, the cluster reads its fragments from the first components.
		first := w.random.IntN(2) == 0
		if !first {
			w.breakAt(links)
		}
		for range 4 {
			want := w.lightestCrossing(broken, component)
			got := w.cluster.handle(w.reconnectTask(broken, component, first)).Reply.GetEnds()
			w.wantEnds("the offered ends", got, want)
			offered += len(want)
			first = false

			// Between rounds, components join.
			for range 3 {
				kept, lost := component[w.random.Int32N(int32(len(component)))], component[w.random.Int32N(int32(len(component)))]
				for node, c := range component {
					if c == lost {
						component[node] = kept
					}
				}
			}
		}
	})
	atLeast(t, 1000, offered, "ends to offer")
}
