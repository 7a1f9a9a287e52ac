package coordinator

import (
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/messages"
)

// siteEdge is a non-tree edge by the two sites that it hangs from.
type siteEdge struct {
	a, b int32
	line exact.Line
}

// edits are changes of ends that the clusters have yet to hear of.
type edits struct {
	add    []siteEdge
	remove []removal
}

type removal struct {
	cluster int32
	id      uint64
}

// giveEnds makes a non-tree edge of one that its vertices hold.
func (c *coordinator) giveEnds(u, v int32, l exact.Line) {
	e := siteEdge{c.forest.Site(u, l.ID), c.forest.Site(v, l.ID), l}
	c.forest.CountEnds(e.a, 1)
	c.forest.CountEnds(e.b, 1)
	c.edits.add = append(flat.Roomy(c.edits.add, 1), e)
}

// takeEnds undoes giveEnds. If the clusters have yet to hear of that, the edits must be cancelled before they are sent.
func (c *coordinator) takeEnds(u, v int32, id uint64) {
	for _, vertex := range [2]int32{u, v} {
		site := c.forest.Site(vertex, id)
		c.forest.CountEnds(site, -1)
		c.edits.remove = append(flat.Roomy(c.edits.remove, 1), removal{c.forest.ClusterOf(site), id})
	}
}

// cancel drops the ends that were given and then taken, with their removals.
func (e *edits) cancel(given *flat.Ages) {
	if len(e.add) == 0 {
		return
	}
	given.Reset(len(e.add))
	for i := range e.add {
		*given.Index(e.add[i].line.ID) = int32(i)
	}
	e.remove = slices.DeleteFunc(e.remove, func(r removal) bool {
		if !given.Has(r.id) {
			return false
		}
		e.add[*given.Index(r.id)].a = flat.None
		return true
	})
	e.add = slices.DeleteFunc(e.add, func(e siteEdge) bool { return e.a == flat.None })
}

// sortEdits empties the edits into one for each cluster that they concern.
func (c *coordinator) sortEdits() []*messages.Edit {
	f := c.forest
	byCluster := make([]*messages.Edit, len(f.Clusters))
	edit := func(cluster int32) *messages.Edit {
		if byCluster[cluster] == nil {
			byCluster[cluster] = new(messages.Edit)
		}
		return byCluster[cluster]
	}
	for _, r := range c.edits.remove {
		e := edit(r.cluster)
		e.Remove = append(e.Remove, r.id)
	}

	homes, next := make([][2]int32, len(c.edits.add)), make([]int, len(f.Clusters))
	for i, e := range c.edits.add {
		homes[i] = [2]int32{f.ClusterOf(e.a), f.ClusterOf(e.b)}
		next[homes[i][0]]++
		next[homes[i][1]]++
	}
	ends, start := columns.New(2*len(homes)), 0
	columns.Resize(ends, 2*len(homes))
	for cluster, count := range next {
		if next[cluster] = start; count > 0 {
			edit(int32(cluster)).Add = columns.Slice(ends, start, start+count)
			start += count
		}
	}
	for i, e := range c.edits.add {
		a, b := homes[i][0], homes[i][1]
		columns.Set(ends, next[a], e.a, e.b, e.line)
		next[a]++
		columns.Set(ends, next[b], e.b, e.a, e.line)
		next[b]++
	}
	c.edits.add, c.edits.remove = c.edits.add[:0], c.edits.remove[:0]
	return byCluster
}

func (c *coordinator) appendEdits(round *messages.Round, byCluster []*messages.Edit) {
	for id, edit := range byCluster {
		if edit != nil {
			round.Orders = append(round.Orders, &messages.Order{Cluster: int32(id), Kind: &messages.Order_Edit{Edit: edit}})
			c.reports.expire(int32(id), pairs|certificates)
			c.outlook.clear()
		}
	}
}

// sendEdits sends the edits to clusters that keep their subtrees.
func (c *coordinator) sendEdits() {
	round := new(messages.Round)
	c.appendEdits(round, c.sortEdits())
	c.send(round)
}

// sendRemovals is sendEdits, but keeps back the new ends, whose sites may have no cluster yet.
func (c *coordinator) sendRemovals() {
	c.edits.cancel(&c.skeleton.ages)
	kept := c.edits.add
	c.edits.add = nil
	c.sendEdits()
	c.edits.add = kept
}
