package partition_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/partition"
)

func TestHoldingManyEdgesIsHoldingEach(t *testing.T) {
	const vertices, size = 30, 12
	for seed := range uint64(50) {
		r := rand.New(rand.NewPCG(seed, 0))
		capacity := int8(1 + seed%5)
		each, many := partition.New(capacity), partition.New(capacity)
		var path []exact.Edge
		all := columns.New(0)
		for i := range int32(200) {
			e := exact.Edge{U: i % vertices, V: (i + 1 + r.Int32N(vertices-1)) % vertices, Line: exact.Line{ID: uint64(i + 1)}}
			if i < vertices-1 {
				e.V = i + 1
				path = append(path, e)
			}
			columns.Add(all, e.U, e.V, e.Line)
			each.Hold(e.U, e.ID)
			each.Hold(e.V, e.ID)
		}
		middle := 1 + r.IntN(columns.Len(all)-1)
		many.HoldAll(columns.Slice(all, 0, middle))
		many.HoldAll(columns.Slice(all, middle, columns.Len(all)))

		for _, f := range []*partition.Forest{each, many} {
			f.Plant(path)
			f.Bridge(partition.Root, f.SomeSite(0))
			f.Rebalance(size)
		}
		for i, id := range all.Id {
			if many.Site(all.U[i], id) != each.Site(all.U[i], id) || many.Site(all.V[i], id) != each.Site(all.V[i], id) {
				t.Fatalf("seed %d: edge %d has other sites", seed, id)
			}
		}
		if got, want := many.Loads(), each.Loads(); !slices.Equal(got, want) {
			t.Fatalf("seed %d: the clusters hold %v edges, want %v", seed, got, want)
		}
	}
}
