package workload

import (
	"iter"
	"math/rand/v2"
	"strconv"

	"github.com/kinetic-mst/kmst/internal/model"
)

// Gilbert returns a random graph as in the paper on DP_Kruskal: each pair of
// vertices has an edge with probability p, of a uniform weight in [0, 1).
func Gilbert(vertices int, p float64, seed uint64) iter.Seq[model.Edge] {
	return func(yield func(model.Edge) bool) {
		r, names := rand.New(rand.NewPCG(seed, graphSequence)), make([]string, vertices)
		for v := range names {
			names[v] = strconv.Itoa(v)
			for u := range v {
				if r.Float64() >= p {
					continue
				}
				w, _ := drawLine(r, unitTicks)
				if !yield(model.Edge{Name: model.Name{U: names[u], V: names[v]}, W: w}) {
					return
				}
			}
		}
	}
}
