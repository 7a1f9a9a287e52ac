package groups

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

type edge struct {
	u, v     int32
	w, slope float64
}

// sample is a graph, with a brute-force model of its groups in rational arithmetic.
type sample struct {
	vertices int
	edges    []edge
	t        float64
	maximum  bool
}

// awkward has numbers whose sums and products tie, or differ by less than a float64 can show.
var awkward = []float64{0, 1, -1, 2, 3, 0.1, 0.2, 0.3, 0.1 + 0.2, -0.5, 1e-30, -1e-30, 1e308}

func randomSample(random *rand.Rand) sample {
	pick := func() float64 { return awkward[random.IntN(len(awkward))] }
	s := sample{vertices: 1 + random.IntN(9), t: pick(), maximum: random.IntN(2) == 0}
	for range random.IntN(16) {
		s.edges = append(s.edges, edge{random.Int32N(int32(s.vertices)), random.Int32N(int32(s.vertices)), pick(), pick()})
	}
	return s
}

func (s sample) build() *Hierarchy {
	b := NewBuilder(s.t, s.maximum)
	b.AddVertices(s.vertices)
	for _, e := range s.edges {
		b.AddEdge(e.u, e.v, e.w, e.slope)
	}
	return b.Finish()
}

func rational(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }

func (s sample) weight(e edge) *big.Rat {
	product := new(big.Rat).Mul(rational(e.slope), rational(s.t))
	return product.Add(product, rational(e.w))
}

// compare is negative if a merges before b.
func (s sample) compare(a, b *big.Rat) int {
	if s.maximum {
		return b.Cmp(a)
	}
	return a.Cmp(b)
}

// ordered has all the edges by weight, then slope, then age.
func (s sample) ordered() []edge {
	edges := slices.Clone(s.edges)
	slices.SortStableFunc(edges, func(a, b edge) int {
		if order := s.compare(s.weight(a), s.weight(b)); order != 0 {
			return order
		}
		return s.compare(rational(a.slope), rational(b.slope))
	})
	return edges
}

// pieces floods the graph of some edges from each vertex in turn.
func (s sample) pieces(edges []edge) (groupOf []int32, count int) {
	groupOf = slices.Repeat([]int32{-1}, s.vertices)
	var flood func(v int32)
	flood = func(v int32) {
		if groupOf[v] >= 0 {
			return
		}
		groupOf[v] = int32(count)
		for _, e := range edges {
			if e.u == v || e.v == v {
				flood(e.u + e.v - v)
			}
		}
	}
	for v := range int32(s.vertices) {
		if groupOf[v] < 0 {
			flood(v)
			count++
		}
	}
	return groupOf, count
}

func forSamples(t *testing.T, check func(s sample, h *Hierarchy) bool) {
	t.Helper()
	for seed := range uint64(1000) {
		if s := randomSample(rand.New(rand.NewPCG(seed, 0))); !check(s, s.build()) {
			t.Fatalf("seed %d: %+v", seed, s)
		}
	}
}

func TestThresholdKeepsExactlyTheEdgesWithinIt(t *testing.T) {
	forSamples(t, func(s sample, h *Hierarchy) bool {
		thresholds := slices.Clone(awkward)
		for _, e := range s.edges {
			if rounded := math.FMA(e.slope, s.t, e.w); !math.IsInf(rounded, 0) {
				thresholds = append(thresholds, rounded)
			}
		}
		for _, threshold := range thresholds {
			within := slices.DeleteFunc(slices.Clone(s.edges), func(e edge) bool { return s.compare(s.weight(e), rational(threshold)) > 0 })
			want, _ := s.pieces(within)
			if got, _ := h.Cut(h.CountWithin(threshold)); !slices.Equal(got, want) {
				t.Errorf("the threshold %v gives %v, want %v", threshold, got, want)
				return false
			}
		}
		all, none := math.Inf(1), math.Inf(-1)
		if s.maximum {
			all, none = none, all
		}
		_, components := s.pieces(s.edges)
		return h.CountWithin(all) == components && h.CountWithin(none) == s.vertices
	})
}

