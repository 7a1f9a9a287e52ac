package owner

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/internal/lab/oracle"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
	"github.com/kinetic-mst/kmst/internal/server/peer"
)

func pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

// withStrays puts queries, and operations that may well be refused, among those of a scenario.
func withStrays(r *rand.Rand, ops []model.Op) (all []model.Op) {
	for _, op := range ops {
		all = append(all, op)
		if r.IntN(5) == 0 {
			missing := model.Op{Kind: model.OpDelete, Edge: edge("nobody", "nowhere", 0, 0)}
			all = append(all, pick(r, op, weight, forest, model.Op{Kind: model.OpNext}, missing, advance(-math.MaxFloat64), advance(math.NaN()), model.Op{}))
		}
	}
	return append(all, advance(forever), weight, forest)
}

// randomRequests cuts some operations into the requests of a few clients. Some are empty, and some falsely say that they are advancing.
func randomRequests(r *rand.Rand, ops []model.Op) (requests []*wire.ApplyRequest) {
	for len(ops) > 0 {
		n := min(pick(r, 0, 1, 1, 2, 3, 8), len(ops))
		next := request(pick(r, "", "a", "b", "c", "d", "e", "f", "g"), ops[:n]...)
		next.Quiet = r.IntN(3) == 0
		next.Advancing = r.IntN(10) == 0
		requests = append(requests, next)
		ops = ops[n:]
	}
	return requests
}

// groupOf returns at most so many of the first requests, as the leader's queue would let them run together.
func groupOf(requests []*wire.ApplyRequest, most int) []*wire.ApplyRequest {
	for i, r := range requests {
		sameClient := func(other *wire.ApplyRequest) bool { return r.Client != "" && r.Client == other.Client }
		if i == most || i > 0 && (r.Advancing || slices.ContainsFunc(requests[:i], sameClient)) {
			return requests[:i]
		}
	}
	return requests
}

// runAll runs the requests in random groups. What is left of one is sent again, now and then behind another.
func (x *trial) runAll(r *rand.Rand, requests []*wire.ApplyRequest) {
	x.t.Helper()
	for len(requests) > 0 {
		most := 1
		if !x.oldFormat {
			most += r.IntN(8)
		}
		responses := x.run(groupOf(requests, most)...)
		var again []*wire.ApplyRequest
		for i, response := range responses {
			if next := rest(requests[i], response); next != nil {
				again = append(again, next)
			}
		}
		requests = requests[len(responses):]
		requests = slices.Insert(requests, min(r.IntN(4)/3, len(requests)), again...)
		if r.IntN(20) == 0 {
			x.build()
		}
	}
}

func TestGroupsEqualTheirCallsOneAfterAnother(t *testing.T) {
	t.Parallel()
	seeds := uint64(oracle.Kinds)
	if testing.Short() {
		seeds /= 3
	}
	d, shared := newDeployment(t), 0
	for seed := range seeds {
		r, s := rand.New(rand.NewPCG(seed, 0)), oracle.NewScenario(seed, 24)
		config := setup{
			edges: s.Edges, settings: &wire.Settings{From: s.From, ClusterSize: pick[uint32](r, 0, 2, 5), Batch: pick[uint32](r, 0, 0, 1, 3)},
			owner: pick(r, allNodes...), watched: r.IntN(3) > 0, oldFormat: r.IntN(4) == 0,
		}
		t.Run(s.Name, func(t *testing.T) {
			x := d.begin(t, config)
			x.runAll(r, randomRequests(r, withStrays(r, s.Ops)))
			x.end()
			shared += x.shared
		})
	}
	if shared == 0 {
		t.Error("no commit was shared")
	}
}

