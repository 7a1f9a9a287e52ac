package chaos

import (
	"math/rand/v2"
	"slices"
	"time"
)

// Faults come in bursts, in which they mostly overlap. Without the calm after each, a
// small deployment would seldom have a majority, and there would be few answers to check.
const (
	firstCalm, calm         = time.Second, 4 * time.Second
	leastBurst, mostBurst   = 2, 3
	leastGap, mostGap       = 300 * time.Millisecond, 2500 * time.Millisecond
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
	at, length time.Duration
	seed       uint64
}

// plan deals the kinds like cards, so that each comes once before any comes again.
func plan(seed uint64, duration time.Duration, chosen []string) (faults []planned) {
	random := rand.New(rand.NewPCG(seed, 1<<32))
	between := func(least, most time.Duration) time.Duration {
		return least + time.Duration(random.Int64N(int64(most-least)))
	}
	var deck []kind
	for at, over, burst := firstCalm, firstCalm, mostBurst; at < duration; {
		if len(deck) == 0 {
			deck = slices.DeleteFunc(slices.Clone(kinds), func(k kind) bool { return len(chosen) > 0 && !slices.Contains(chosen, k.name) })
			random.Shuffle(len(deck), func(i, j int) { deck[i], deck[j] = deck[j], deck[i] })
		}
		faults, deck = append(faults, planned{deck[0], at, min(between(leastLength, mostLength), duration-at), random.Uint64()}), deck[1:]
		over = max(over, at+faults[len(faults)-1].length)
		if at, burst = at+between(leastGap, mostGap), burst-1; burst == 0 {
			at, burst = over+calm, leastBurst+random.IntN(mostBurst-leastBurst+1)
		}
	}
	return faults
}
