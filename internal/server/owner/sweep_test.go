package owner

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/lab/oracle"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
	"github.com/kinetic-mst/kmst/internal/server/peer"
)

// A forecast counts only the failures within clusters, so a small graph has eras only if its clusters are large.
const oneCluster = 1 << 10

// restless returns a setup whose forest changes many times by the time 1. Some of its edges have keys, and its pages are short.
func restless(seed uint64, vertices int) setup {
	r := rand.New(rand.NewPCG(seed, 1))
	s := setup{settings: &wire.Settings{ClusterSize: oneCluster}, limits: &peer.Limits{Usual: 40}, owner: worker, watched: true}
	for i := range 4 * vertices {
		w := r.Float64()
		e := edge(fmt.Sprint(i%vertices), fmt.Sprint((i+1+i/vertices)%vertices), w, r.Float64()-w)
		if i%3 == 0 {
			e.Key = fmt.Sprint("k", i)
		}
		s.edges = append(s.edges, e)
	}
	return s
}

// longWinded is a restless setup with such long names that a few swaps fill a run, so a sweep takes several calls.
func longWinded(seed uint64) setup {
	const padding = runBytes / 16
	s := restless(seed, 14)
	s.limits = &peer.Limits{Usual: 4 * padding}
	for i := range s.edges {
		s.edges[i].U += strings.Repeat("_", padding)
		s.edges[i].V += strings.Repeat("_", padding)
	}
	return s
}

// beginSpread starts a trial whose engine divides long advances among all the nodes.
// Its own clusters stay on the owner, since a process can have only one runtime of actors.
func (d *deployment) beginSpread(t *testing.T, s setup) *trial {
	t.Helper()
	x := d.begin(t, s)
	x.atEngine(func(e *engine) {
		e.roster = &peer.Roster{Hosts: allNodes, Solvers: allNodes, Voters: allVoters, SpreadFrom: int64(len(s.edges) / 4)}
	})
	return x
}

func (x *trial) atEngine(work func(*engine)) {
	x.t.Helper()
	e, err := x.owners[x.owner].find(x.target())
	check(x.t, err)
	e.turn.Lock()
	defer e.turn.Unlock()
	work(e)
}

func (x *trial) inEras() (under bool) {
	x.atEngine(func(e *engine) { under = e.sweep.eras != nil })
	return under
}

// erasPlayed counts those of which the engine has taken a page.
func (x *trial) erasPlayed() int64 {
	x.t.Helper()
	stats, err := peer.Tally.Call(x.t.Context(), x.network(), x.owner, x.target())
	check(x.t, err)
	return stats.Eras
}

// sweep advances to a time, and then checks that the graph's own engine has caught up and can go on.
func (x *trial) sweep(until float64, quiet bool) {
	x.t.Helper()
	unbroken := x.reference.Clone()
	_, err := unbroken.Apply(advance(until))
	check(x.t, err)
	r := request("sweeper", advance(until), weight)
	r.Quiet = quiet
	x.finish(r)
	if x.reference.Now() != unbroken.Now() {
		x.t.Fatalf("the sweep ended at %v, want %v", x.reference.Now(), unbroken.Now())
	}
	x.finish(request("other", forest, model.Op{Kind: model.OpNext}, set("0", "1", -1, 0.5), advance(x.reference.Now()+0.125), weight))
}

// solving replaces the way in which each node solves an era.
func solving(solve func(o *Owner, ctx context.Context, request *peer.EraRequest, send func(*peer.Page) error) error) func(*Owner) {
	return func(o *Owner) {
		peer.Solve.Serve(o.network, func(ctx context.Context, request *peer.EraRequest, send func(*peer.Page) error) error {
			return solve(o, ctx, request, send)
		})
	}
}

