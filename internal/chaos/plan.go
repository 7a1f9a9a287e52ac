package chaos

import (
	"iter"
	"math/rand/v2"
	"slices"
	"time"
)

// Faults come in bursts, in which they mostly overlap. Without the calm after each, a
// small deployment would seldom have a majority, and there would be few answers to check.
const (
	calm                    = 2 * time.Second
	leastBurst, mostBurst   = 2, 4
	leastGap, mostGap       = 200 * time.Millisecond, 2 * time.Second
	leastLength, mostLength = time.Second, 6 * time.Second
)

type kind struct {
	name   string
	inject func(*fault)
}

var kinds = []kind{
	{"kill-leader", (*fault).killLeader},
	{"kill-worker", (*fault).killWorker},
	{"kill-majority", (*fault).killMajority},
	{"kill-all", (*fault).killAll},
	{"freeze", (*fault).freeze},
	{"wipe", (*fault).wipe},
	{"drain", (*fault).drain},
	{"join", (*fault).join},
	{"kill-moving", (*fault).killMoving},
	{"kill-loading", (*fault).killLoading},
	{"kill-snapshotting", (*fault).killSnapshotting},
	{"partition", (*fault).partition},
	{"one-way", (*fault).oneWay},
	{"cut-link", (*fault).cutLink},
	{"delay", (*fault).delay},
}

// Kinds lists the names of the faults.
func Kinds() (list []string) {
	for _, k := range kinds {
		list = append(list, k.name)
	}
	return list
}

// planned is a fault as the seed fixes it. Which node it hits depends on their roles at the time.
type planned struct {
	kind
	// after is the time since the fault before it in its burst.
	after, length time.Duration
	seed          uint64
}

// plan yields bursts without end. It deals the kinds like cards, so that each comes once before any comes again.
func plan(seed uint64, chosen []string) iter.Seq[[]planned] {
	return func(yield func([]planned) bool) {
		random := rand.New(rand.NewPCG(seed, 1<<32))
		between := func(least, most time.Duration) time.Duration {
			return least + time.Duration(random.Int64N(int64(most-least)))
		}
		var deck []kind
		for more := true; more; {
			burst := make([]planned, leastBurst+random.IntN(mostBurst-leastBurst+1))
			for i := range burst {
				if len(deck) == 0 {
					deck = slices.DeleteFunc(slices.Clone(kinds), func(k kind) bool { return len(chosen) > 0 && !slices.Contains(chosen, k.name) })
					random.Shuffle(len(deck), func(i, j int) { deck[i], deck[j] = deck[j], deck[i] })
				}
				burst[i], deck = planned{deck[0], between(leastGap, mostGap), between(leastLength, mostLength), random.Uint64()}, deck[1:]
			}
			more = yield(burst)
		}
	}
}
