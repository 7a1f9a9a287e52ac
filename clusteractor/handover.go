package clusteractor

import (
	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/messages"
)

// handOver parcels out the shards and their ends. The ends of the shards that come back to this cluster never leave it.
func (c *cluster) handOver(order *messages.HandOver, scene *messages.Scene, s *scratch) []*messages.Parcel {
	c.removeEnds(order.Remove, s)
	if order.Whole {
		c.shardOf = make([]int32, len(c.nodes))
	}
	s.groups.reset(scene.Clusters)
	s.groups.add(c.id)
	s.carve.groupOf = flat.Sized(s.carve.groupOf, len(order.To))
	groupOf := s.carve.groupOf
	for shard, cluster := range order.To {
		groupOf[shard] = s.groups.add(cluster)
	}
	s.group = flat.Sized(s.group, len(c.at))
	for end, v := range c.at {
		s.group[end] = groupOf[c.shardOf[v]]
	}
	parcels := append([]*messages.Parcel{{Cluster: c.id}}, c.parcelEnds(s.group, s)...)
	for group, shards := range c.packShards(groupOf, len(parcels), s) {
		parcels[group].Shards = shards
	}
	c.shardOf = nil
	if columns.Len(parcels[0].Shards) == 0 { // The cluster may be about to retire, and a parcel would outlast it.
		return parcels[1:]
	}
	return parcels
}

// packShards makes one list of the shards of each group, given the group of each shard.
func (c *cluster) packShards(groupOf []int32, groups int, s *scratch) []*messages.Edges {
	s.carve.index = flat.Sized(s.carve.index, len(c.nodes))
	index, counts := s.carve.index, make([]int32, groups)
	for v, shard := range c.shardOf {
		if shard != flat.None {
			index[v] = counts[groupOf[shard]]
			counts[groupOf[shard]]++
		}
	}
	lists := make([]*messages.Edges, groups)
	for group, count := range counts {
		lists[group] = columns.New(int(count))
		columns.Resize(lists[group], int(count))
	}
	for v, shard := range c.shardOf {
		if shard == flat.None {
			continue
		}
		above := int32(flat.None)
		if parent := c.parent[v]; parent != flat.None && c.shardOf[parent] == shard {
			above = index[parent]
		}
		columns.Set(lists[groupOf[shard]], int(index[v]), c.nodes[v], above, c.links[v])
	}
	return lists
}

// leave gives up the subtree and all the ends, for this cluster's actor on another host.
func (c *cluster) leave(s *scratch) *messages.Parcel {
	c.shardOf = make([]int32, len(c.nodes))
	all := &messages.Parcel{Cluster: c.id, Ends: c.ends, Shards: c.packShards([]int32{0}, 1, s)[0]}
	c.ends = new(messages.Edges)
	c.at = nil
	return all
}
