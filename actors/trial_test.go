package actors

import (
	"context"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/lab/oracle"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/messages"
)

// trial plays a script through a storm as a graph's owner does. It saves its windows to
// the truth, a few at a time. When an engine fails, it builds another from that, and goes back to the last save.
type trial struct {
	*world
	seed   uint64
	script script
	storm  *storm
	truth  *truth
	roster []string
	epoch  uint64
	tenure *tenure // nil until an engine is needed, and after it has failed
	former *node   // the node that the graph is being moved from, or nil
	solver *solver // nil unless an era is being solved
	// byEras says that some advances are divided into eras.
	byEras bool
	// singly says that most calls have one operation, so that windows stay open.
	singly bool

	position
	saved position

	// seen holds what has happened at least once.
	seen map[string]bool
	// trace, if set, is told of every message that an actor gets.
	trace func(to *actor.PID, message any)
}

// position is how far a script has been played, with the records up to there.
type position struct {
	batch graph.Batch
	got   []model.Record
}

// tenure is the life of one engine.
type tenure struct {
	leader *node
	// since is a time at which the engine had no fault left to notice.
	since  time.Duration
	engine *witness     // nil until it has started
	graph  *graph.Graph // nil until it is loaded
	borne  []fault
	moved  bool // the next engine must be on another node
	leapt  bool // it has taken swaps from an era
}

const mendedAtRest = "mended just one host's clusters"

func newTrial(t *testing.T, seed uint64) *trial {
	t.Helper()
	x := &trial{world: newWorld(seed, nodes), seed: seed, seen: map[string]bool{}}
	x.roster, x.byEras = x.someNodes(), x.r.IntN(3) == 0
	x.singly = seed%3 == 2
	scenario := oracle.NewScenario(seed, pick(x.r, 8, 16, 25, 25, 50))
	if x.byEras {
		scenario = withLongAdvances(scenario, x.r)
	}
	x.script = scriptOf(t, scenario)
	if x.r.IntN(4) == 0 {
		x.script = x.script.mirrored()
	}
	x.batch.Ops = x.script.Ops
	x.saved = x.position
	var err error
	x.truth, err = newTruth(t.Context(), x.script)
	check(t, err)
	x.storm = startStorm(x.world, x.struck, x.depose)
	if x.byEras { // Few seeds have long eras, so most of those must have these faults.
		x.storm.rarity[solverDeath], x.storm.rarity[solverFreeze] = pick(x.r, 0, 1, 3), pick(x.r, 0, 1, 3)
	}
	x.observe, x.onLoss = x.inspect, x.judgeLoss
	return x
}

