package actors

import (
	"math/rand/v2"
	"strconv"
	"testing"
	"time"

	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/lab/oracle"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/messages"
)

// The graph is too large for the oracle, and large enough that a move takes several deliveries.
// They come twice, and in any order.
func TestLoadsEvenOut(t *testing.T) {
	const seed = 1
	edges := 2 * deliveryItems
	if testing.Short() {
		edges /= 16
	}
	r := rand.New(rand.NewPCG(seed, 0))
	var made int
	random := func() model.Edge {
		made++
		u := r.IntN(edges / 8)
		name := model.Name{U: strconv.Itoa(u), V: strconv.Itoa(u + 1 + r.IntN(edges/8)), Key: strconv.Itoa(made)}
		return model.Edge{Name: name, W: r.Float64(), Slope: r.Float64()}
	}
	var s script
	for range edges {
		s.Edges = append(s.Edges, random())
	}

	simulate(t, nodes, func(w *world) {
		w.forbidLosses()
		w.meddle = func(l letter) []letter {
			if !is[*messages.Delivery](l.message) {
				return []letter{l}
			}
			first, second := l, l
			first.lag, second.lag = w.upTo(time.Second), w.upTo(time.Second)
			return []letter{first, second}
		}
		settings := new(messages.Settings)
		embedded := Start(settings)
		defer embedded.Stop()
		e, err := w.nodes["a"].Start(settings, "g", 1, nodes[:1])
		check(t, err)
		defer e.Stop()
		var graphs [2]*graph.Graph
		for i, engine := range []*Engine{e, embedded} {
			graphs[i], err = graph.Load(t.Context(), engine, settings, s.read)
			check(t, err)
		}

		for i, roster := range [][]string{nodes, {"b"}, {"c", "d", "a"}, {"c", "d", "a"}} {
			shares, err := w.settle(e, graphs[0], roster)
			check(t, err)
			total := 0
			for _, address := range roster {
				total += shares[address].Edges
				if float64(shares[address].Edges) > 1.25*float64(made)/float64(len(roster)) {
					t.Errorf("seed %d: %d edges on %v are spread as %v", seed, made, roster, shares)
				}
			}
			if total < made || total > made+len(roster) {
				t.Errorf("seed %d: %v hold %d of %d edges", seed, roster, total, made)
			}

			var ops []model.Op
			for range edges / 32 {
				ops = append(ops, model.Op{Kind: model.OpAdd, Edge: random()})
			}
			ops = append(ops, model.Op{Kind: model.OpAdvance, T: float64(i+1) / 100})
			var records [2][]model.Record
			for i, g := range graphs {
				for b := (&graph.Batch{Ops: ops}); b.Done < len(ops); {
					some, err := g.Step(b)
					check(t, err)
					records[i] = append(records[i], some...)
				}
			}
			if diff := oracle.Diff(records[0], records[1]); diff != "" {
				t.Fatalf("seed %d, on %v: %s", seed, roster, diff)
			}
		}
	})
}
