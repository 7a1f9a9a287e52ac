package chaos

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"github.com/kinetic-mst/kmst/internal/lab/fleet"
	"github.com/kinetic-mst/kmst/internal/lab/relay"
	"github.com/kinetic-mst/kmst/internal/remote/client"
)

const (
	// MostNodes is bounded by the loopback addresses that a run uses.
	MostNodes = 64
	// The deployment has this long to be founded, and to heal once no fault is in force.
	healPatience = 90 * time.Second
	// The graphs that no client calls for this long go to sleep.
	sleepAfter = 10 * time.Second
)

// Config describes a run.
type Config struct {
	// Binary is the path of the kmst that the nodes run, and Env is added to their environment.
	Binary string
	Env    []string
	// Upgrade, if it is set, is the kmst that a node runs once a fault has restarted it.
	Upgrade string
	// Dir must exist and be empty. It gets the history and the nodes' logs.
	Dir                    string
	Nodes, Voters, Clients int
	// Duration is how long bursts go on starting, and then how long staged faults do.
	Duration time.Duration
	Seed     uint64
	// Faults names the kinds to inject, from those that Kinds lists. If it is empty, all are injected.
	Faults []string
	// Tell is given the timeline as it happens, one call at a time.
	Tell func(at time.Duration, what string)
}

// Report is the result of a run.
type Report struct {
	Faults   []Fault
	Verdicts []Verdict
	// The calls that were answered, the events that they caused, and the probes that went to a minority.
	Updates, Queries, Events, MinorityProbes int
	// Sweeps counts those that were finished, and found right.
	Sweeps int
	Work   Work
	// Healing is the longest time that all nodes and voters took to be back in service, after the bursts or a staged fault.
	Healing time.Duration
}

// Passed reports whether no check found a violation.
func (r *Report) Passed() bool {
	return !slices.ContainsFunc(r.Verdicts, func(v Verdict) bool { return v.Violation != nil })
}

// run is the state of one experiment, which its faults, its clients and its observer share.
type run struct {
	Config
	clients
	own     *client.Client
	fleet   *fleet.Fleet
	network *relay.Network
	members []*member
	view    atomic.Pointer[view]
	telling sync.Mutex

	joining sync.Mutex // guards vacant
	vacant  *member
	losing  sync.Mutex      // guards lost
	lost    map[string]bool // the ids of the nodes that are gone for good

	ballast, loaded *bulk
	storedBallast   *client.Graph
	course          *course
	loading         sync.WaitGroup // waits for the loads and sweeps in the background
	loadContext     context.Context
	heavy           []*heavy // the heavy graphs that stay loaded until the end
	sweeps          atomic.Int64

	troubling sync.Mutex // guards troubles
	troubles  []error    // failures of nodes, loads, sweeps and clients
	// What the staged faults found: majorities that did not answer, and voters that did not catch up.
	stalls, stragglers []error
}

// Run makes one experiment. It fails only if that could not be done: broken promises are in the report.
func Run(ctx context.Context, c Config) (*Report, error) {
	r := &run{Config: c, network: relay.New(), lost: map[string]bool{}}
	// An older release ignores a variable that it does not know, but would refuse the flag.
	env := slices.Concat(c.Env, []string{"KMST_SPREAD_FROM=" + strconv.Itoa(spreadFrom), "KMST_SLEEP_AFTER=" + sleepAfter.String()})
	r.fleet = fleet.New(fleet.Config{Binary: c.Binary, Env: env, Dir: c.Dir, Flags: []string{
		"--voters", strconv.Itoa(c.Voters), "--snapshot-after", "256KiB", "--history", "1024GiB", "--log-level", "debug",
	}})
	if err := r.prepare(ctx); err != nil {
		return nil, errors.Join(err, r.close())
	}
	report := new(Report)
	progress, healed := r.disturb(ctx, report)
	r.violate(r.close())
	if err := cmp.Or(r.save(c.Dir), ctx.Err()); err != nil {
		return nil, err
	}

	report.Verdicts, report.MinorityProbes = r.judge(c.Duration, c.Dir)
	report.Verdicts = append(report.Verdicts,
		Verdict{"the deployment healed by itself", healed}, Verdict{"no node, load, sweep or client failed", errors.Join(r.troubles...)})
	report.Verdicts = append(report.Verdicts, progress...)
	if !slices.ContainsFunc(report.Faults, func(f Fault) bool { return f.What != "" }) {
		report.Verdicts[0].Violation = errors.Join(report.Verdicts[0].Violation, errors.New("no fault could be injected"))
	}
	for _, t := range r.clients {
		t.measure(report)
	}
	report.Sweeps = int(r.sweeps.Load())
	report.Work = r.countWork()
	var err error
	for _, m := range r.members {
		if report.Passed() {
			err = errors.Join(err, os.RemoveAll(m.Data))
		}
	}
	return report, err
}