// run returns the first violation, with the way to replay it.
func (x *trial) run(ctx context.Context) error {
	for x.batch.Done < len(x.batch.Ops) && x.violation == nil {
		x.attempt(ctx, func() error { return x.window(ctx) })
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

func (x *trial) see(what string, happened bool) {
	if happened {
		x.seen[what] = true
	}
}

// attempt runs work on one engine after another until it succeeds. Even the records that are not saved must be right.
func (x *trial) attempt(ctx context.Context, work func() error) {
	for x.violation == nil {
		err := x.ensure(ctx)
		if err == nil {
			err = work()
		}
		x.checkRecords()
		if err == nil {
			return
		}
		if x.tenure.since > x.storm.trouble {
			x.violate("epoch %d failed with no fault to excuse it: %w", x.epoch, err)
		}
		x.discard()
		x.sleep(x.upTo(pulseEvery))
	}
}

func (x *trial) checkRecords() {
	want := x.script.want
	if x.batch.Done < len(x.batch.Ops) {
		want = want[:min(len(x.got), len(want))]
	}
	if diff := oracle.Diff(x.got, want); diff != "" {
		x.violate("%s", diff)
	}
}

func (x *trial) ensure(ctx context.Context) error {
	if x.tenure != nil {
		return nil
	}
	t := &tenure{leader: x.nodes[pick(x.r, x.otherNodes(x.former)...)], since: x.now}
	t.leader.deserted, x.tenure = t.leader.dead, t
	settings := x.someSettings(x.truth.progress.Now)
	if x.byEras && x.r.IntN(4) > 0 { // An engine with a fixed batch forecasts nothing.
		settings.Batch = 0
	}
	if x.singly {
		settings.Batch, settings.OpenAfter, settings.KernelBudget = 0, 1, pick[int32](x.r, 0, 24)
	}
	x.epoch++
	e, err := t.leader.Start(settings, "g", x.epoch, x.roster)
	if err != nil {
		return err
	}
	t.engine = &witness{Engine: e, seen: x.seen}
	t.graph, err = graph.Restore(ctx, t.engine, settings, x.truth, x.truth.progress)
	return err
}

func (x *trial) someSettings(start float64) *messages.Settings {
	r := x.r
	return &messages.Settings{
		Start: start, Maximum: x.script.maximum, Audit: r.IntN(2) == 0,
		ClusterSize: pick[int32](r, 0, 2, 5, 8, 20), LeastClusterSize: pick[int32](r, 2, 6),
		Batch: pick[int32](r, 0, 1, 2, 7), KernelBudget: pick[int32](r, 0, 1, 6, 24), LoadChunk: pick[int32](r, 0, 16),
	}
}

func (x *trial) save() {
	x.truth.commit(x.tenure.graph.TakeChanges())
	x.saved = x.position
	x.tenure.engine.unsaved = 0
}

// discard stops the engine. A deposed leader may take a while to learn that it should.
func (x *trial) discard() {
	t := x.tenure
	x.tenure, x.former, x.position = nil, nil, x.saved
	if t.moved {
		x.former = t.leader
	}
	x.see("rebuilt", t.graph != nil)
	if t.engine != nil && t.leader.deserted && !t.leader.dead {
		late := x.storm.span()
		x.storm.harm(late)
		x.after(late, nil, t.engine.Stop)
	} else if t.engine != nil {
		t.engine.Stop()
	}
}

// depose takes the graph from a node, which knows of that at once or does not.
func (x *trial) depose() {
	if t := x.tenure; t != nil && t.engine != nil && x.r.IntN(2) == 0 {
		t.engine.Abort("deposed")
	} else if t != nil {
		t.leader.deserted = true
	}
}

func (x *trial) someNodes() []string {
	some := x.otherNodes(nil)
	return some[:1+x.r.IntN(len(some))]
}

// otherNodes lists the addresses but that of one node, if it is not nil, in any order.
func (x *trial) otherNodes(but *node) []string {
	others := slices.DeleteFunc(slices.Clone(nodes), func(address string) bool { return but != nil && address == but.system.Address() })
	x.r.Shuffle(len(others), func(i, j int) { others[i], others[j] = others[j], others[i] })
	return others
}

// window tends the engine, and then runs one window or the eras of one advance.
func (x *trial) window(ctx context.Context) error {
	if err := x.tend(); err != nil {
		return err
	}
	ops, now := x.batch.Ops, x.tenure.graph.Now()
	var err error
	switch ahead := slices.IndexFunc(ops[x.batch.Done:], func(op model.Op) bool { return movesClock(op, now) }); {
	case !x.byEras || ahead < 0 || x.r.IntN(8) == 0:
		err = x.step(len(ops))
	case ahead > 0:
		err = x.step(x.batch.Done + ahead)
	default:
		err = x.advanceByEras(ctx)
	}
	if err == nil && (x.batch.Done == len(ops) || x.r.IntN(3) == 0) {
		x.save()
	}
	return err
}

// step runs one window of the operations before the given one.
func (x *trial) step(end int) error {
	t, b := x.tenure, x.batch
	if x.singly && x.r.IntN(16) > 0 {
		end = min(end, b.Done+1)
	}
	b.Ops = b.Ops[:end]
	records, err := t.graph.Step(&b)
	x.batch.Done, x.batch.Begun = b.Done, b.Begun
	x.got = append(x.got, records...)
	x.see(updatesAfterEras, t.leapt && slices.ContainsFunc(records, func(r model.Record) bool { return r.Kind == model.RecordChange }))
	return err
}

// tend lets nodes join and drain. It often leaves lost clusters for the next window to find.
func (x *trial) tend() error {
	t := x.tenure
	if x.r.IntN(4) == 0 {
		x.roster = x.someNodes()
	}
	for range x.r.IntN(3) {
		if x.r.IntN(3) == 0 {
			if err := t.graph.Mend(); err != nil {
				return err
			}
		}
		shares, moved, err := t.engine.Balance(x.roster)
		if err != nil {
			return err
		}
		for _, address := range nodes {
			wanted, has := slices.Contains(x.roster, address), shares[address].Clusters > 0
			x.see("join", moved > 0 && wanted && !has)
			x.see("drain", moved > 0 && has && !wanted)
		}
		x.sleep(x.upTo(pulseEvery))
	}
	return nil
}

// rest checks that in the calm, no host is lost, and just the nodes on the roster come to have hosts.
func (x *trial) rest() error {
	t := x.tenure
	if err := t.graph.Mend(); err != nil {
		return err
	}
	t.since = x.now
	shares, err := x.settle(t.engine.Engine, t.graph, x.roster)
	if err != nil {
		return err
	}
	x.sleep((drainPatience + 2) * pulseEvery)
	for _, address := range nodes {
		if wanted, hosts := slices.Contains(x.roster, address), x.nodes[address].Hosts(); wanted != (hosts == 1) || !wanted && shares[address].Clusters > 0 {
			x.violate("with the roster %v, %s has %d hosts and %+v", x.roster, address, hosts, shares[address])
		}
	}
	if len(x.roster) > 1 {
		x.loseAtRest(x.roster[0], shares[x.roster[0]].Clusters)
	}
	return nil
}

// loseAtRest checks that the loss of a host costs just its clusters.
func (x *trial) loseAtRest(address string, clusters int) {
	t := x.tenure
	before := t.graph.LatestStats().MendedClusters
	x.storm.harm(0)
	t.leader.Forget(address)
	err := t.graph.Mend()
	if mended := t.graph.LatestStats().MendedClusters - before; err != nil {
		x.violate("the loss of %s at rest was not mended: %w", address, err)
	} else if mended != int64(clusters) {
		x.violate("%s had %d clusters, but %d were rebuilt", address, clusters, mended)
	}
	x.see(mendedAtRest, clusters > 0)
}

func (x *trial) struck(f fault) {
	x.seen[string(f)] = true
	if x.tenure != nil && !slices.Contains(x.tenure.borne, f) {
		x.tenure.borne = append(x.tenure.borne, f)
	}
}
