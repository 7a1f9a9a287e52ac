package e2e

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"net/http"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/kinetic-mst/kmst/internal/lab/fleet"
	"github.com/kinetic-mst/kmst/internal/lab/powercut"
	"github.com/kinetic-mst/kmst/internal/remote/client"
)

// Patterns for what a node syncs, on a disk that holds its data directory as "data".
const (
	anySync          = "anything"
	logSync          = "data/raft.db"
	snapshotFileSync = "data/snapshots/*/*"
	snapshotsSync    = "data/snapshots" // a finished snapshot has been renamed
	tableSync        = "data/store/*.sst"
	manifestSync     = "data/store/MANIFEST-*"
)

// outage says when the power goes, and what the disks keep. It has either syncs or answers.
type outage struct {
	// syncs are patterns for syncs that the node makes in this order, with any others between.
	// The power goes just before the last takes effect, or with after, just after.
	syncs []string
	after bool
	node  int
	// early counts syncs from the node's start, rather than from the end of the ledger's check.
	early bool
	// lagging starts the node only once the others have cut their logs short, so that it is sent a snapshot.
	lagging bool
	// answers cuts the power as soon as so many calls have been answered.
	answers int

	// keepSome lets a random part of what was not synced survive.
	keepSome bool
	// lying makes the disks ignore the syncs of the log.
	lying bool
}

func (o outage) String() string {
	moment := fmt.Sprintf("after %d answers", o.answers)
	if len(o.syncs) > 0 {
		moment = fmt.Sprintf("at match %d of %v on node%d", len(o.syncs), slices.Compact(slices.Clone(o.syncs)), o.node+1)
	}
	return fmt.Sprintf("%s (after=%v early=%v lagging=%v keepSome=%v)", moment, o.after, o.early, o.lagging, o.keepSome)
}

// trigger follows the syncs of all nodes until an outage is due. It matches none before it is armed.
type trigger struct {
	outage

	mu        sync.Mutex
	armed     bool
	matched   int    // of the outage's syncs
	snapshots []int  // that each node has finished
	last      string // the path of the latest sync that matched
}

func (tr *trigger) decide(s powercut.Sync) powercut.Action {
	tr.mu.Lock()
	defer tr.mu.Unlock()
	if s.Path == snapshotsSync {
		tr.snapshots[s.Disk]++
	}
	if tr.lying && s.Path == logSync {
		return powercut.Ignore
	}
	if !tr.armed || s.Disk != tr.node || len(tr.syncs) == 0 {
		return powercut.Complete
	}
	pattern := tr.syncs[tr.matched]
	if matches, _ := path.Match(pattern, s.Path); matches || pattern == anySync { // the patterns are well formed
		tr.matched++
		tr.last = s.Path
	}
	switch {
	case tr.matched < len(tr.syncs):
		return powercut.Complete
	case tr.after:
		return powercut.CutAfter
	}
	return powercut.CutBefore
}

func (tr *trigger) arm() {
	tr.mu.Lock()
	defer tr.mu.Unlock()
	tr.armed = true
}

// othersAreAhead reports whether every other node has taken two snapshots. The first may
// leave the lagging node's place in the log, and the second does not.
func (tr *trigger) othersAreAhead() bool {
	tr.mu.Lock()
	defer tr.mu.Unlock()
	others := slices.Delete(slices.Clone(tr.snapshots), tr.node, tr.node+1)
	return slices.Min(others) >= 2
}

// site is a deployment whose nodes lose their power together, and the ledger of its one
// client. Between calls of its methods no node runs, and all that is on the disks is durable.
type site struct {
	// The fleet gives the nodes their addresses and logs, and never starts them.
	deployment
	t      *testing.T
	flags  []string
	disks  []string
	chance *rand.Rand
	ledger *ledger
}