// close frees the relay's ports before the fleet lets others have them.
func (r *run) close() error {
	for _, m := range r.members {
		m.client.Close()
	}
	if r.own != nil {
		r.own.Close()
	}
	r.network.Close()
	return r.fleet.Close()
}

func (r *run) prepare(ctx context.Context) (err error) {
	ctx, cancel := context.WithTimeout(ctx, healPatience)
	defer cancel()
	r.ballast, err = newBulk(ballastEdges, r.Seed)
	if err != nil {
		return err
	}
	r.loaded, err = newBulk(loadedEdges, r.Seed)
	if err != nil {
		return err
	}
	r.course, err = newCourse(ctx, sweptEdges, r.Seed)
	if err != nil {
		return err
	}
	if err := r.found(ctx); err != nil {
		return err
	}
	r.own, err = client.New(r.fleet.Addresses(), nil, clientPatience)
	if err != nil {
		return err
	}
	r.storedBallast, err = r.ballast.create(ctx, r.own, "ballast", inEras, func() {})
	if err != nil {
		return err
	}
	start := time.Now()
	for _, g := range []shared{spreadGraph, wholeGraph} {
		r.clients = append(r.clients, newTraffic(g, r.fleet.Addresses(), r.Seed, start, r.violate))
	}
	return r.each(func(t *traffic) error { return t.begin(ctx, r.Clients) })
}

// violate notes the failure of a node, a load, a sweep or a client. It ignores nil.
func (r *run) violate(err error) {
	r.troubling.Lock()
	defer r.troubling.Unlock()
	if err != nil {
		r.troubles = append(r.troubles, err)
	}
}

func (r *run) tell(format string, args ...any) {
	r.telling.Lock()
	defer r.telling.Unlock()
	r.Tell(r.now(), fmt.Sprintf(format, args...))
}

// disturb injects the faults. It returns the verdicts of those checks of progress
// that the run came to make, and what kept the deployment from healing.
func (r *run) disturb(ctx context.Context, report *Report) (progress []Verdict, healed error) {
	running, stop := context.WithCancel(ctx)
	var observing sync.WaitGroup
	defer observing.Wait()
	defer stop()
	r.loadContext = running
	observing.Go(func() { r.observe(running) })

	bursts, endBursts := context.WithCancel(running)
	r.loading.Go(func() { r.sweepOften(running, bursts) })
	report.Faults = r.injectBursts(ctx)
	endBursts()
	healed = r.heal(running, report)
	if healed == nil && r.setStage(running) {
		healed = r.injectStaged(running, report)
		progress = []Verdict{
			{"a majority answered during each staged fault", errors.Join(r.stalls...)},
			{"each voter that was left behind caught up", errors.Join(r.stragglers...)},
		}
	}
	if healed == nil {
		progress = append(progress, Verdict{"every voter can commit", proveVoters(running, r)})
	}
	sleep(running, r.Duration-r.now())

	defer time.AfterFunc(healPatience, stop).Stop()
	r.loading.Wait()
	if err := r.ballast.verify(running, r.storedBallast); err != nil {
		r.violate(fmt.Errorf("the graph ballast: %w", err))
	}
	r.violate(r.verifyHeavy(running))
	return progress, cmp.Or(healed, r.each(func(t *traffic) error { return t.end(running) }))
}
