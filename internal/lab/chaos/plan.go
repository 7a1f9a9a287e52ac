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

// A staged freeze or cut lasts at least a time between these, so that some outlast the nodes' time-outs.
const leastStagedLength, mostStagedLength = 2 * time.Second, 12 * time.Second

// kind is a fault by the name that --faults knows it by, with the method that injects and lifts it.
type kind struct {
	name   string
	inject func(*fault)
}

// burstKinds may overlap each other. Their order is part of what a seed means.
var burstKinds = []kind{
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

// snapshotKinds aim at a voter that is catching up, and need the heavy graphs.
var snapshotKinds = []kind{
	{"narrow-transfer", (*fault).narrowTransfer},
	{"freeze-sender", (*fault).freezeSender},
	{"kill-pending", (*fault).killPending},
	{"narrow-link", (*fault).narrowLink},
	{"freeze-receiver", (*fault).freezeReceiver},
	{"cut-transfer", (*fault).cutTransfer},
}

// sweepKinds aim at a node's part in a sweep.
var sweepKinds = []kind{
	{"kill-owner", (*fault).killOwner},
	{"kill-solver", (*fault).killSolver},
	{"kill-host", (*fault).killHost},
	{"freeze-owner", (*fault).freezeOwner},
	{"kill-committer", (*fault).killCommitter},
	{"freeze-solver", (*fault).freezeSolver},
	{"drain-owner", (*fault).drainOwner},
}

// stagedKinds each need some steps to bring about one moment, and so come alone.
// The two tables alternate, so that even a short run has some of both.
var stagedKinds = alternate(sweepKinds, snapshotKinds)

func alternate(a, b []kind) (all []kind) {
	for i := range max(len(a), len(b)) {
		for _, table := range [][]kind{a, b} {
			if i < len(table) {
				all = append(all, table[i])
			}
		}
	}
	return all
}

// Kinds lists the names of the faults.
func Kinds() (list []string) {
	for _, k := range slices.Concat(burstKinds, stagedKinds) {
		list = append(list, k.name)
	}
	return list
}

// among returns the kinds that have been chosen by name. If none has been, it returns all.
func among(kinds []kind, chosen []string) []kind {
	return slices.DeleteFunc(slices.Clone(kinds), func(k kind) bool { return len(chosen) > 0 && !slices.Contains(chosen, k.name) })
}

// planned is a fault as the seed fixes it. Which node it hits depends on their roles at the time.
type planned struct {
	kind
	// after is the time since the fault before it in its burst.
	after, length time.Duration
	seed          uint64
}

func between(random *rand.Rand, least, most time.Duration) time.Duration {
	return least + time.Duration(random.Int64N(int64(most-least)))
}

// planBursts yields bursts without end, or none if no such kind is chosen. It deals the
// kinds like cards, so that each comes once before any comes again.
func planBursts(seed uint64, chosen []string) iter.Seq[[]planned] {
	return func(yield func([]planned) bool) {
		random, kinds := rand.New(rand.NewPCG(seed, 1<<32)), among(burstKinds, chosen)
		var deck []kind
		for more := len(kinds) > 0; more; {
			burst := make([]planned, leastBurst+random.IntN(mostBurst-leastBurst+1))
			for i := range burst {
				if len(deck) == 0 {
					deck = slices.Clone(kinds)
					random.Shuffle(len(deck), func(i, j int) { deck[i], deck[j] = deck[j], deck[i] })
				}
				burst[i] = planned{deck[0], between(random, leastGap, mostGap), between(random, leastLength, mostLength), random.Uint64()}
				deck = deck[1:]
			}
			more = yield(burst)
		}
	}
}

// planStaged yields staged faults without end, or none if no such kind is chosen. Only a
// few fit in a run. So the kinds take turns from a start that the seed gives, and
// consecutive seeds reach them all equally often.
func planStaged(seed uint64, chosen []string) iter.Seq[planned] {
	return func(yield func(planned) bool) {
		random, kinds := rand.New(rand.NewPCG(seed, 1<<33)), among(stagedKinds, chosen)
		for turn, more := seed, len(kinds) > 0; more; turn++ {
			next := kinds[turn%uint64(len(kinds))]
			more = yield(planned{kind: next, length: between(random, leastStagedLength, mostStagedLength), seed: random.Uint64()})
		}
	}
}
