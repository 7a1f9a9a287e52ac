package actors

import (
	"flag"
	"fmt"
	"hash/fnv"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/asynkron/protoactor-go/actor"
	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/messages"
)

const usualSeeds, shortSeeds = 400, 40

var (
	firstSeed = flag.Uint64("seed", 0, "the first seed of the simulation")
	seeds     = flag.Uint64("seeds", 0, fmt.Sprintf("how many seeds the simulation tries (default %d, or %d with -short)", usualSeeds, shortSeeds))
	tracing   = flag.Bool("messages", false, "log every message of the simulation")
)

func TestSimulation(t *testing.T) {
	count := *seeds
	if count == 0 && testing.Short() {
		count = shortSeeds
	} else if count == 0 {
		count = usualSeeds
	}
	var mu sync.Mutex
	ran, seen := 0, map[string]int{}
	t.Run("seed", func(t *testing.T) {
		for i := range count {
			t.Run(fmt.Sprint(*firstSeed+i), func(t *testing.T) {
				t.Parallel()
				x := newTrial(t, *firstSeed+i)
				if *tracing {
					x.trace = func(to *actor.PID, m any) {
						fmt.Fprintf(t.Output(), "%v %s/%s %T %v\n", x.now, to.Address, to.Id, m, m)
					}
				}
				check(t, x.run(t.Context()))
				mu.Lock()
				defer mu.Unlock()
				ran++
				for what := range x.seen {
					seen[what]++
				}
			})
		}
	})
	t.Logf("of %d seeds, so many saw each thing: %v", ran, seen)
	for _, what := range expected(ran) {
		if seen[what] == 0 {
			t.Errorf("none of %d seeds saw %q", ran, what)
		}
	}
}

// expected is what so many seeds must have seen between them, lest they pass idly.
func expected(seeds int) (things []string) {
	if seeds >= shortSeeds {
		things = append(things, "join", "drain", "rebuilt", "stale round", "survived "+string(duplicate), mendedAtRest, finiteEras)
	}
	if seeds >= usualSeeds {
		things = append(things, defences...)
		things = append(things, eraSights...)
		things = append(things, mendedOnRequest, mendedUnsaved)
		for _, m := range moments {
			things = append(things, mendedLoss(m))
		}
		for _, f := range faults {
			things = append(things, string(f))
			if !slices.Contains(fatalFaults, f) {
				things = append(things, "survived "+string(f))
			}
		}
	}
	return things
}

// digest sums up a run: each message that an actor got, and when.
func digest(t *testing.T, seed uint64) uint64 {
	t.Helper()
	x, sum := newTrial(t, seed), fnv.New64a()
	x.trace = func(to *actor.PID, message any) {
		fmt.Fprintf(sum, "%d %s %s %T", x.now, to.Address, to.Id, message)
		if m, ok := message.(proto.Message); ok {
			encoded, _ := proto.MarshalOptions{Deterministic: true}.Marshal(m) // those that travel are checked
			sum.Write(encoded)
		}
	}
	check(t, x.run(t.Context()))
	return sum.Sum64()
}

func TestOneSeedIsOneRun(t *testing.T) {
	t.Parallel()
	count := uint64(16)
	if testing.Short() {
		count = 4
	}
	var digests []uint64
	for i := range count {
		seed := *firstSeed + i
		first, second := digest(t, seed), digest(t, seed)
		if first != second {
			t.Errorf("seed %d gives the runs %x and %x", seed, first, second)
		}
		if slices.Contains(digests, first) {
			t.Errorf("seed %d gives the run of an earlier one", seed)
		}
		digests = append(digests, first)
	}
}

// Each bug is planted by altering messages just before an actor gets them.
func TestSimulationCatchesPlantedBugs(t *testing.T) {
	t.Parallel()
	for _, bug := range []struct {
		name, symptom string
		plant         func(x *trial, message any)
	}{
		{"a repeated delivery counts", "a cluster failed", func(x *trial, message any) {
			if m, ok := message.(*messages.Delivery); ok {
				m.Number = x.queued
			}
		}},
		{"a load is misread", "differs", func(_ *trial, message any) {
			if m, ok := message.(*messages.Request); ok {
				clear(m.GetSpan().GetW())
				clear(m.GetFill().GetW())
			}
		}},
		{"a lost round goes unnoticed", "never answered", func(_ *trial, message any) {
			switch m := message.(type) {
			case *messages.Round:
				if m.Number == 5 && m.Routing != nil {
					m.Routing.Epoch = 0
				}
			case *messages.Ping:
				m.Round = 0
			}
		}},
		{"a refill lacks an edge", "a cluster failed", func(_ *trial, message any) {
			if m, ok := message.(*messages.Request); ok && columns.Len(m.GetRefill()) > 1 {
				columns.Resize(m.GetRefill(), columns.Len(m.GetRefill())-1)
			}
		}},
		{"a loss costs a cluster too many", "were rebuilt", func(_ *trial, message any) {
			if m, ok := message.(*messages.Replies); ok && m.HostLost {
				m.Lost = append(m.Lost, 0)
			}
		}},
		{"a leap leaves the forest as it was", "differs in", func(_ *trial, message any) {
			if m, ok := message.(*messages.Request); ok && m.GetLeap() != nil {
				m.GetLeap().Exchanged = nil
			}
		}},
		{"a delivery goes astray", "lost a host with no fault to excuse it", func(_ *trial, message any) {
			if m, ok := message.(*messages.Delivery); ok {
				m.Slot = 0
			}
		}},
	} {
		t.Run(bug.name, func(t *testing.T) {
			for seed := range uint64(shortSeeds) {
				x := newTrial(t, seed)
				x.trace = func(_ *actor.PID, message any) { bug.plant(x, message) }
				if err := x.run(t.Context()); err != nil && strings.Contains(err.Error(), bug.symptom) {
					fails(t, err, fmt.Sprintf("-run 'TestSimulation$' -seed %d -seeds 1", seed))
					return
				}
			}
			t.Errorf("no seed fails with %q", bug.symptom)
		})
	}
}
