package clusteractor

import (
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/messages"
)

// repair is the state of a search for the replacements of deleted links. Components
// only merge during the search, so an end that has left crossing never comes back.
type repair struct {
	fragments int32   // how many the cluster has fallen into
	crossing  []int32 // the ends that may still join two components
}

// breakUp labels the fragments that remain without the given links.
func (c *cluster) breakUp(links []uint64, s *scratch) *messages.Fragments {
	s.ids.reset(links)
	return c.label(func(v int) bool { return s.ids.has(c.links[v].ID) })
}

// breakAsTold labels the fragments, given the component of each node. A link is cut if its nodes differ in that.
func (c *cluster) breakAsTold(component []int32) {
	c.label(func(v int) bool { return component[v] != component[c.parent[v]] })
}

// label starts a repair, with a fragment below each node that is cut from its parent.
func (c *cluster) label(cut func(v int) bool) *messages.Fragments {
	f := &messages.Fragments{Count: 1, Fragment: make([]int32, len(c.parent))}
	for v := 1; v < len(c.parent); v++ {
		f.Fragment[v] = f.Fragment[c.parent[v]]
		if cut(v) {
			f.Fragment[v] = f.Count
			f.Count++
		}
	}
	c.fragments = f.Count
	c.crossing = flat.Identity(c.crossing, len(c.at))
	return f
}

// reconnect returns, of the ends that join two components, the lightest from
// each component and the lightest to each cluster that is not broken.
func (c *cluster) reconnect(order *messages.Reconnect, scene *messages.Scene, component []int32, s *scratch) *messages.Edges {
	places := c.directory.Places()
	slotOf, components := c.numberComponents(component[scene.Offset[c.id]:], s)
	best := flat.Filled(s.reconnect.best, int(components), flat.None) // One end for each component, and then one for each group.
	s.reconnect.weights = flat.Filled(s.reconnect.weights, len(best)+min(len(c.crossing), int(scene.Clusters)), never)
	least := s.reconnect.weights // the rounded weights of the best
	offer := func(slot, end int32) {
		w := exact.Line{W: c.ends.W[end], Slope: c.ends.Slope[end]}.At(scene.Now)
		if w <= least[slot] && (best[slot] == flat.None || exact.Less(c.line(end), c.line(best[slot]), scene.Now)) {
			best[slot], least[slot] = end, w
		}
	}
	if order.AllBroken {
		c.eachLightCrossing(scene, component, slotOf, least, offer)
	} else {
		s.groups.reset(scene.Clusters)
		c.keepCrossing(scene, component, s)
		for _, end := range c.crossing {
			offer(slotOf[c.at[end]], end)
			if far := places[c.ends.V[end]].Cluster; !scene.Broken[far] {
				slot := components + s.groups.add(far)
				best = flat.Extended(best, int(slot)+1, flat.None)
				offer(slot, end)
			}
		}
	}
	s.reconnect.best = best

	best = slices.DeleteFunc(best, func(end int32) bool { return end == flat.None })
	ends := columns.New(len(best))
	for _, end := range best {
		columns.AddFrom(ends, c.ends, int(end))
	}
	return ends
}

// numberComponents numbers from zero the components that the cluster has a part in, given that of each node. It returns each node's number.
func (c *cluster) numberComponents(own []int32, s *scratch) (slotOf []int32, count int32) {
	s.reconnect.slots = flat.Sized(s.reconnect.slots, len(c.parent))
	s.reconnect.seen.Reset(int(c.fragments))
	slotOf = s.reconnect.slots
	for v, above := range c.parent {
		if v > 0 && own[v] == own[above] {
			slotOf[v] = slotOf[above]
			continue
		}
		slot := s.reconnect.seen.Index(uint64(own[v]) + 1)
		if *slot == flat.None {
			*slot = count
			count++
		}
		slotOf[v] = *slot
	}
	return slotOf, count
}

// eachLightCrossing visits the ends that join two components, and are no heavier than the least weight of their
// component so far. Looking up a far node is most of the work, and few ends are light enough to need it. No cluster may be whole.
func (c *cluster) eachLightCrossing(scene *messages.Scene, component, slotOf []int32, least []float64, visit func(slot, end int32)) {
	places, own, kept := c.directory.Places(), component[scene.Offset[c.id]:], 0
	ws, slopes := c.ends.W, c.ends.Slope
	for _, end := range c.crossing {
		node := c.at[end]
		if (exact.Line{W: ws[end], Slope: slopes[end]}).At(scene.Now) <= least[slotOf[node]] {
			if far := places[c.ends.V[end]]; component[scene.Offset[far.Cluster]+far.Index] == own[node] {
				continue
			}
			visit(slotOf[node], end)
		}
		c.crossing[kept] = end
		kept++
	}
	c.crossing = c.crossing[:kept]
}

// keepCrossing drops the ends whose two nodes are now in one component.
func (c *cluster) keepCrossing(scene *messages.Scene, component []int32, s *scratch) {
	places, own := c.directory.Places(), component[scene.Offset[c.id]:]
	s.group = flat.Sized(s.group, len(c.crossing))
	entries, crossing, n := s.group, c.crossing, int32(0)
	for i, end := range crossing {
		far := places[c.ends.V[end]]
		entries[i] = scene.Offset[far.Cluster] + far.Index*flat.Bit(scene.Broken[far.Cluster])
	}
	for i, entry := range entries {
		entries[i] = component[entry]
	}
	for i, end := range crossing {
		crossing[n] = end
		n += flat.Bit(entries[i] != own[c.at[end]])
	}
	c.crossing = crossing[:n]
}
