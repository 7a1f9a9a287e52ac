package actors

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/lab/oracle"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/messages"
)

// trial plays a script through a storm as a leader does. It commits each window
// to the truth, and when an engine fails, builds another from that.
type trial struct {
	*world
	seed   uint64
	script script
	storm  *storm
	truth  *truth
	roster []string
	epoch  uint64
	tenure *tenure // nil until an engine is needed, and after it has failed

	// seen holds what has happened at least once.
	seen map[string]bool
	// trace, if set, is told of every message that an actor gets.
	trace func(to *actor.PID, message any)
}

// tenure is the life of one engine.
type tenure struct {
	leader *node
	since  time.Duration
	engine *Engine      // nil until it has started
	graph  *graph.Graph // nil until it is loaded
	borne  []fault
}

// Recovered panics fail an engine too, but show that a bad message got through.
var panics = []string{"a cluster failed", "the clusters' host failed", "the router failed", "coordinator: "}

// defences are the ways in which a fault is noticed.
var defences = []string{
	"a round was lost", "its replies were lost", "did not arrive", "it does not answer", "the connection was lost",
	"lost its clusters", "missed a round", "opened twice", "a later host",
}

func newTrial(t *testing.T, seed uint64) *trial {
	t.Helper()
	x := &trial{world: newWorld(seed, nodes), seed: seed, seen: map[string]bool{}}
	x.script, x.roster = newScript(t, seed, pick(x.r, 8, 16, 25, 25, 50)), x.someNodes()
	var err error
	x.truth, err = newTruth(t.Context(), x.script)
	check(t, err)
	x.storm, x.observe = startStorm(x.world, x.struck, x.depose), x.inspect
	return x
}

// run returns the first violation, with the way to replay it.
func (x *trial) run(ctx context.Context) error {
	var got []model.Record
	for b := (&graph.Batch{Ops: x.script.Ops}); b.Done < len(b.Ops) && x.violation == nil; {
		x.attempt(ctx, func() error {
			records, err := x.window(b)
			got = append(got, records...)
			return err
		})
		want := x.script.want
		if b.Done < len(b.Ops) {
			want = want[:min(len(got), len(want))]
		}
		if diff := oracle.Diff(got, want); diff != "" {
			x.violate("%s", diff)
		}
	}
	x.storm.until = x.now
	calm := max(x.storm.trouble, x.arrived, x.now)
	for _, mended := range x.storm.cut { // a cut is no trouble until it drops a letter
		calm = max(calm, mended)
	}
	x.sleep(calm - x.now + 2*pongPatience*pulseEvery + shunTime)
	x.attempt(ctx, x.rest)
	if x.tenure != nil {
		for _, f := range x.tenure.borne {
			x.seen["survived "+string(f)] = true
		}
		x.tenure.engine.Stop()
	}
	if err := x.end(); err != nil {
		return fmt.Errorf("seed %d, scenario %s: %w\nreplay it with: go test ./actors -run 'TestSimulation$' -seed %[1]d -seeds 1 -messages", x.seed, x.script.Name, err)
	}
	return nil
}

// attempt runs work on one engine after another until it succeeds.
func (x *trial) attempt(ctx context.Context, work func() error) {
	for x.violation == nil {
		err := x.ensure(ctx)
		if err == nil {
			err = work()
			if err == nil {
				return
			}
		}
		if x.tenure.since > x.storm.trouble {
			x.violate("epoch %d failed with no fault to excuse it: %w", x.epoch, err)
		}
		x.discard()
		x.sleep(x.upTo(pulseEvery))
	}
}

