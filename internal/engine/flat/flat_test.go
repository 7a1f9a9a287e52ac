package flat_test

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

func TestSetsMatchRelabelling(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		n := 1 + random.Int32N(60)
		sets, least := flat.Sets(flat.Identity(nil, int(n))), flat.Identity(nil, int(n))
		for range random.Int32N(2 * n) {
			u, v := random.Int32N(n), random.Int32N(n)
			kept, lost := min(least[u], least[v]), max(least[u], least[v])
			if joined := sets.Join(u, v); joined != (kept != lost) {
				t.Fatalf("seed %d: joining %d and %d gave %v", seed, u, v, joined)
			}
			for x := range least {
				if least[x] == lost {
					least[x] = kept
				}
			}
			if x := random.Int32N(n); sets.Find(x) != least[x] {
				t.Fatalf("seed %d: %d is in the set of %d, want %d", seed, x, sets.Find(x), least[x])
			}
		}
		sets.Flatten()
		if !slices.Equal(sets, least) {
			t.Fatalf("seed %d: flattened to %v, want %v", seed, sets, least)
		}
	}
}

// One table serves every size in turn, each filled to the number that it was promised.
func TestAgesMatchAMap(t *testing.T) {
	var ages flat.Ages
	random := rand.New(rand.NewPCG(1, 0))
	for _, n := range []int{0, 1, 2, 1000, 3, 64, 63, 5000, 7} {
		ages.Reset(n)
		want := map[uint64]int32{}
		for len(want) < n {
			id := (1 + random.Uint64N(uint64(2*n))) << (random.IntN(2) * 40)
			index, known := want[id]
			if !known {
				index = flat.None
			}
			if ages.Has(id) != known || *ages.Index(id) != index || ages.Add(id) {
				t.Fatalf("room for %d: %d should have had the index %d", n, id, index)
			}
			want[id] = random.Int32()
			*ages.Index(id) = want[id]
		}
		if ages.Has(1<<63) || n > 0 && ages.Add(slices.Max(slices.Collect(maps.Keys(want)))) {
			t.Errorf("room for %d: the full table is wrong", n)
		}
		ages.Reset(1)
		if !ages.Add(1) || ages.Add(1) {
			t.Errorf("room for %d: a reset did not empty the table", n)
		}
	}
}

func TestGrowingKeepsContents(t *testing.T) {
	long := flat.Identity(nil, 100_000) // several pieces
	roomy := flat.Roomy(long, cap(long))
	if !slices.Equal(roomy, long) || cap(roomy) < len(long)+cap(long) {
		t.Errorf("got %d elements with room for %d", len(roomy), cap(roomy))
	}
	if got, want := flat.Extended([]int{1, 2}, 4, 9), []int{1, 2, 9, 9}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

// Keys repeat, so the test also shows that a new item goes after the old ones that it equals.
func TestMergeBackwardMatchesAStableSort(t *testing.T) {
	type item struct{ key, serial int }
	byKey := func(a, b item) int { return a.key - b.key }
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		all := make([]item, random.IntN(12))
		for i := range all {
			all[i] = item{random.IntN(5), i}
		}
		split := random.IntN(len(all) + 1)
		old, fresh := all[:split], all[split:]
		slices.SortStableFunc(old, byKey)
		slices.SortStableFunc(fresh, byKey)

		got := make([]item, len(all))
		copy(got, old)
		flat.MergeBackward(got, len(old), len(fresh),
			func(i, j int) bool { return fresh[i].key < got[j].key },
			func(i int) item { return fresh[i] })
		slices.SortStableFunc(all, byKey)
		if !slices.Equal(got, all) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, all)
		}
	}
}

func TestShiftMovesLongListsWhole(t *testing.T) {
	const n = 100_000
	for _, places := range []int{0, 1, 40_000, n} {
		items := flat.Identity(nil, n)
		flat.Shift(items, places)
		if !slices.Equal(items[places:], flat.Identity(nil, n-places)) {
			t.Errorf("a shift by %d loses items", places)
		}
	}
}
