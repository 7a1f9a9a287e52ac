// Package workload generates seeded graphs and streams of updates. A seed gives
// the same output on every architecture, and on every pass over a sequence.
package workload

import (
	"cmp"
	"fmt"
	"iter"
	"math/rand/v2"
	"sort"
	"strconv"
	"strings"

	"github.com/kinetic-mst/kmst/internal/model"
)

const (
	limit          = 100_000_000 // on vertices, and on edges
	edgesPerVertex = 4           // of a sparse graph, by default
)

// Spec describes a graph. A count of 0 is chosen to suit the shape and the
// other count.
type Spec struct {
	Shape           string
	Vertices, Edges int
	Seed            uint64
}

// Graph returns the edges of a graph on the vertices 0, 1, …, without loops or
// repeated pairs, in constant memory. Their weights at t = 0 and t = 1 are
// independent and uniform in [0, 1), or a smaller range on the path of a chain.
// A random graph, or a dense one with few edges, may leave vertices unused.
func Graph(spec Spec) (iter.Seq[model.Edge], error) {
	s, err := shapeNamed(spec.Shape)
	if err != nil {
		return nil, err
	}
	n, m, err := s.counts(int64(spec.Vertices), int64(spec.Edges))
	if err != nil {
		return nil, err
	}
	return func(yield func(model.Edge) bool) {
		r := rand.New(rand.NewPCG(spec.Seed, graphSequence))
		ends := s.layout(r, n)
		for i := range m {
			u, v := ends(i)
			e := model.Edge{Name: model.Name{U: strconv.FormatInt(u, 10), V: strconv.FormatInt(v, 10)}}
			if s.lightPath && i < n-1 {
				e.W, e.Slope = drawLine(r, lightTicks)
			} else {
				e.W, e.Slope = drawLine(r, unitTicks)
			}
			if !yield(e) {
				return
			}
		}
	}, nil
}

// Shapes lists the names that Spec.Shape may have.
func Shapes() []string {
	var names []string
	for _, s := range shapes() {
		names = append(names, s.name)
	}
	return names
}

func shapeNamed(name string) (shape, error) {
	for _, s := range shapes() {
		if s.name == name {
			return s, nil
		}
	}
	return shape{}, fmt.Errorf("no shape %q; choose one of %s", name, strings.Join(Shapes(), ", "))
}

// counts fills in the defaults for n vertices and m edges, and checks them.
func (s shape) counts(n, m int64) (vertices, edges int64, err error) {
	if n < 0 || n == 1 || n > limit {
		return 0, 0, fmt.Errorf("--vertices is %d, but must be from 2 to %d", n, limit)
	}
	if m < 0 || m > limit {
		return 0, 0, fmt.Errorf("--edges is %d, but must be from 1 to %d", m, limit)
	}
	if n == 0 && m > 0 {
		// Every shape can stop at m edges on these vertices. A grid may then lack its last edge.
		return s.verticesFor(m), m, nil
	}
	n = cmp.Or(n, s.vertices)
	m = cmp.Or(m, s.usual(n))
	switch {
	case m > limit:
		return 0, 0, fmt.Errorf("a %s graph with --vertices %d would have %d edges, and the limit on --edges is %d", s.name, n, m, limit)
	case s.fewest(n) == s.most(n) && m != s.most(n):
		return 0, 0, fmt.Errorf("a %s graph with --vertices %d has exactly %d edges, but --edges is %d", s.name, n, s.most(n), m)
	case m < s.fewest(n) || m > s.most(n):
		return 0, 0, fmt.Errorf("a %s graph with --vertices %d has from %d to %d edges, but --edges is %d", s.name, n, s.fewest(n), s.most(n), m)
	}
	return n, m, nil
}

// verticesFor returns the fewest vertices that usually have m edges or more.
func (s shape) verticesFor(m int64) int64 {
	return int64(2 + sort.Search(limit, func(i int) bool { return s.usual(int64(2+i)) >= m }))
}
