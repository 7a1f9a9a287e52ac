package coordinator

import (
	"cmp"
	"math"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/partition"
	"github.com/kinetic-mst/kmst/messages"
)

const (
	leastClusterSize = 256
	mostSiteCapacity = 64
)

// forest is the spanning forest as one tree of degree three, cut into clusters. The coordinator
// changes its own copy first, and the cluster actors hear of that when it is published.
//
// Nothing can ask a cluster that is behind. The actors are reached only through clusters,
// which publishes first, or through outdated, whose few orders are meant for such clusters.
type forest struct {
	settings *messages.Settings
	// partition may be read at any time, and is changed only by an editor. The clusters that it
	// names for the nodes are those of the last publishing.
	partition   *partition.Forest
	clusterSize int32

	// edges counts those of the graph, loops aside.
	edges int
	// withheld counts the edges that the present window has taken out, which are neither links nor ends.
	withheld int
	// withdrawn lists the edges that the present window's steps touch. They have no ends until it is committed.
	withdrawn []uint64
	// unfilled counts the non-tree edges that the load has yet to send to the clusters.
	unfilled int
	// youngest is the highest age that has been given sites.
	youngest uint64

	// edited says that an editor has been handed out since the last publishing, so the partition may be unlawful.
	edited bool
	// edits are the changes of ends since then.
	edits     edits
	published clusters
	cold      coldEdges
	// allEdges is the source of the ends of clusters that were lost.
	allEdges edgesFunc
}

func newForest(settings *messages.Settings, r *rounds, allEdges edgesFunc, fork forkFunc) *forest {
	f := &forest{settings: settings, allEdges: allEdges}
	f.clusterSize = f.idealClusterSize()
	// Sites outlive changes of the cluster size, so they must fit the least, which is this one.
	f.partition = partition.New(int8(min(max(f.clusterSize/2-1, 1), mostSiteCapacity)))
	f.partition.Expect(int(settings.Vertices))
	f.partition.Fork = fork
	f.published = clusters{partition: f.partition, rounds: r, adaptive: settings.Batch == 0, damaged: map[int32]bool{}}
	f.published.reports.horizon = settings.Start
	return f
}

// idealClusterSize is about m^(2/3), where rebuilding a few clusters costs as
// much as going through all pairs of them.
func (f *forest) idealClusterSize() int32 {
	if f.settings.ClusterSize > 0 {
		return f.settings.ClusterSize
	}
	root := math.Cbrt(float64(f.edges))
	return max(int32(2*root*root), cmp.Or(f.settings.LeastClusterSize, leastClusterSize))
}

// clusters brings the cluster actors up to date, and returns them. They must not be kept across a change of
// the forest. It may need the graph's edges, so it must not follow a commit within one request.
func (f *forest) clusters() *clusters {
	f.publish()
	for len(f.published.damaged) > 0 {
		f.mend()
	}
	return &f.published
}

// findLosses learns of the hosts that were lost while no round was under way.
func (f *forest) findLosses() {
	f.published.noteLosses(f.published.rounds.poll(len(f.partition.Clusters)))
}

// move is clusters.move for a forest that need not be published.
func (f *forest) move(m *messages.Move) {
	f.publish()
	f.published.move(m)
}

// reports may be expired, and their horizon moved, whether or not the clusters are up to date.
func (f *forest) reports() *reports { return &f.published.reports }

// mostlyStale reports whether most clusters must look ahead afresh, or will once the forest is published.
func (f *forest) mostlyStale() bool { return f.published.mostlyStale() }

// withdrawEnds takes a non-tree edge out of the clusters, even if they have yet to hear that it is
// there. That can only make them smaller, so it does not by itself call for a new partition.
func (f *forest) withdrawEnds(u, v int32, id uint64) {
	f.edits.take(f.partition, u, v, id)
	f.edits.mayCancel = true
	f.withheld++
}

// editor changes a forest. By the next publishing, the links and gaps must form one tree again.
type editor struct {
	*partition.Forest
	forest *forest
}

// edit returns an editor, which is good until the next publishing.
func (f *forest) edit() editor {
	f.edited = true
	return editor{f.partition, f}
}

// addEdge gives sites to an edge that is younger than all others. The caller must link it or give it ends.
func (e editor) addEdge(u, v int32, id uint64) {
	e.Hold(u, id)
	e.Hold(v, id)
	e.forest.youngest = id
	e.forest.edges++
}

// removeEdge undoes addEdge, for an edge that is neither linked nor has ends.
func (e editor) removeEdge(u, v int32, id uint64) {
	e.Drop(u, id)
	e.Drop(v, id)
	e.forest.edges--
}

// giveEnds makes a non-tree edge of one that has sites.
func (e editor) giveEnds(u, v int32, l exact.Line) { e.forest.edits.give(e.Forest, u, v, l) }

// takeEnds undoes giveEnds, for an edge whose ends the clusters hold.
func (e editor) takeEnds(u, v int32, id uint64) { e.forest.edits.take(e.Forest, u, v, id) }

// endWindow ends a commit, which has left every edge of the graph a link or with ends.
func (e editor) endWindow() {
	e.forest.withheld = 0
	e.forest.withdrawn = e.forest.withdrawn[:0]
}

// outdatedClusters is the cluster actors while they still have their subtrees from before the last commit.
type outdatedClusters struct {
	forest *forest
	// order lists them.
	order []int32
}

// outdated reports false if the actors' subtrees are current, or if some are damaged.
func (f *forest) outdated() (outdatedClusters, bool) {
	return outdatedClusters{f, f.published.tree.order}, f.edited && len(f.published.damaged) == 0
}

// sendRemovals makes the clusters give up the ends that are gone. The new ones must wait, as their sites may have no cluster yet.
func (o outdatedClusters) sendRemovals() {
	o.forest.published.sendEdits(o.forest.edits.drainRemovals(o.forest.partition))
}

// unsentEdges lists the non-tree edges that no cluster holds. The list is the caller's.
func (o outdatedClusters) unsentEdges() []siteEdge { return o.forest.edits.additions() }

// reconnect sends a round of Reconnect orders, which depend on no cluster's subtree.
func (o outdatedClusters) reconnect(round *messages.Round) []*messages.Reply {
	return o.forest.published.send(round)
}