func TestErasAgreeWithTheOracle(t *testing.T) {
	t.Parallel()
	d := newDeployment(t)
	for seed := range uint64(8) {
		s, until, quiet := restless(seed, 30), []float64{1, forever}[seed%2], seed&2 != 0
		s.owner, s.watched, s.oldFormat = allNodes[seed%3], seed&4 == 0, seed%5 == 2
		t.Run(fmt.Sprintf("seed %d to %v", seed, until), func(t *testing.T) {
			x := d.beginSpread(t, s)
			x.sweep(until, quiet)
			if played := x.erasPlayed(); played < int64(len(allNodes)) {
				t.Errorf("the sweep had %d eras", played)
			}
		})
	}
	for address, o := range d.owners {
		if o.Eras.Load() == 0 {
			t.Errorf("the %s has solved no era", address)
		}
	}
}

// The scenarios have ties, swaps that share a moment, and numbers at the ends of the range.
func TestErasOfAwkwardGraphsAgreeWithTheOracle(t *testing.T) {
	t.Parallel()
	seeds := uint64(oracle.Kinds)
	if testing.Short() {
		seeds /= 3
	}
	d, played := newDeployment(t), int64(0)
	for seed := range seeds {
		r, s := rand.New(rand.NewPCG(seed, 2)), oracle.NewScenario(seed, 40)
		t.Run(s.Name, func(t *testing.T) {
			settings := &wire.Settings{From: s.From, ClusterSize: oneCluster}
			x := d.beginSpread(t, setup{edges: s.Edges, settings: settings, owner: pick(r, allNodes...), watched: r.IntN(2) == 0})
			x.finish(request("a", s.Ops[:r.IntN(len(s.Ops)/4+1)]...))
			x.finish(request("a", advance(forever), weight, forest))
			played += x.erasPlayed()
			x.end()
		})
	}
	if played < int64(seeds) {
		t.Errorf("%d graphs had only %d eras", seeds, played)
	}
}

func TestSweepOutlastsItsHosts(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		failing []string
		pages   int
	}{
		"one fails before its era":   {[]string{leader}, 0},
		"one fails within its era":   {[]string{voter}, 1},
		"the owner fails as a host":  {[]string{worker}, 1},
		"all fail before their eras": {allNodes, 0},
		"all fail within their eras": {allNodes, 1},
	} {
		t.Run(name, func(t *testing.T) {
			var failures atomic.Int32
			d := newDeployment(t, solving(func(o *Owner, ctx context.Context, request *peer.EraRequest, send func(*peer.Page) error) error {
				if !slices.Contains(c.failing, o.network.Address) {
					return o.solve(ctx, request, send)
				}
				err := o.solve(ctx, request, failAfter(c.pages, send))
				if err != nil && ctx.Err() == nil {
					failures.Add(1)
				}
				return err
			}))
			for _, until := range []float64{1, forever} {
				d.beginSpread(t, restless(1, 30)).sweep(until, false)
			}
			if got := int(failures.Load()); got < len(c.failing) {
				t.Errorf("only %d eras have failed", got)
			}
		})
	}
}

func TestHostThatSendsNoPageIsPassedOver(t *testing.T) {
	t.Parallel()
	d := newDeployment(t, solving(func(*Owner, context.Context, *peer.EraRequest, func(*peer.Page) error) error { return nil }))
	x := d.beginSpread(t, restless(2, 30))
	x.sweep(1, false)
	if played := x.erasPlayed(); played != 0 {
		t.Errorf("%d eras were played", played)
	}
}

func TestEraThatEndsEarlyIsTakenUpAgain(t *testing.T) {
	t.Parallel()
	var early atomic.Int32
	d := newDeployment(t, solving(func(o *Owner, ctx context.Context, request *peer.EraRequest, send func(*peer.Page) error) error {
		cramped, reached := proto.CloneOf(request), request.From
		cramped.MostEdges = 3
		err := o.solve(ctx, cramped, func(page *peer.Page) error {
			reached = page.Until
			return send(page)
		})
		if err == nil && reached < request.Until {
			early.Add(1)
		}
		return err
	}))
	for _, until := range []float64{1, forever} {
		d.beginSpread(t, restless(3, 30)).sweep(until, false)
	}
	if early.Load() == 0 {
		t.Error("no era has ended early")
	}
}

