package clusteractor

import (
	"math/bits"
	"runtime"
	"slices"

	"github.com/kinetic-mst/kmst/hullshard"
	"github.com/kinetic-mst/kmst/internal/engine/carve"
	"github.com/kinetic-mst/kmst/internal/engine/directory"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/lca"
)

// scratch is the working memory of one order. Clusters are many and few run at
// once, so they borrow it. Its contents mean nothing at the start of an order.
//
// The tools at the top serve several kinds of order. Whoever uses one resets it first, and
// is done with it before calling another user. Every other list has a single use.
type scratch struct {
	ids    idSet
	groups grouping
	// group has the group of each end or candidate.
	group []int32
	path  hullshard.Path
	// hull is the result of pathHull, which is good until the next.
	hull []exact.Line
	// maxima serves the intra-cluster oracle, in a survey and in a probe.
	maxima   lca.Maxima
	suspects []suspect
	// graded has the links while a survey certifies, and rivals has some of those on one path.
	graded    []gradedNode
	rivals    []int32
	shortcuts shortcuts

	// far has the place of each end's far node, from the start of a survey.
	far      []directory.Place
	expiries []expiry
	view     view
	nodes    []compressNode
	anchors  []int32
	assembly assembly

	edit struct {
		found []int32
		// These are edges that a ceiling has made cold, and those that it has not left so.
		cooled, thawed []exact.Edge
		// These hold a column of the ends while it is put in order.
		spareNodes   []int32
		spareNumbers []float64
		spareAges    []uint64
	}
	carve struct {
		nodes []carvedNode
		parts []carve.Part
		// groupOf has the group of each shard that is handed over, and index has each node's place in its parcel.
		groupOf, index []int32
	}
	survey struct {
		// belowPeak lists the ends that may fail against the path to a port.
		belowPeak []int32
		// candidates lists those that may be on a pair's hull, and bucketed has them by pair.
		candidates, bucketed []int32
		lightest             []lightestEnds
		lines                []exact.Line
		lower                hullshard.Lower
	}
	probe struct {
		thresholds []exact.Line
		candidates []int32
		failed     []failure
	}
	reconnect struct {
		best []int32
		// slots has a number for the component of each node, and seen has that of each component.
		slots   []int32
		seen    flat.Ages
		weights []float64
	}
}

// scratches is the pool, with one scratch for each processor. Waiting for one keeps the scheduler from
// starting every cluster of a round at once, each with memory of its own.
var scratches = func() chan *scratch {
	c := make(chan *scratch, runtime.GOMAXPROCS(0))
	for range cap(c) {
		c <- new(scratch)
	}
	return c
}()

// idSet is a set of edges that is quick to say no. The filter is true at the hash
// of every member, so most other edges are turned away without a look at ages.
type idSet struct {
	ages   flat.Ages
	filter []bool
	shift  int
}

func (s *idSet) reset(ids []uint64) {
	s.ages.Reset(len(ids))
	width := bits.Len(uint(len(ids))) + 5
	s.filter = flat.Sized(s.filter, 1<<width)
	s.shift = 64 - width
	clear(s.filter)
	for _, id := range ids {
		s.filter[s.hash(id)] = true
		s.ages.Add(id)
	}
}

func (s *idSet) hash(id uint64) uint64 { return id * 0x9e3779b97f4a7c15 >> (s.shift & 63) }

func (s *idSet) has(id uint64) bool { return s.filter[s.hash(id)] && s.ages.Has(id) }

// find lists the indexes of the ids that are in the set, reusing the memory of found.
func (s *idSet) find(found []int32, ids []uint64) []int32 {
	found = flat.Sized(found, len(ids)+1)
	filter, n := s.filter, int32(0)
	for i, id := range ids {
		found[n] = int32(i)
		n += flat.Bit(filter[s.hash(id)])
	}
	return slices.DeleteFunc(found[:n], func(i int32) bool { return !s.ages.Has(ids[i]) })
}

// grouping numbers the clusters that an order comes across, in time that does
// not depend on how many others there are. of and clusters are each other's inverse.
type grouping struct {
	of       []int32 // by cluster: its group, or flat.None
	clusters []int32 // by group
	next     []int32
}

func (g *grouping) reset(clusters int32) {
	for _, c := range g.clusters {
		g.of[c] = flat.None
	}
	g.of = flat.Extended(g.of, int(clusters), flat.None)
	g.clusters = g.clusters[:0]
}

// add returns the group of a cluster, which is a new one the first time.
func (g *grouping) add(cluster int32) int32 {
	if g.of[cluster] == flat.None {
		g.of[cluster] = int32(len(g.clusters))
		g.clusters = append(g.clusters, cluster)
	}
	return g.of[cluster]
}

// offsets begins a counting sort of items by their groups, of which flat.None
// is left out. It returns where each group starts, and the number of items.
func (g *grouping) offsets(groups []int32) (next []int32, total int) {
	g.next = flat.Filled(g.next, len(g.clusters), 0)
	for _, group := range groups {
		if group != flat.None {
			g.next[group]++
		}
	}
	for group, count := range g.next {
		g.next[group] = int32(total)
		total += int(count)
	}
	return g.next, total
}
