package coordinator

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/messages"
)

// randomRun is a driver on a small random graph, whose few distinct numbers make many ties.
type randomRun struct {
	*driver
	*rand.Rand
	vertices int32
	lastAge  uint64
}

func eachRandomRun(t *testing.T, seeds uint64, test func(*randomRun)) {
	eachUnloadedRun(t, seeds, func(r *randomRun, edges []exact.Edge) {
		r.load(edges)
		test(r)
	})
}

func eachUnloadedRun(t *testing.T, seeds uint64, test func(*randomRun, []exact.Edge)) {
	if testing.Short() {
		seeds /= 4
	}
	for seed := range seeds {
		t.Run(fmt.Sprint("seed=", seed), func(t *testing.T) {
			t.Parallel()
			r := &randomRun{Rand: rand.New(rand.NewPCG(seed, 0))}
			pick := func(choices ...int32) int32 { return choices[r.IntN(len(choices))] }
			r.vertices = pick(8, 20, 40)
			if seed%3 == 0 {
				r.vertices = 60
			}
			r.driver = newDriver(t, &messages.Settings{ClusterSize: pick(4, 8, 16, 40), Batch: pick(0, 0, 1, 5), KernelBudget: pick(0, 6, 24), Audit: seed%4 == 0})
			r.settings.OpenAfter = [...]int32{-1, 1, 1, 3, 0}[seed%5]
			var edges []exact.Edge
			chords := r.vertices * pick(1, 2, 3)
			if seed%3 == 0 {
				edges, chords = r.lightPath(), r.vertices/2
			}
			for range chords {
				edges = append(edges, r.newEdge())
			}
			test(r, edges)
		})
	}
}

// lightPath joins all the vertices by edges that start in the forest. Its clusters have two ports and long spines.
func (r *randomRun) lightPath() (edges []exact.Edge) {
	for v := range r.vertices - 1 {
		r.lastAge++
		edges = append(edges, exact.Edge{U: v, V: v + 1, Line: exact.Line{W: -float64(r.IntN(12)), Slope: float64(r.IntN(5)), ID: r.lastAge}})
	}
	return edges
}

func (r *randomRun) newEdge() exact.Edge {
	r.lastAge++
	u := r.Int32N(r.vertices)
	v := (u + 1 + r.Int32N(r.vertices-1)) % r.vertices
	return exact.Edge{U: min(u, v), V: max(u, v), Line: r.newLine(r.lastAge)}
}

func (r *randomRun) newLine(id uint64) exact.Line {
	return exact.Line{W: float64(r.IntN(40)), Slope: float64(r.IntN(9) - 4), ID: id}
}

// updates returns some that can follow each other, at rising times up to the one that it returns too.
func (r *randomRun) updates(count int, pace float64) (updates []update, until float64) {
	graph, t := maps.Clone(r.graph), r.now
	for range count {
		t += pace * float64(r.IntN(3))
		u, ids := update{t: t}, slices.Sorted(maps.Keys(graph))
		if len(ids) > 0 && r.IntN(3) > 0 {
			u.remove = new(graph[ids[r.IntN(len(ids))]])
			delete(graph, u.remove.ID)
		}
		if u.remove == nil {
			u.insert = new(r.newEdge())
		} else if r.IntN(2) == 0 {
			u.insert = &exact.Edge{U: u.remove.U, V: u.remove.V, Line: r.newLine(u.remove.ID)}
		}
		if u.insert != nil {
			graph[u.insert.ID] = *u.insert
		}
		updates = append(updates, u)
	}
	return updates, t
}

// anyRequest is a sweep, some updates, a peek or a move.
func (r *randomRun) anyRequest() {
	switch r.IntN(6) {
	case 0:
		r.run(nil, r.now+r.Float64())
	case 1:
		r.run(r.updates(1+r.IntN(4), 0))
	case 2, 3:
		r.run(r.updates(1+r.IntN(12), 0.0625))
	case 4:
		r.next()
	case 5:
		order := r.forest.clusters().tree.order
		r.moveClusters(order[r.IntN(len(order))])
	}
}

// The kinds of request come in every order, since what the parts remember from one must not mislead the next.
func TestAnyOrderOfRequestsAgreesWithBruteForce(t *testing.T) {
	eachRandomRun(t, 40, func(r *randomRun) {
		for range 30 {
			r.anyRequest()
		}
		r.run(nil, never)
	})
}

func TestSearchFindsTheFailuresThatBruteForceDoes(t *testing.T) {
	eachRandomRun(t, 40, func(r *randomRun) {
		const horizon = 8
		times := r.graph.failureTimes(0)
		failedBy := func(t float64) (ids []uint64) {
			for id, failure := range times {
				if failure <= t {
					ids = append(ids, id)
				}
			}
			slices.Sort(ids)
			return ids
		}
		first := slices.Min(append(slices.Collect(maps.Values(times)), never))

		// The first failure is in sight just while the horizon has not been drawn in before it.
		for _, horizon := range []float64{horizon, max(exact.Before(min(first, horizon)), 0), horizon} {
			r.forest.reports().setHorizon(horizon)
			if got := r.search.firstFailure(0); got != first && first <= horizon || got != never && first > horizon {
				r.t.Fatalf("up to %v the first failure is at %v, want %v", horizon, got, first)
			}
		}
		for range 6 {
			t := horizon * r.Float64()
			if r.IntN(2) == 0 {
				r.search.count(0, t)
			}
			if r.IntN(3) == 0 {
				r.search.countWithin(r.forest.clusters().tree.order, 0, r.forest.reports().horizon)
			}
			var got []uint64
			for _, e := range r.search.collect(0, t) {
				got = append(got, e.line.ID)
			}
			slices.Sort(got)
			if !slices.Equal(got, failedBy(t)) {
				r.t.Fatalf("by %v the failures are %v, want %v", t, got, failedBy(t))
			}
		}
		// An edge may be counted at each of its ends, and once more for the way between them.
		for _, target := range []int{1, 3, 10} {
			t, counted := r.search.timeWith(target, 0, horizon)
			failed := len(failedBy(t))
			if counted < failed || counted > 3*failed || counted > target && t != first || failed == 0 && first <= horizon {
				r.t.Fatalf("aiming at %d gives %d by %v, where %d edges have failed since %v", target, counted, t, failed, first)
			}
		}
	})
}

// The clusters here claim a failure at the present, which they then do not produce.
func TestWindowWithoutProgressIsAnError(t *testing.T) {
	d := newDriver(t, &messages.Settings{Batch: 1})
	d.load([]exact.Edge{{U: 0, V: 1, Line: exact.Line{W: 1, ID: 1}}})
	d.host.observe = func(_ *messages.Round, replies []*messages.Reply) {
		for _, reply := range replies {
			if findings := reply.GetFindings(); findings != nil {
				findings.FirstFailure = 0
			}
		}
	}
	defer func() {
		if got := fmt.Sprint(recover()); !strings.Contains(got, "a window made no progress") {
			t.Errorf("got %q", got)
		}
	}()
	d.handle(&messages.Request{Kind: &messages.Request_Window{Window: &messages.Window{Until: 1}}})
}