func newSite(t *testing.T, nodes int, seed uint64, snapshotAfter string) *site {
	t.Helper()
	if err := powercut.Available(); err != nil {
		t.Skipf("cannot cut the power here: %v", err)
	}
	s := &site{deployment: deploy(t, fleet.Config{}), t: t, chance: rand.New(rand.NewPCG(seed, 0)), ledger: newLedger(seed)}
	for range nodes {
		disk := s.add(t).Data
		must(t, os.Mkdir(disk, 0o700))
		s.disks = append(s.disks, disk)
	}
	s.flags = []string{"--snapshot-after", snapshotAfter, "--log-level", "debug"}
	if nodes > 1 {
		s.flags = append(s.flags, "--join", strings.Join(s.Addresses(), ","), "--expect", strconv.Itoa(nodes))
	}
	return s
}

// suffer starts the nodes, checks the ledger, and works until the outage.
func (s *site) suffer(o outage) error {
	tr := &trigger{outage: o, armed: o.early, snapshots: make([]int, len(s.Nodes))}
	err := s.powered(tr, func(ctx context.Context, circuit *powercut.Circuit, c *client.Client) error {
		if err := s.ledger.check(ctx, c); err != nil {
			return err
		}
		tr.arm()
		absent := o.lagging
		for answers := 0; len(o.syncs) > 0 || answers < o.answers; answers++ {
			if err := s.ledger.step(ctx, c); err != nil {
				return err
			}
			if absent && tr.othersAreAhead() {
				absent = false
				if err := s.start(circuit, o.node); err != nil {
					return err
				}
			}
		}
		return nil
	})
	s.t.Logf("%d calls answered so far; the power went %v; the last sync that matched was of %q", s.ledger.answered, o, tr.last)
	return err
}

// recovers checks that every node starts, that the ledger is right, and that a write is taken.
func (s *site) recovers() error {
	tr := &trigger{snapshots: make([]int, len(s.Nodes))}
	return s.powered(tr, func(ctx context.Context, _ *powercut.Circuit, c *client.Client) error {
		for _, n := range s.Nodes {
			for !healthy(ctx, n) && ctx.Err() == nil {
				time.Sleep(10 * time.Millisecond)
			}
		}
		if err := s.ledger.check(ctx, c); err != nil {
			return err
		}
		return s.ledger.load(ctx, c)
	})
}

func healthy(ctx context.Context, n *fleet.Node) bool {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, "http://"+n.Address+"/healthz", nil)
	if err != nil {
		return false
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return false
	}
	defer response.Body.Close()
	return response.StatusCode == http.StatusOK
}

// powered starts the nodes and does some work, whose context ends at the cut. If the work
// ends first, the power goes then. The disks are left with what has survived.
func (s *site) powered(tr *trigger, work func(context.Context, *powercut.Circuit, *client.Client) error) error {
	c, err := client.New(s.Addresses(), nil, hung)
	must(s.t, err)
	defer c.Close()
	circuit, err := powercut.On(s.disks, tr.decide)
	must(s.t, err)
	ctx, cancel := context.WithCancel(bounded(s.t))
	go func() {
		<-circuit.Off()
		cancel()
	}()

	for i := range s.Nodes {
		if !tr.lagging || i != tr.node {
			err = errors.Join(err, s.start(circuit, i))
		}
	}
	if err == nil {
		err = work(ctx, circuit, c)
	}
	// A call may fail of the cut a moment before the context ends, so the circuit is asked.
	select {
	case <-circuit.Off():
		if !errors.Is(err, errNotAsAnswered) {
			err = nil
		}
	default:
	}
	var chance *rand.Rand
	if tr.keepSome {
		chance = rand.New(rand.NewPCG(s.chance.Uint64(), 0))
	}
	return errors.Join(err, circuit.Rebuild(chance))
}

func (s *site) start(circuit *powercut.Circuit, node int) error {
	n := s.Nodes[node]
	log, err := os.OpenFile(n.LogFile, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	if err != nil {
		return err
	}
	defer log.Close()
	fmt.Fprintln(log, "--- the power is on")
	command := program.Command(append([]string{"node", "--data", filepath.Join(s.disks[node], "data"), "--listen", n.Address}, s.flags...)...)
	command.Stdout, command.Stderr = log, log
	return circuit.Start(command)
}
