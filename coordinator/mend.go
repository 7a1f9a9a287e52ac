package coordinator

import (
	"errors"
	"maps"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/messages"
)

// edgesFunc visits, in chunks, all the edges that the graph had before the present request.
// It suspends the request's coroutine, as an exchangeFunc does.
type edgesFunc func(visit func(chunk *messages.Edges))

// errInterrupted unwinds a question to the clusters, when a host is lost before all have answered.
var errInterrupted = errors.New("a host was lost")

// persist repeats a phase until it ends without the loss of a host. The phase may ask the
// clusters anything, but must change neither the forest nor the clock before its last question.
func persist(phase func()) {
	for interrupted := true; interrupted; {
		interrupted = try(phase)
	}
}

func try(phase func()) (interrupted bool) {
	defer func() {
		cause := recover()
		err, _ := cause.(error)
		interrupted = errors.Is(err, errInterrupted)
		if cause != nil && !interrupted {
			panic(cause)
		}
	}()
	phase()
	return false
}

// condemn notes that the actors of some clusters may be missing, or hold the wrong ends.
func (c *clusters) condemn(ids ...int32) {
	for _, id := range ids {
		c.damaged[id] = true
		c.reports.forget(id)
	}
}

// mend learns of any losses, and rebuilds the clusters that they have damaged.
func (c *coordinator) mend() {
	c.forest.findLosses()
	if c.open != nil {
		c.open.sleepers.clusters()
		return
	}
	c.forest.clusters()
}

// mend builds the damaged clusters again, from the coordinator's tree and the graph's edges.
// The forest must be published. If another host is lost meanwhile, they stay damaged.
func (f *forest) mend() {
	c := &f.published
	damaged := slices.Sorted(maps.Keys(c.damaged))
	inUse := slices.DeleteFunc(slices.Clone(damaged), func(id int32) bool { return len(f.partition.Clusters[id].Nodes) == 0 })
	clear(c.damaged)
	intact := c.replace(damaged, inUse, f.roundNodes()) && f.refill(inUse)
	if !intact {
		c.condemn(damaged...)
		return
	}
	c.rounds.stats.MendedClusters += int64(len(inUse))
	f.auditClusters()
}

// replace retires some clusters wherever they are, and builds those in use afresh, without their ends.
func (c *clusters) replace(retired, inUse []int32, roundNodes int) (intact bool) {
	place := &messages.Round{Retired: retired}
	for _, id := range inUse {
		place.Placements = append(place.Placements, c.placement(id))
	}
	return c.tell(place) && c.inRounds(inUse, roundNodes, func(from, to int) bool {
		build := new(messages.Round)
		for _, id := range inUse[from:to] {
			build.Orders = append(build.Orders, buildOrder(id, c.partition.Describe(id)))
		}
		return c.tell(build)
	})
}

// refill gives some empty clusters their ends. An edge has ends unless it is a link, or the present window has withdrawn it.
func (f *forest) refill(ids []int32) (intact bool) {
	if len(ids) == 0 {
		return true
	}
	empty := make([]bool, len(f.partition.Clusters))
	for _, id := range ids {
		empty[id] = true
	}
	var withdrawn flat.Ages
	withdrawn.Reset(len(f.withdrawn))
	for _, id := range f.withdrawn {
		withdrawn.Add(id)
	}
	intact = true
	f.allEdges(func(chunk *messages.Edges) {
		if intact {
			intact = f.published.sendEdits(f.endsIn(chunk, empty, &withdrawn))
		}
	})
	return intact
}

// endsIn sorts by cluster those ends of a chunk's edges that belong in the empty clusters.
func (f *forest) endsIn(chunk *messages.Edges, empty []bool, withdrawn *flat.Ages) clusterEdits {
	p := f.partition
	// The sites are looked up in a loop of their own, so that the processor waits for many at once.
	sites := make([][2]int32, len(chunk.Id))
	for i, id := range chunk.Id {
		if id <= f.youngest { // Younger edges are an open window's, and have no sites yet.
			sites[i] = [2]int32{p.Site(chunk.U[i], id), p.Site(chunk.V[i], id)}
		}
	}
	sorted := make(clusterEdits, len(empty))
	for i, id := range chunk.Id {
		homes := [2]int32{p.ClusterOf(sites[i][0]), p.ClusterOf(sites[i][1])}
		if id > f.youngest || !empty[homes[0]] && !empty[homes[1]] {
			continue
		}
		if _, _, linked := p.Linked(id); linked || withdrawn.Has(id) {
			continue
		}
		for side, home := range homes {
			if empty[home] {
				edit := sorted.of(home)
				if edit.Add == nil {
					edit.Add = new(messages.Edges)
				}
				columns.Add(edit.Add, sites[i][side], sites[i][1-side], columns.Line(chunk, i))
			}
		}
	}
	return sorted
}