func (x *trial) ensure(ctx context.Context) (err error) {
	if x.tenure != nil {
		return nil
	}
	r, t := x.r, &tenure{leader: x.nodes[pick(x.r, nodes...)], since: x.now}
	t.leader.deserted, x.tenure = t.leader.dead, t
	settings := &messages.Settings{
		Start: x.truth.progress.Now, Audit: r.IntN(2) == 0, ClusterSize: pick[int32](r, 0, 2, 5, 8, 20), LeastClusterSize: pick[int32](r, 2, 6),
		Batch: pick[int32](r, 0, 1, 2, 7), KernelBudget: pick[int32](r, 0, 1, 6, 24), LoadChunk: pick[int32](r, 0, 16),
	}
	x.epoch++
	t.engine, err = t.leader.Start(settings, "g", x.epoch, x.roster)
	if err == nil {
		t.graph, err = graph.Restore(ctx, t.engine, settings, x.truth, x.truth.progress)
	}
	return err
}

// discard stops the engine. A deposed leader may take a while to learn that it should.
func (x *trial) discard() {
	t := x.tenure
	x.tenure = nil
	if t.graph != nil {
		x.seen["rebuilt"] = true
	}
	if t.engine != nil && t.leader.deserted && !t.leader.dead {
		late := x.storm.span()
		x.storm.harm(late)
		x.after(late, nil, t.engine.Stop)
	} else if t.engine != nil {
		t.engine.Stop()
	}
}

// depose takes the lead from a node, which knows of that at once or does not.
func (x *trial) depose() {
	if t := x.tenure; t != nil && t.engine != nil && x.r.IntN(2) == 0 {
		t.engine.Abort("deposed")
	} else if t != nil {
		t.leader.deserted = true
	}
}

func (x *trial) someNodes() []string {
	some := slices.Clone(nodes)
	x.r.Shuffle(len(some), func(i, j int) { some[i], some[j] = some[j], some[i] })
	return some[:1+x.r.IntN(len(some))]
}

// window lets nodes join and drain, and then runs and commits one window.
func (x *trial) window(b *graph.Batch) ([]model.Record, error) {
	t := x.tenure
	if x.r.IntN(4) == 0 {
		x.roster = x.someNodes()
	}
	for range x.r.IntN(3) {
		shares, moved, err := t.engine.Balance(x.roster)
		if err != nil {
			return nil, err
		}
		for _, address := range nodes {
			if wanted, has := slices.Contains(x.roster, address), shares[address].Clusters > 0; moved > 0 && wanted && !has {
				x.seen["join"] = true
			} else if moved > 0 && has && !wanted {
				x.seen["drain"] = true
			}
		}
		x.sleep(x.upTo(pulseEvery))
	}
	records, err := t.graph.Step(b)
	if err == nil {
		x.truth.commit(t.graph.TakeChanges())
	}
	return records, err
}

// rest checks that in the calm, just the nodes on the roster come to have hosts.
func (x *trial) rest() error {
	shares, err := x.settle(x.tenure.engine, x.roster)
	if err != nil {
		return err
	}
	x.sleep((drainPatience + 2) * pulseEvery)
	for _, address := range nodes {
		if wanted, hosts := slices.Contains(x.roster, address), x.nodes[address].Hosts(); wanted != (hosts == 1) || !wanted && shares[address].Clusters > 0 {
			x.violate("with the roster %v, %s has %d hosts and %+v", x.roster, address, hosts, shares[address])
		}
	}
	return nil
}

func (x *trial) struck(f fault) {
	x.seen[string(f)] = true
	if x.tenure != nil && !slices.Contains(x.tenure.borne, f) {
		x.tenure.borne = append(x.tenure.borne, f)
	}
}

func (x *trial) inspect(to *actor.PID, message any) {
	if x.trace != nil {
		x.trace(to, message)
	}
	if m, ok := message.(*messages.Round); ok && to.Id == stationName && m.Routing.Epoch < x.epoch {
		x.seen["stale round"] = true
	}
	if m, ok := message.(interface{ GetFailure() string }); ok && m.GetFailure() != "" {
		says := func(cause string) bool { return strings.Contains(m.GetFailure(), cause) }
		if slices.ContainsFunc(panics, says) {
			x.violate("%s", m.GetFailure())
		} else if i := slices.IndexFunc(defences, says); i >= 0 {
			x.seen[defences[i]] = true
		}
	}
}
