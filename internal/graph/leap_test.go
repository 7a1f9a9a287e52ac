package graph

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/messages"
)

// leapRecorder is an engine that keeps the leaps that it is sent.
type leapRecorder struct{ leaps []*messages.Leap }

func (e *leapRecorder) Ask(request *messages.Request) (*messages.Response, error) {
	if l := request.GetLeap(); l != nil {
		e.leaps = append(e.leaps, l)
	}
	return new(messages.Response), nil
}

// The same few edges leave and enter so often that their lists must be reduced several times.
func TestLongLeapIsCompactedToItsNetChange(t *testing.T) {
	const edges, pageSwaps = 1000, leastLeapEdges / 16
	r, engine := rand.New(rand.NewPCG(1, 0)), new(leapRecorder)
	g := &Graph{engine: engine, settings: new(messages.Settings)}
	line := func(id uint64) exact.Line { return exact.Line{W: float64(id), Slope: -float64(id), ID: id} }
	changed := map[uint64]bool{}
	draw := func() *messages.Edges {
		list := new(messages.Edges)
		for range pageSwaps {
			id := 1 + r.Uint64N(edges)
			columns.Add(list, int32(id), int32(id+1), line(id))
			changed[id] = !changed[id]
		}
		return list
	}
	for page := range 26 {
		g.Turn(draw(), draw(), float64(page))
		if g.leap.edges > leastLeapEdges {
			t.Fatalf("after page %d, the leap holds %d edges", page, g.leap.edges)
		}
	}
	for range 2 {
		if err := g.Mend(); err != nil {
			t.Fatal(err)
		}
	}
	if len(engine.leaps) != 1 || engine.leaps[0].Until != g.Now() {
		t.Fatalf("the engine was sent %d leaps, want one up to %v", len(engine.leaps), g.Now())
	}
	net := engine.leaps[0].Exchanged
	maps.DeleteFunc(changed, func(_ uint64, odd bool) bool { return !odd })
	if got, want := slices.Sorted(slices.Values(net.Id)), slices.Sorted(maps.Keys(changed)); !slices.Equal(got, want) {
		t.Fatalf("the net change is %v, want %v", got, want)
	}
	for i, id := range net.Id {
		if columns.Line(net, i) != line(id) || net.U[i] != int32(id) || net.V[i] != int32(id+1) {
			t.Fatalf("edge %d has become %v, from %d to %d", id, columns.Line(net, i), net.U[i], net.V[i])
		}
	}
}
