// Package live is an open window: it keeps the minimum forest through one update or swap at a time,
// and leaves the clusters as they were when it opened. They still hold all the non-tree edges that it has not touched.
//
// One invariant makes it exact. Each non-tree edge is heavier than every edge on its tree path
// from now until its alarm, or until the horizon if it has none. When an edge leaves the forest, the only paths that
// change are those of the edges across its cut. They gain edges from one cycle, so only those that are lighter at
// the horizon than the heaviest edge of that cycle need a new alarm. Usually that is the edge that left, and there are none.
package live

import (
	"math"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/engine/linkcut"
	"github.com/kinetic-mst/kmst/internal/engine/tour"
)

const none = flat.None

var never = math.Inf(1)

// Clusters holds the edges that were outside the forest when the window opened. An edge is across a
// side if just one of its ends is there. The lists that it returns are good until its next call.
type Clusters interface {
	// Lightest returns some edges across a side, among which is the one that is lightest at t.
	Lightest(side []tour.Run, t float64) []exact.Edge
	// Lighter returns the edges across a side that are lighter than a line at t. It may stop once it has more than most.
	Lighter(side []tour.Run, than exact.Line, t float64, most int) []exact.Edge
	// Hide leaves an edge out of all later answers.
	Hide(exact.Edge)
}

// Start is the minimum forest at the time at which a window opens.
type Start struct {
	// Tour has the forest with each vertex as one or more connected nodes, and NodeOf has one of those, or flat.None.
	// Nodes that the window adds are planted under the name flat.None.
	Tour   tour.Forest
	NodeOf []int32
	// Links has the link in the tour of each of the Edges.
	Edges []exact.Edge
	Links []tour.Link

	Now, Horizon float64
	// Paths is new, with the vertices of NodeOf and the times from Now to Horizon.
	Paths *linkcut.Forest
	// Failing has the clusters' edges that are lighter at the horizon than some edge on their path.
	Failing []exact.Edge
	// The alarms that the opening or one change sets may take so much work, and a change may
	// set only so many. Rather than exceed either, the window draws its horizon in to now.
	MostWork, MostWoken int
}

// Window is the minimum forest at the time now, which never passes the horizon.
type Window struct {
	clusters            Clusters
	now, horizon        float64
	mostWork, mostWoken int

	// paths and tour are the same forest. links has the link in the tour of each slot of paths.
	paths  *linkcut.Forest
	tour   tour.Forest
	links  []tour.Link
	nodeOf []int32

	entries entries
	held    heldEnds
	alarms  flat.Alarms
	changes changes
	woken   []int32

	// These count the nodes on the smaller sides of cuts, and the alarms that were worked out.
	sideNodes, alarmsSet int
}

// Open uses up start.
func Open(start *Start, clusters Clusters) *Window {
	w := &Window{
		clusters: clusters, now: start.Now, horizon: start.Horizon, mostWork: start.MostWork, mostWoken: start.MostWoken,
		paths: start.Paths, tour: start.Tour, nodeOf: start.NodeOf, links: make([]tour.Link, len(start.NodeOf)),
		entries: entries{byAge: map[uint64]int32{}},
	}
	w.paths.Plant(start.Edges, func(edge int, slot int32) { w.links[slot] = start.Links[edge] })
	for _, e := range start.Failing {
		w.woken = append(w.woken, w.entries.add(e, InClusters, none))
	}
	w.setAlarms(w.woken)
	return w
}

// Horizon is the latest time to which the clock may move.
func (w *Window) Horizon() float64 { return w.horizon }

// Work sums up, since the opening, what can make a step or a swap cost much more than usual.
// Its unit is about one read of memory that is not in the cache.
func (w *Window) Work() int {
	const nodesAUnit, alarmCost = 4, 100
	return w.sideNodes/nodesAUnit + w.alarmsSet*alarmCost + w.paths.Searched()
}

// Edges lists the edges of the forest, in no set order.
func (w *Window) Edges() []exact.Edge { return w.paths.Edges() }

// Bottleneck returns the heaviest edge on the path between two different vertices, if there is a path.
func (w *Window) Bottleneck(u, v int32) (exact.Edge, bool) {
	if int(max(u, v)) >= len(w.nodeOf) || !w.paths.Expose(u, v) {
		return exact.Edge{}, false
	}
	return w.paths.Edge(w.paths.Heaviest(w.now)), true
}

// admit makes sure that a vertex is in the forest.
func (w *Window) admit(v int32) {
	if int(v) >= len(w.nodeOf) {
		w.nodeOf = flat.Extended(w.nodeOf, int(v)+1, none)
		w.links = flat.Extended(w.links, int(v)+1, 0)
		w.paths.Extend(int(v) + 1)
	}
	if w.nodeOf[v] == none {
		w.nodeOf[v] = w.tour.Plant(none, []int32{none})
	}
}