func TestCallBetweenThoseOfASweep(t *testing.T) {
	t.Parallel()
	d, s := newDeployment(t), longWinded(4)
	first := s.edges[0]
	first.W, first.Slope = -1, 3
	for name, c := range map[string]struct {
		op        model.Op
		keepsEras bool
	}{
		"a query":             {model.Op{Kind: model.OpNext}, true},
		"a refusal":           {advance(-1), true},
		"an update":           {model.Op{Kind: model.OpSet, Edge: first}, false},
		"a deleted vertex":    {model.Op{Kind: model.OpDeleteVertex, Edge: edge(first.U, "", 0, 0)}, false},
		"a shorter advance":   {advance(0.75), false},
		"an advance past its": {advance(1.25), false},
	} {
		t.Run(name, func(t *testing.T) {
			x := d.beginSpread(t, s)
			sweep := request("sweeper", advance(1), weight)
			responses := x.run(sweep, request("behind", weight))
			if len(responses) != 1 || !responses[0].Advancing || !x.inEras() {
				t.Fatalf("the first run answered %d calls, and reached the time %v", len(responses), responses[0].T)
			}
			x.finish(request("other", c.op))
			if x.inEras() != c.keepsEras {
				t.Errorf("whether the eras go on is %v", x.inEras())
			}
			x.finish(rest(sweep, responses[0]))
			x.end()
		})
	}
}

func TestErasKeepClustersStillUntilTheirClientFallsSilent(t *testing.T) {
	t.Parallel()
	x := newDeployment(t).beginSpread(t, longWinded(4))
	sweep := request("a", advance(1))
	sweep = rest(sweep, x.run(sweep)[0])
	if !x.inEras() {
		t.Fatal("the first run has left no eras")
	}
	x.atEngine(func(e *engine) {
		e.sweep.played = time.Now()
		tended, err := e.tend(&peer.TendRequest{Roster: e.roster})
		if err != nil || tended.Moved > 0 || e.sweep.eras == nil {
			t.Errorf("tending in mid-sweep gives %v, %v", tended, err)
		}
		e.sweep.played = time.Now().Add(-2 * sweepPatience)
		if e.sweep.busy() {
			t.Error("the eras outlast their client")
		}
	})
	x.finish(sweep)
}

func TestRunOfPagesIsBoundedInBytes(t *testing.T) {
	t.Parallel()
	x := newDeployment(t).beginSpread(t, longWinded(4))
	for r := request("a", advance(1)); r != nil; {
		response := x.run(r)[0]
		if size := proto.Size(response); size > 2*runBytes {
			t.Fatalf("a response has %d bytes", size)
		}
		r = rest(r, response)
	}
	if x.erasPlayed() == 0 {
		t.Error("the sweep had no eras")
	}
}

func TestShortAdvanceHasNoEras(t *testing.T) {
	t.Parallel()
	x := newDeployment(t).beginSpread(t, restless(5, 30))
	x.finish(request("a", advance(0.001), weight))
	if played := x.erasPlayed(); played != 0 {
		t.Errorf("it had %d eras", played)
	}
}

func TestErasRiseFromTheClockToTheTarget(t *testing.T) {
	t.Parallel()
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 3))
		forecast := graph.Forecast{Failures: 1 + r.IntN(1000)}
		for range r.IntN(40) {
			forecast.Times = append(forecast.Times, float64(r.IntN(11)))
		}
		slices.Sort(forecast.Times)
		times := divide(forecast, 0, 10, 2+r.IntN(7), &peer.EraRequest{MostEdges: r.Int64N(100), Quiet: r.IntN(2) == 0})
		if times[0] != 0 || times[len(times)-1] != 10 || !slices.IsSorted(times) || len(slices.Compact(slices.Clone(times))) != len(times) {
			t.Fatalf("seed %d: %v is divided at %v", seed, forecast, times)
		}
	}
}
