package coordinator

import (
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/engine/partition"
	"github.com/kinetic-mst/kmst/messages"
)

// siteEdge is a non-tree edge by the two sites that it hangs from.
type siteEdge struct {
	a, b int32
	line exact.Line
}

// siteEdgeAt returns an end of a cluster's list as its edge.
func siteEdgeAt(ends *messages.Edges, i int) siteEdge {
	return siteEdge{ends.U[i], ends.V[i], columns.Line(ends, i)}
}

// edits are changes of ends that the clusters have yet to hear of. The partition already counts them.
// An edge may be added and then removed, but is never removed and then added.
type edits struct {
	add    []siteEdge
	remove []removal
	// mayCancel says that some removal may be of an end among the additions.
	mayCancel bool
	// added is the working memory of cancel.
	added flat.Ages
}

// removal names the cluster that holds the end now, before any publishing moves it.
type removal struct {
	cluster, site int32
	id            uint64
}

func (e *edits) empty() bool { return len(e.add)+len(e.remove) == 0 }

func (e *edits) give(p *partition.Forest, u, v int32, l exact.Line) {
	edge := siteEdge{p.Site(u, l.ID), p.Site(v, l.ID), l}
	p.CountEnds(edge.a, 1)
	p.CountEnds(edge.b, 1)
	e.add = append(flat.Roomy(e.add, 1), edge)
}

func (e *edits) take(p *partition.Forest, u, v int32, id uint64) {
	for _, vertex := range [2]int32{u, v} {
		site := p.Site(vertex, id)
		p.CountEnds(site, -1)
		e.remove = append(flat.Roomy(e.remove, 1), removal{p.ClusterOf(site), site, id})
	}
}

// cancel drops the ends that were given and then taken, with their removals.
func (e *edits) cancel() {
	needed := e.mayCancel && len(e.add) > 0
	e.mayCancel = false
	if !needed {
		return
	}
	e.added.Reset(len(e.add))
	for i := range e.add {
		*e.added.Index(e.add[i].line.ID) = int32(i)
	}
	e.remove = slices.DeleteFunc(e.remove, func(r removal) bool {
		if !e.added.Has(r.id) {
			return false
		}
		e.add[*e.added.Index(r.id)].a = flat.None
		return true
	})
	e.add = slices.DeleteFunc(e.add, func(edge siteEdge) bool { return edge.a == flat.None })
}

// additions returns a copy of the edges that are still to be added.
func (e *edits) additions() []siteEdge {
	e.cancel()
	return slices.Clone(e.add)
}

// announce tells the clusters that are to carve themselves where they will gain and lose ends. The orders are by cluster.
func (e *edits) announce(p *partition.Forest, orders []*messages.Carve) {
	e.cancel()
	for _, edge := range e.add {
		for _, site := range [2]int32{edge.a, edge.b} {
			if id := p.ClusterOf(site); id != flat.None && orders[id] != nil {
				orders[id].Gained = append(orders[id].Gained, site)
			}
		}
	}
	for _, r := range e.remove {
		if order := orders[r.cluster]; order != nil {
			order.Lost = append(order.Lost, r.site)
		}
	}
}

// clusterEdits has an Edit for each cluster that is concerned, and nil for the others.
type clusterEdits []*messages.Edit

func (c clusterEdits) of(cluster int32) *messages.Edit {
	if c[cluster] == nil {
		c[cluster] = new(messages.Edit)
	}
	return c[cluster]
}

// drainRemovals sorts the removals by cluster, and forgets them.
func (e *edits) drainRemovals(p *partition.Forest) clusterEdits {
	e.cancel()
	sorted := make(clusterEdits, len(p.Clusters))
	for _, r := range e.remove {
		edit := sorted.of(r.cluster)
		edit.Remove = append(edit.Remove, r.id)
	}
	e.remove = e.remove[:0]
	return sorted
}

// takeCold takes out of the additions the edges that are cold by a ceiling.
func (e *edits) takeCold(ceiling *messages.Ceiling) *messages.Edges {
	cold := columns.New(len(e.add))
	columns.Resize(cold, len(e.add))
	taken := 0
	for i := range e.add {
		edge := &e.add[i]
		isCold := columns.Cold(ceiling, edge.a, edge.b, edge.line)
		columns.Set(cold, taken, edge.a, edge.b, edge.line)
		e.add[i-taken] = *edge
		taken += int(isCold)
	}
	e.add = e.add[:len(e.add)-taken]
	columns.Resize(cold, taken)
	return cold
}

// dealOut makes one list of so many edges, and returns it with each cluster's part, or nil where that is empty.
// next comes with the size of each part, and then says where each starts.
func dealOut(next []int, total int) (all *messages.Edges, byCluster []*messages.Edges) {
	all, byCluster = columns.New(total), make([]*messages.Edges, len(next))
	columns.Resize(all, total)
	start := 0
	for cluster, count := range next {
		next[cluster] = start
		if count > 0 {
			byCluster[cluster] = columns.Slice(all, start, start+count)
			start += count
		}
	}
	return all, byCluster
}

// drain sorts all the edits by cluster, and forgets them. Every site must have a cluster.
func (e *edits) drain(p *partition.Forest) clusterEdits {
	sorted := e.drainRemovals(p)
	e.drainAdditions(p, sorted)
	return sorted
}

// drainAdditions is the rest of drain, after drainRemovals.
func (e *edits) drainAdditions(p *partition.Forest, sorted clusterEdits) {
	// next first counts each cluster's new ends, and then says where in the shared list its next one goes.
	homes, next := make([][2]int32, len(e.add)), make([]int, len(p.Clusters))
	for i, edge := range e.add {
		a, b := p.ClusterOf(edge.a), p.ClusterOf(edge.b)
		homes[i][0], homes[i][1] = a, b
		next[a]++
		next[b]++
	}
	ends, byCluster := dealOut(next, 2*len(homes))
	for cluster, part := range byCluster {
		if part != nil {
			sorted.of(int32(cluster)).Add = part
		}
	}
	for i, edge := range e.add {
		a, b := homes[i][0], homes[i][1]
		columns.Set(ends, next[a], edge.a, edge.b, edge.line)
		next[a]++
		columns.Set(ends, next[b], edge.b, edge.a, edge.line)
		next[b]++
	}
	e.add = e.add[:0]
}
