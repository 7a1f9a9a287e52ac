package chaos

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"time"
)

// A fault waits this long for what it needs, such as a leader, and is then skipped.
const faultPatience = 6 * time.Second

// fault is a planned fault that is under way. Each kind of fault is one of its methods, which
// returns once the fault has been lifted. The package's comment says how to add one.
type fault struct {
	*run
	planned
	ctx     context.Context
	random  *rand.Rand
	outcome Fault
}

// Fault is what became of a planned fault.
type Fault struct {
	Kind string
	// What says what was done. It is empty if the fault was skipped.
	What         string
	Begun, Ended time.Duration
	// Stall is the longest gap between answered updates that overlaps the fault.
	Stall time.Duration
	// Recovery is the time from its end until an update was next answered.
	Recovery time.Duration
	// Overlaid says that another fault had a part in those times.
	Overlaid bool
	// Missed says that the fault aimed at a moment, such as a snapshot's transfer, and did not hit it.
	Missed bool
}

// injectBursts starts faults until the duration is over, and returns when all have been lifted.
func (r *run) injectBursts(ctx context.Context) (faults []Fault) {
	var noting sync.Mutex
	for burst := range planBursts(r.Seed, r.Faults) {
		var lifting sync.WaitGroup
		for _, p := range burst {
			if sleep(ctx, p.after) && r.now() < r.Duration {
				lifting.Go(func() {
					f := r.inject(ctx, p)
					noting.Lock()
					defer noting.Unlock()
					faults = append(faults, f)
				})
			}
		}
		lifting.Wait()
		// The calm starts once the deployment answers again.
		for lifted := r.now(); !r.updatedSince(lifted) && r.now() < r.Duration && sleep(ctx, pollEvery); {
			continue
		}
		if r.now()+calm >= r.Duration || !sleep(ctx, calm) {
			break
		}
	}
	slices.SortFunc(faults, func(a, b Fault) int { return cmp.Compare(a.Begun, b.Begun) })
	return faults
}

func (r *run) inject(ctx context.Context, p planned) Fault {
	f := &fault{run: r, planned: p, ctx: ctx, random: rand.New(rand.NewPCG(p.seed, 0)), outcome: Fault{Kind: p.name}}
	p.inject(f)
	f.outcome.Ended = r.now()
	if f.outcome.What == "" {
		f.outcome.Begun = f.outcome.Ended
		r.tell("%s is skipped: the deployment is in no state for it", p.name)
	} else {
		r.tell("%s is over", p.name)
	}
	return f.outcome
}

// begin puts the fault in the timeline, once it is in force. A fault that never calls it counts as skipped.
func (f *fault) begin(format string, args ...any) {
	what := fmt.Sprintf(format, args...)
	f.tell("%s: %s", f.name, what)
	if f.outcome.What == "" {
		f.outcome.Begun, f.outcome.What = f.now(), what
	} else {
		f.outcome.What += "; " + what
	}
}

// aimed notes whether the fault hit a moment, and returns the timeline's words for that.
func (f *fault) aimed(hit bool, moment string) string {
	if hit {
		return moment
	}
	f.outcome.Missed = true
	return "but not " + moment
}

// last waits for the fault's length, during which the given nodes must answer nothing.
func (f *fault) last(minority ...*member) {
	s := silence{from: f.now()}
	sleep(f.ctx, f.length)
	for _, m := range minority {
		s.nodes = append(s.nodes, m.Address)
	}
	s.until = f.now()
	if s.nodes != nil {
		f.noteSilence(s)
	}
}

// take waits for a view in which pick names some nodes, none of which another fault has. They are this
// fault's until it gives them back, by restart or release. The view is nil if the wait was in vain.
func (f *fault) take(pick func(*view) []*member) (taken []*member, v *view) {
	v, _ = f.freshView(f.ctx, faultPatience, func(v *view) bool {
		taken = pick(v)
		for i, m := range taken {
			won := m.taken.CompareAndSwap(false, true)
			if !won {
				release(taken[:i])
				taken = nil
				break
			}
		}
		return len(taken) > 0
	})
	return taken, v
}

// release gives back nodes that a fault has taken.
func release(members []*member) {
	for _, m := range members {
		m.taken.Store(false)
	}
}

// free lists, in a random order, the nodes that no fault has taken, other than the given ones.
func (f *fault) free(but ...*member) []*member {
	list := slices.DeleteFunc(slices.Clone(f.members), func(m *member) bool { return m.taken.Load() || slices.Contains(but, m) })
	f.random.Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
	return list
}

func first(list []*member, n int) []*member { return list[:min(n, len(list))] }

func leader(v *view) []*member { return []*member{v.leader} }

// anyNode picks the leader half of the time, since its faults are the hardest.
func (f *fault) anyNode() func(*view) []*member {
	if f.random.IntN(2) == 0 {
		return leader
	}
	return func(*view) []*member { return first(f.free(), 1) }
}

func (v *view) describe(m *member) string {
	switch {
	case m == v.leader:
		return m.name + " (leader)"
	case slices.Contains(v.voters, m):
		return m.name + " (voter)"
	}
	return m.name + " (worker)"
}

// must notes the failure of a node to stop or start as it was told.
func (f *fault) must(err error) {
	if err != nil && f.ctx.Err() == nil {
		f.violate(err)
	}
}
