package export

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/kinetic-mst/kmst/internal/model"
)

func TestWantedActsAsAMapWithoutKeys(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	draw := func() model.Edge {
		name := func() string { return strconv.Itoa(random.IntN(15)) }
		number := func() float64 { return []float64{0, math.Copysign(0, -1), 1.5}[random.IntN(3)] }
		return model.Edge{Name: model.Name{U: name(), V: name(), Key: name()}, W: number(), Slope: number()}
	}
	keyless := func(e model.Edge) model.Edge {
		e.Key = ""
		return e
	}
	for _, count := range []int{0, 1, 2, 7, 8, 500} {
		edges, missing := make([]model.Edge, count), map[model.Edge]bool{}
		for i := range edges {
			edges[i] = draw()
			missing[keyless(edges[i])] = true
		}
		wanted := NewWanted(edges)
		for range 3000 {
			e := draw()
			want := missing[keyless(e)]
			delete(missing, keyless(e))
			if got := wanted.Take(e); got != want || wanted.Left() != len(missing) {
				t.Fatalf("taking %+v gives %v and leaves %d, want %v and %d", e, got, wanted.Left(), want, len(missing))
			}
		}
	}
}
