package actors

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

func TestPlan(t *testing.T) {
	const none, half = flat.None, mostMoved / 2
	type moves = map[int32]int32
	for name, c := range map[string]struct {
		home, load, wanted []int32
		want               moves
	}{
		"no clusters":          {nil, nil, []int32{0, 1}, nil},
		"within the tolerance": {[]int32{0, 0, 1}, []int32{53, 1, 46}, []int32{0, 1}, nil},
		"just beyond it":       {[]int32{0, 0, 1}, []int32{55, 1, 44}, []int32{0, 1}, moves{1: 1}},
		"half the gap":         {[]int32{0, 0, 0}, []int32{10, 50, 40}, []int32{0, 1}, moves{1: 1}},
		"no gain":              {[]int32{0, none}, []int32{100, 0}, []int32{0, 1}, nil},
		"drain to the lighter": {[]int32{0, 1, 2, 2}, []int32{20, 10, 10, 0}, []int32{0, 1}, moves{2: 1, 3: 0}},
		"a bounded drain":      {[]int32{0, 0, 0}, []int32{half, half, half}, []int32{1}, moves{0: 1, 1: 1}},
	} {
		p := placement{c.home, c.load}
		if got := p.plan(c.wanted, 3); !maps.Equal(got, c.want) {
			t.Errorf("%s: %v, want %v", name, got, c.want)
		}
	}
}

// With many hosts, one more leaves the others within the tolerance, and must still get work.
func TestPlansComeToRestAtAnEvenLoad(t *testing.T) {
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 5))
		slots, scale := 2+r.IntN(20), pick[int32](r, 10, mostMoved/8)
		var p placement
		for i := range 30 * slots {
			p.home, p.load = append(p.home, int32(i%(slots-1))), append(p.load, scale/2+r.Int32N(scale/2))
		}
		wanted := flat.Identity(nil, slots)[pick(r, 0, 0, r.IntN(slots)):]
		for round := 0; ; round++ {
			moves, moved := p.plan(wanted, slots), int32(0)
			for cluster, to := range moves {
				if p.home[cluster] == to {
					t.Fatalf("seed %d: cluster %d moves to its own home", seed, cluster)
				}
				p.home[cluster], moved = to, moved+p.load[cluster]
			}
			if moved >= mostMoved+scale || round > len(p.home) {
				t.Fatalf("seed %d: plan %d moves %d", seed, round, moved)
			}
			if len(moves) == 0 {
				break
			}
		}
		shares, total := p.shares(slots), 0
		for _, s := range shares {
			total += s.load
		}
		for slot, s := range shares {
			part := float64(s.load*len(wanted)) / float64(total)
			if stays := slices.Contains(wanted, int32(slot)); stays && (part < 0.5 || part > tolerance) || !stays && s.clusters > 0 {
				t.Fatalf("seed %d: wanted %v, the shares are %v", seed, wanted, shares)
			}
		}
	}
}

func TestPlaceFillsTheLightestWithTheLargest(t *testing.T) {
	p := placement{home: []int32{0, flat.None, flat.None, flat.None}, load: []int32{5, 1, 9, 4}}
	p.place([]int32{1, 2, 3}, []int32{2, 0}, 3)
	if !slices.Equal(p.home, []int32{0, 2, 2, 0}) {
		t.Fatalf("the homes are %v", p.home)
	}
}
