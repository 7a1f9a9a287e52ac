// Package directory tells the clusters of one host where every node is.
//
// An end names its far node, which never changes, so rebuilding a cluster sends
// nothing to the many clusters that share edges with it.
package directory

import "github.com/kinetic-mst/kmst/internal/engine/flat"

// Place is a node's cluster and its index in that cluster's preorder.
type Place struct{ Cluster, Index int32 }

// Directory is written by the host between rounds and read by its clusters
// during them, so it needs no lock. The zero value is empty.
type Directory struct{ places []Place }

// Enter records the nodes of a cluster.
func (d *Directory) Enter(cluster int32, nodes []int32) {
	for i, n := range nodes {
		if int(n) >= len(d.places) {
			d.places = flat.Extended(d.places, int(n)+1, Place{})
		}
		d.places[n] = Place{cluster, int32(i)}
	}
}

// Places is indexed by node. It is valid until the end of the round.
func (d *Directory) Places() []Place { return d.places }
