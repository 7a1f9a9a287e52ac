// Package directory tells the clusters of one host where every node is.
//
// An end names its far node, which never changes, so rebuilding a cluster sends
// nothing to the many clusters that share edges with it.
package directory

import (
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/messages"
)

// Place is a node's cluster and its index in that cluster's preorder.
type Place struct{ Cluster, Index int32 }

// Directory is written by the host between rounds and read by its clusters
// during them, so it needs no lock. The zero value is empty.
type Directory struct {
	places []Place
	// side has, by cluster, the indexes of the nodes on the side of a cut. marked lists the clusters that have any.
	side   []flat.Bits
	marked []int32
}

// Enter records the nodes of a cluster.
func (d *Directory) Enter(cluster int32, nodes []int32) {
	if len(nodes) > 0 {
		d.places = flat.Stretched(d.places, int(slices.Max(nodes))+1, Place{})
	}
	for i, n := range nodes {
		d.places[n] = Place{cluster, int32(i)}
	}
}

// Places is indexed by node. It is valid until the end of the round.
func (d *Directory) Places() []Place { return d.places }

// MarkSide records which nodes are on the side of a cut, as a Scene gives them. It forgets the last side.
func (d *Directory) MarkSide(scene *messages.Scene) {
	for _, cluster := range d.marked {
		d.side[cluster] = d.side[cluster][:0]
	}
	d.marked = d.marked[:0]
	d.side = flat.Extended(d.side, int(scene.Clusters), nil)
	for rest := scene.Side; len(rest) > 0; rest = rest[3:] {
		cluster, from, to := rest[0], rest[1], rest[2]
		if len(d.side[cluster]) == 0 {
			d.marked = append(d.marked, cluster)
		}
		d.side[cluster].Add(from, to)
	}
}

// Side has, by cluster, the indexes of the nodes that MarkSide was last given. It is valid until the end of the round.
func (d *Directory) Side() []flat.Bits { return d.side }
