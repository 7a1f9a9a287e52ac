package tour

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

type edge struct {
	a, b int32
	link Link
}

// model is a Forest beside a plain list of its edges, and the name under which each node was planted.
type model struct {
	Forest
	edges []edge
	names []int32
}

func (m *model) plant(r *rand.Rand, size int) {
	parents := []int32{none}
	for v := 1; v < size; v++ {
		p := int32(v - 1)
		for p > 0 && r.IntN(3) == 0 {
			p = parents[p]
		}
		parents = append(parents, p)
	}
	name := r.Int32()
	root := m.Plant(name, parents)
	m.names = flat.Extended(m.names, int(root)+size, name)
	for v := int32(1); int(v) < size; v++ {
		m.edges = append(m.edges, edge{root + v, root + parents[v], Above(root + v)})
	}
}

// treeOf lists in order the nodes that are joined to one.
func (m *model) treeOf(v int32) (nodes []int32) {
	sets := flat.Sets(flat.Identity(nil, len(m.names)))
	for _, e := range m.edges {
		sets.Join(e.a, e.b)
	}
	for u := range int32(len(sets)) {
		if sets.Find(u) == sets.Find(v) {
			nodes = append(nodes, u)
		}
	}
	return nodes
}

func TestCutsListASmallSide(t *testing.T) {
	for seed := range uint64(100) {
		r, m := rand.New(rand.NewPCG(seed, 0)), new(model)
		for step := range 150 {
			if step < 3 || r.IntN(30) == 0 {
				m.plant(r, 1+r.IntN(2)*r.IntN(80))
			}
			if a, b := r.Int32N(int32(len(m.names))), r.Int32N(int32(len(m.names))); !slices.Contains(m.treeOf(a), b) {
				m.edges = append(m.edges, edge{a, b, m.Link(a, b)})
			}
			if len(m.edges) == 0 || r.IntN(2) == 0 {
				continue
			}
			i := r.IntN(len(m.edges))
			e := m.edges[i]
			m.edges = slices.Delete(m.edges, i, i+1)
			runs, size := m.Smaller(m.Cut(e.link))
			var got []int32
			for _, run := range runs {
				for v := run.From; v < run.To; v++ {
					got = append(got, v)
					if m.names[v] != run.Tree {
						t.Fatalf("seed %d: node %d is in a run of another tree", seed, v)
					}
				}
			}
			slices.Sort(got)
			side, other := m.treeOf(e.a), m.treeOf(e.b)
			if !slices.Equal(got, side) {
				side, other = other, side
			}
			// A tree of k nodes has at most 2k pieces with positions, and 2k marks.
			if !slices.Equal(got, side) || size < len(side) || size > 5*len(other)+2*step {
				t.Fatalf("seed %d: a cut into %v and %v lists %v, of size %d", seed, side, other, got, size)
			}
		}
	}
}
