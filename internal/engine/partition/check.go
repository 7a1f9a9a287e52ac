package partition

import (
	"errors"
	"fmt"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// Check verifies, from scratch, all that a rebalancing promises for the given size.
func (f *Forest) Check(size int32) error {
	nodes, err := f.checkTree()
	if err != nil {
		return err
	}
	for id := range f.Clusters {
		if c := &f.Clusters[id]; len(c.Nodes) > 0 {
			if err := f.checkCluster(int32(id), size); err != nil {
				return fmt.Errorf("cluster %d: %w", id, err)
			}
			nodes -= len(c.Nodes)
		}
	}
	if nodes != 0 {
		return fmt.Errorf("%d nodes are in no cluster", nodes)
	}
	return nil
}

// checkTree verifies that the nodes form one tree, and counts them.
func (f *Forest) checkTree() (int, error) {
	nodes, links := 0, 0
	parts := flat.Sets(flat.Identity(nil, len(f.nodes)))
	for n, at := range f.nodes {
		if at.degree == none {
			continue
		}
		nodes++
		if at.held > f.capacity || at.ends < 0 || at.ends > at.held || at.held == 0 && at.degree < 3 {
			return 0, fmt.Errorf("node %d has degree %d, %d edges and %d ends", n, at.degree, at.held, at.ends)
		}
		for slot, peer := range at.peers[:at.degree] {
			l := f.links[at.links[slot]]
			switch {
			case l.a^l.b^int32(n) != peer:
				return 0, fmt.Errorf("node %d and its link disagree", n)
			case l.ID == exact.Tie && f.nodes[peer].vertex != at.vertex:
				return 0, fmt.Errorf("a tie joins node %d to another vertex", n)
			case int32(n) < peer && !parts.Join(int32(n), peer):
				return 0, fmt.Errorf("node %d lies on a cycle", n)
			}
			links++
		}
	}
	if links != 2*(nodes-1) {
		return 0, errors.New("the tree is not connected")
	}
	return nodes, nil
}

func (f *Forest) checkCluster(id, size int32) error {
	c := &f.Clusters[id]
	found, ports := new(describer).describe(f, c.Nodes[0], func(n int32) bool { return f.cluster[n] == id })
	_, preorder := f.retrace(c)
	actual := int32(len(found.Order.Subtree.U)) + found.Order.Ends
	switch {
	case !preorder || !sameItems(found.Order.Subtree.U, c.Nodes) || !sameItems(ports, c.Ports):
		return errors.New("its nodes or ports are not those of the tree")
	case actual != c.Size || actual > size:
		return fmt.Errorf("its size is %d, recorded as %d, with a bound of %d", actual, c.Size, size)
	case len(ports) > 2 && len(c.Nodes) > 1:
		return fmt.Errorf("%d links leave its %d nodes", len(ports), len(c.Nodes))
	case len(ports) > 0 && c.Ports[0].Node != c.Nodes[0]:
		return errors.New("its root is not its first port")
	}
	for _, p := range ports {
		far, _ := f.Across(p)
		if other := f.Clusters[f.cluster[far]]; c.Size+other.Size <= size && len(ports)+len(other.Ports) <= 4 {
			return fmt.Errorf("it could merge with cluster %d", f.cluster[far])
		}
	}
	return nil
}

// sameItems reports whether two lists differ only in their order. The first must have no item twice.
func sameItems[T comparable](distinct, other []T) bool {
	present := make(map[T]bool, len(other))
	for _, item := range other {
		present[item] = true
	}
	return len(distinct) == len(other) && !slices.ContainsFunc(distinct, func(item T) bool { return !present[item] })
}
