package clusteractor

import (
	"github.com/kinetic-mst/kmst/internal/columns"
	"github.com/kinetic-mst/kmst/internal/exact"
	"github.com/kinetic-mst/kmst/internal/flat"
	"github.com/kinetic-mst/kmst/messages"
)

// repair is the state of a search for the replacements of deleted links.
type repair struct {
	fragments *messages.Fragments
	crossing  []int32 // the ends that may still join two components
}

// breakUp labels the fragments that remain without the given links.
func (c *cluster) breakUp(links []uint64, s *scratch) *messages.Fragments {
	s.ids.reset(links)
	f := &messages.Fragments{Count: 1, Fragment: make([]int32, len(c.parent))}
	for v := 1; v < len(c.parent); v++ {
		if f.Fragment[v] = f.Fragment[c.parent[v]]; s.ids.has(c.links[v].ID) {
			f.Fragment[v] = f.Count
			f.Count++
		}
	}
	c.fragments, c.crossing = f, flat.Identity(c.crossing, len(c.at))
	return f
}

// reconnect returns, of the ends that join two components, the lightest from
// each fragment and the lightest to each cluster that is not broken.
func (c *cluster) reconnect(scene *messages.Scene, s *scratch) *messages.Edges {
	places, own := c.directory.Places(), scene.Component[scene.Offset[c.id]:]
	best := flat.Filled(s.picked, int(c.fragments.Count), flat.None) // by fragment, then by group
	offer := func(slot, end int32) {
		if best[slot] == flat.None || exact.Less(c.line(end), c.line(best[slot]), scene.Now) {
			best[slot] = end
		}
	}
	s.groups.reset(scene.Clusters)
	crossing := c.crossing[:0]
	for _, end := range c.crossing {
		far := places[c.ends.V[end]]
		entry, broken := scene.Offset[far.Cluster], scene.Broken[far.Cluster]
		if broken {
			entry += far.Index
		}
		if scene.Component[entry] == own[c.at[end]] {
			continue
		}
		crossing = append(crossing, end)
		offer(c.fragments.Fragment[c.at[end]], end)
		if !broken {
			slot := c.fragments.Count + s.groups.add(far.Cluster)
			best = flat.Extended(best, int(slot)+1, flat.None)
			offer(slot, end)
		}
	}
	c.crossing, s.picked = crossing, best

	ends := columns.New(len(best))
	for _, end := range best {
		if end != flat.None {
			columns.AddFrom(ends, c.ends, int(end))
		}
	}
	return ends
}