func TestCountTakesEdgesInOrderUntilItIsReached(t *testing.T) {
	forSamples(t, func(s sample, h *Hierarchy) bool {
		ordered := s.ordered()
		for count := -1; count <= s.vertices+1; count++ {
			want, left := s.pieces(nil)
			for taken := 1; left > count && taken <= len(ordered); taken++ {
				want, left = s.pieces(ordered[:taken])
			}
			if got, sizes := h.Cut(count); !slices.Equal(got, want) || len(sizes) != left {
				t.Errorf("the count %d gives %v, want %v", count, got, want)
				return false
			}
		}
		return true
	})
}

func TestMergesJoinTheGroupsThatEdgesJoin(t *testing.T) {
	forSamples(t, func(s sample, h *Hierarchy) bool {
		number, want := make([]int, s.vertices), []Merge{}
		for v := range number {
			number[v] = v
		}
		for _, e := range s.ordered() {
			m := Merge{Left: min(number[e.u], number[e.v]), Right: max(number[e.u], number[e.v])}
			if m.Left == m.Right {
				continue
			}
			m.Weight, _ = s.weight(e).Float64()
			for v := range number {
				if number[v] == m.Left || number[v] == m.Right {
					number[v] = s.vertices + len(want)
					m.Size++
				}
			}
			want = append(want, m)
		}
		return slices.Equal(h.Merges(), want)
	})
}

func TestBuilderDropsOnlyEdgesOutsideTheForest(t *testing.T) {
	const vertices = 500
	random := rand.New(rand.NewPCG(1, 0))
	b := NewBuilder(0, false)
	b.AddVertices(vertices)
	// The edges of a light path are hidden among many heavy ones, and their weights rise along it.
	light := random.Perm(vertices - 1)
	for _, v := range light {
		for range 3 * leastPile / vertices {
			b.AddEdge(random.Int32N(vertices), random.Int32N(vertices), vertices+random.Float64(), 0)
		}
		b.AddEdge(int32(v), int32(v+1), float64(v), 0)
		if len(b.pile) > leastPile {
			t.Fatalf("%d edges are held", len(b.pile))
		}
	}
	merges := b.Finish().Merges()
	if len(merges) != vertices-1 {
		t.Fatalf("got %d merges, want %d", len(merges), vertices-1)
	}
	for i, m := range merges {
		if m.Weight != float64(i) || m.Size != i+2 {
			t.Fatalf("merge %d is %+v, which is not of the path", i, m)
		}
	}
}

func TestMatrix(t *testing.T) {
	for name, c := range map[string]struct {
		vertices int
		merges   []Merge
		maximum  bool
		want     Matrix
		err      error
	}{
		"weights as they are": {3, []Merge{{0, 2, 1, 2}, {1, 3, 4, 3}}, false, Matrix{[]Merge{{0, 2, 1, 2}, {1, 3, 4, 3}}, 0, 8}, nil},
		"negative weights":    {3, []Merge{{0, 2, -3, 2}, {1, 3, 4, 3}}, false, Matrix{[]Merge{{0, 2, 0, 2}, {1, 3, 7, 3}}, -3, 14}, nil},
		"a maximum":           {3, []Merge{{0, 2, 4, 2}, {1, 3, -1, 3}}, true, Matrix{[]Merge{{0, 2, 0, 2}, {1, 3, 5, 3}}, 4, 10}, nil},
		"components":          {4, []Merge{{0, 2, 3, 2}}, false, Matrix{[]Merge{{0, 2, 3, 2}, {1, 3, 6, 2}, {4, 5, 6, 4}}, 0, 6}, nil},
		"no edges":            {2, nil, true, Matrix{[]Merge{{0, 1, 1, 2}}, 0, 1}, nil},
		"one vertex":          {1, nil, false, Matrix{}, ErrTooFew},
		"too wide a range":    {3, []Merge{{0, 1, -1e308, 2}, {2, 3, 1e308, 3}}, false, Matrix{}, ErrTooHigh},
		"no room on top":      {3, []Merge{{0, 1, 1e308, 2}}, false, Matrix{}, ErrTooHigh},
	} {
		if got, err := NewMatrix(c.vertices, c.merges, c.maximum); !errors.Is(err, c.err) || !reflect.DeepEqual(got, c.want) {
			t.Errorf("%s: got %v and %v, want %v and %v", name, got, err, c.want, c.err)
		}
	}
}