func TestGroupsWhoseAdvancesAreCutShort(t *testing.T) {
	t.Parallel()
	d, cutShort := newDeployment(t), 0
	for seed := range uint64(6) {
		r, s := rand.New(rand.NewPCG(seed, 4)), longWinded(seed)
		s.limits.Usual = pick[int64](r, runBytes/4, 2*runBytes)
		s.watched, s.oldFormat = seed%3 > 0, seed == 5
		ops := []model.Op{weight, advance(0.4), {Kind: model.OpSet, Edge: s.edges[1]}, advance(0.45), weight, advance(pick(r, 1, forever))}
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			x := d.begin(t, s)
			x.runAll(r, randomRequests(r, ops))
			x.end()
			cutShort += x.cutShort
		})
	}
	if cutShort == 0 {
		t.Error("no advance was cut short")
	}
}

func TestAdvanceThatBeginsInTheWindowOfAnotherCallIsAnswered(t *testing.T) {
	t.Parallel()
	s := longWinded(4)
	s.limits.Usual = 3 * runBytes
	x := newDeployment(t).begin(t, s)
	responses := x.run(request("a", weight), request("b", advance(1)), request("c", weight))
	if len(responses) != 2 || !responses[1].Advancing || responses[1].T == 0 {
		t.Errorf("%d calls were answered, the last at the time %v", len(responses), responses[len(responses)-1].T)
	}
}

func TestEachCallOfAWindowHasItsOwnClock(t *testing.T) {
	t.Parallel()
	x := newDeployment(t).begin(t, setup{edges: smallGraph(), watched: true})
	var clocks []float64
	for _, response := range x.run(request("a", weight), request("b", advance(1)), request("c"), request("d", advance(0.5)), request("e", advance(3), weight)) {
		clocks = append(clocks, response.T)
	}
	if want := []float64{0, 1, 1, 1, 3}; !slices.Equal(clocks, want[:len(clocks)]) {
		t.Errorf("the clocks are %v, want %v", clocks, want)
	}
}

func TestOnlyItsOwnAdvanceHasBegun(t *testing.T) {
	t.Parallel()
	x := newDeployment(t).begin(t, setup{edges: smallGraph()})
	x.finish(request("a", advance(2)))
	for _, first := range []*wire.ApplyRequest{request("a"), request("a", weight), request("a", advance(1))} {
		first.Advancing = true
		for i, response := range x.run(first, request("b", advance(1))) {
			if refused := response.Refusal.GetCause() == wire.Refusal_CAUSE_PAST; refused != (i == 1) {
				t.Errorf("after %v, call %d has the refusal %v", first, i, response.Refusal)
			}
		}
	}
}

func TestAnswerThatIsTooLargeFailsOnlyItsCall(t *testing.T) {
	t.Parallel()
	var edges []model.Edge
	for i := range 100 {
		edges = append(edges, edge(fmt.Sprint("vertex-", i), fmt.Sprint("vertex-", i+1), 1, 0))
	}
	x := newDeployment(t).begin(t, setup{edges: edges, limits: &peer.Limits{Usual: 100, Most: 500}})
	if response := x.run(request("a", set("vertex-0", "vertex-1", 2, 0), weight))[0]; response.Done == 0 {
		t.Fatalf("the response is %v", response)
	}
	result, err := x.send(x.runRequest(request("a", forest, set("vertex-0", "vertex-1", 3, 0)), request("b")))
	check(t, err)
	if got := result.Outcomes; len(got) != 2 || got[0].TooLarge == "" || got[0].Response != nil || got[1].TooLarge != "" {
		t.Fatalf("the outcomes are %v", got)
	}
	x.commit(result.Commit)
	answer, err := x.store().View(x.graph()).Answer("a")
	if err != nil || answer.Sequence != 1 {
		t.Errorf("the stored answer is %v, %v; want that of the first request", answer, err)
	}
	x.finish(request("a", weight))
}

func TestOldFormatTakesNoGroup(t *testing.T) {
	t.Parallel()
	x := newDeployment(t).begin(t, setup{edges: smallGraph(), oldFormat: true})
	if result, err := x.send(x.runRequest(request("a", advance(1)), request("b", advance(2)))); err == nil {
		t.Errorf("two calls share the commit %v", result.Commit)
	}
}
