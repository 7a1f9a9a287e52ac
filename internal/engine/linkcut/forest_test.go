package linkcut

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
)

// model is a Forest beside its edges by slot.
type model struct {
	*Forest
	*rand.Rand
	edges   map[int32]exact.Edge
	lastAge uint64
	kind    uint64
}

func (m *model) newLine() exact.Line {
	m.lastAge++
	whole := func(n int) float64 { return float64(m.IntN(2*n+1) - n) }
	switch m.kind {
	case 0:
		return exact.Line{W: whole(2), Slope: whole(2), ID: m.lastAge}
	case 1: // These lines all have one grade.
		return exact.Line{W: 1e9 + m.Float64(), Slope: m.Float64(), ID: m.lastAge}
	}
	x := 2 * m.Float64() // Tangents of a parabola are each the heaviest at some time.
	return exact.Line{W: -x * x, Slope: 2 * x, ID: m.lastAge}
}

// path lists the slots between two vertices.
func (m *model) path(from, to int32) (slots []int32, found bool) {
	at := map[int32][]int32{}
	for slot, e := range m.edges {
		at[e.U], at[e.V] = append(at[e.U], slot), append(at[e.V], slot)
	}
	var search func(v, cameBy int32) bool
	search = func(v, cameBy int32) bool {
		return v == to || slices.ContainsFunc(at[v], func(slot int32) bool {
			leads := slot != cameBy && search(m.edges[slot].U+m.edges[slot].V-v, slot)
			if leads {
				slots = append(slots, slot)
			}
			return leads
		})
	}
	found = search(from, none)
	return slots, found
}

func TestPathsAgreeWithBruteForce(t *testing.T) {
	const t0, t1 = 0.25, 2
	for seed := range uint64(60) {
		m := &model{Rand: rand.New(rand.NewPCG(seed, 0)), edges: map[int32]exact.Edge{}, kind: seed % 3}
		vertices, reach := 2+m.Int32N(200), 1+m.Int32N(2)*m.Int32N(10)
		var first []exact.Edge
		for v := int32(1); v < vertices; v++ {
			if m.IntN(100) > 0 {
				first = append(first, exact.Edge{U: v, V: max(v-1-m.Int32N(reach), 0), Line: m.newLine()})
			}
		}
		m.Forest = New(int(vertices), t0, t1)
		m.Plant(first, func(i int, slot int32) { m.edges[slot] = first[i] })
		for slot, e := range m.edges {
			if m.FirstSlot(e) != slot || m.Edge(slot) != e || len(m.edges) != len(first) {
				t.Fatalf("seed %d: %v is not in slot %d", seed, e, slot)
			}
		}
		vertices += 3
		m.Extend(int(vertices))
		for range 100 {
			if slots := slices.Sorted(maps.Keys(m.edges)); len(slots) > 0 && m.IntN(6) == 0 {
				slot := slots[m.IntN(len(slots))]
				m.Cut(slot)
				delete(m.edges, slot)
			}
			u := m.Int32N(vertices)
			e := exact.Edge{U: u, V: (u + 1 + m.Int32N(vertices-1)) % vertices, Line: m.newLine()}
			path, joined := m.path(e.U, e.V)
			if m.Expose(e.U, e.V) != joined {
				t.Fatalf("seed %d: %d and %d are joined by %v", seed, e.U, e.V, path)
			}
			if !joined {
				m.edges[m.Link(e)] = e
				continue
			}
			now := []float64{t0, t1, 1, t0 + m.Float64()}[m.IntN(4)]
			heaviest, failure := path[0], math.Inf(1)
			for _, slot := range path {
				switch l := m.edges[slot].Line; {
				case exact.Less(e.Line, l, now):
					failure = now
				case exact.Less(e.Line, l, t1):
					failure = min(failure, exact.Crossing(l, e.Line))
				}
				if exact.Less(m.edges[heaviest].Line, m.edges[slot].Line, now) {
					heaviest = slot
				}
			}
			if got, when := m.Heaviest(now), m.FirstFailure(e.Line, now, t1); got != heaviest || when != failure {
				t.Fatalf("seed %d: at %v the heaviest is %d and the failure at %v, want %d and %v", seed, now, got, when, heaviest, failure)
			}
			if m.IntN(3) == 0 {
				m.Replace(heaviest, e)
				m.edges[heaviest] = e
			}
		}
	}
}
