package actors

import (
	"flag"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/oracle"
	"github.com/kinetic-mst/kmst/messages"
)

var (
	firstSeed = flag.Uint64("seed", 0, "the first seed of the property tests")
	seeds     = flag.Uint64("seeds", oracle.Kinds, "how many seeds the property tests try")
)

func eachSeed(share uint64, visit func(seed uint64)) {
	if testing.Short() {
		share *= 4
	}
	for i := range max(*seeds/share, 1) {
		visit(*firstSeed + i)
	}
}

// The first node has the coordinator.
var nodes = []string{"a", "b", "c", "d"}

func someNodes(r *rand.Rand) []string {
	some := slices.Clone(nodes)
	r.Shuffle(len(some), func(i, j int) { some[i], some[j] = some[j], some[i] })
	return some[:1+r.IntN(len(some))]
}

func TestAgreesWithOracleWhileNodesComeAndGo(t *testing.T) {
	eachSeed(1, func(seed uint64) {
		r := rand.New(rand.NewPCG(seed, 3))
		t.Run("seed "+strconv.FormatUint(seed, 10), func(t *testing.T) {
			t.Parallel()
			s := newScript(t, seed, pick(r, 8, 25, 60, 100))
			settings := &messages.Settings{
				Start: s.From, Audit: r.IntN(2) == 0, ClusterSize: pick[int32](r, 0, 2, 5, 8, 20), LeastClusterSize: pick[int32](r, 2, 6),
				Batch: pick[int32](r, 0, 1, 2, 7), KernelBudget: pick[int32](r, 0, 1, 6, 24), LoadChunk: pick[int32](r, 0, 16),
			}
			simulate(t, seed, nodes, func(t *testing.T, n *network) {
				roster := someNodes(r)
				e, err := n.node("a").Start(settings, "g", 1, roster)
				check(t, err)
				defer e.Stop()
				check(t, s.play(t, e, settings, func() (err error) {
					if r.IntN(6) == 0 {
						roster = someNodes(r)
					}
					if r.IntN(2) == 0 {
						_, _, err = e.Balance(roster)
					}
					return err
				}))
				shares, err := settle(e, roster)
				check(t, err)
				time.Sleep(4 * pulseEvery)
				for _, address := range nodes {
					if wanted, hosts := slices.Contains(roster, address), n.node(address).Hosts(); wanted != (hosts == 1) || !wanted && shares[address].Clusters > 0 {
						t.Errorf("with the roster %v, %s has %d hosts and %+v", roster, address, hosts, shares[address])
					}
				}
			})
		})
	})
}

// The graph is too large for the oracle, and large enough that a move takes several deliveries.
func TestLoadsEvenOut(t *testing.T) {
	const seed = 1
	edges := 2 * deliveryEnds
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

	simulate(t, seed, nodes, func(t *testing.T, n *network) {
		settings := new(messages.Settings)
		embedded := Start(settings)
		defer embedded.Stop()
		e, err := n.node("a").Start(settings, "g", 1, nodes[:1])
		check(t, err)
		defer e.Stop()
		var graphs [2]*graph.Graph
		for i, engine := range []*Engine{e, embedded} {
			graphs[i], err = graph.Load(t.Context(), engine, settings, s.read)
			check(t, err)
		}

		for i, roster := range [][]string{nodes, {"b"}, {"c", "d", "a"}, {"c", "d", "a"}} {
			shares, err := settle(e, roster)
			check(t, err)
			total := 0
			for _, address := range roster {
				if total += shares[address].Edges; float64(shares[address].Edges) > 1.25*float64(made)/float64(len(roster)) {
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
