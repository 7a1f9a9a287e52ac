package e2e

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

// A seed fixes the outages and the scenarios. How far the work gets before each cut depends on timing.
var (
	powerSeed  = flag.Uint64("power.seed", 1, "the first seed of the tests of loss of power")
	powerSeeds = flag.Uint64("power.seeds", 1, "how many seeds each test of loss of power runs")
)

// With this, a snapshot is taken whenever a node looks whether one is due.
const oftenSnapshot = "1KiB"

// A node has founded its deployment within this many syncs of its first start.
const startSyncs = 40

func eachPowerSeed(t *testing.T, test func(t *testing.T, seed uint64)) {
	t.Parallel()
	for seed := *powerSeed; seed < *powerSeed+*powerSeeds; seed++ {
		t.Run(fmt.Sprint("seed=", seed), func(t *testing.T) {
			t.Parallel()
			test(t, seed)
		})
	}
}

func repeated(pattern string, times int) []string { return slices.Repeat([]string{pattern}, times) }

// duringStart, and the functions like it, choose a moment in one of a node's activities.
func duringStart(r *rand.Rand) outage {
	return outage{early: true, syncs: repeated(anySync, 1+r.IntN(startSyncs))}
}

func duringCommit(r *rand.Rand) outage { return outage{syncs: repeated(logSync, 1+r.IntN(100))} }

func afterAnswer(r *rand.Rand) outage { return outage{answers: 1 + r.IntN(50)} }

func duringFlush(r *rand.Rand) outage {
	return outage{syncs: []string{tableSync, manifestSync, tableSync, manifestSync}[:1+r.IntN(4)]}
}

func duringSnapshot(r *rand.Rand) outage {
	return outage{syncs: append(repeated(snapshotFileSync, 3), snapshotsSync)[:1+r.IntN(4)]}
}

// duringCompaction is while the log is cut short, which follows a snapshot at once.
func duringCompaction(r *rand.Rand) outage {
	return outage{syncs: append([]string{snapshotsSync}, repeated(logSync, 1+r.IntN(8))...)}
}

// duringInstallation is while a follower receives a snapshot, or soon after.
func duringInstallation(r *rand.Rand) outage {
	o := []func(*rand.Rand) outage{duringSnapshot, duringCompaction}[r.IntN(2)](r)
	o.lagging = true
	return o
}

// withOneAbsent is after an answer for which both of the other nodes were needed.
func withOneAbsent(*rand.Rand) outage { return outage{answers: 1, lagging: true} }

// survives puts a site through an outage in each activity, and leaves the rest to chance.
func (s *site) survives(activities ...func(*rand.Rand) outage) {
	s.t.Helper()
	first := s.chance.IntN(len(s.Nodes))
	for i, during := range activities {
		o := during(s.chance)
		// The nodes take turns, so that one which has lagged is needed for the next majority.
		o.node = (first + i) % len(s.Nodes)
		o.after, o.keepSome = s.chance.IntN(2) == 0, s.chance.IntN(2) == 0
		must(s.t, s.suffer(o))
	}
	must(s.t, s.recovers())
}

func TestOneNodeSurvivesLossOfPower(t *testing.T) {
	eachPowerSeed(t, func(t *testing.T, seed uint64) {
		s := newSite(t, 1, seed, oftenSnapshot)
		activities := []func(*rand.Rand) outage{duringStart, duringCommit, afterAnswer, duringFlush, duringSnapshot, duringCompaction}
		if !testing.Short() {
			activities = slices.Repeat(activities, 2)
		}
		s.chance.Shuffle(len(activities), func(i, j int) { activities[i], activities[j] = activities[j], activities[i] })
		s.survives(slices.Insert(activities, 0, duringStart)...)
	})
}

func TestThreeNodesSurviveLossOfPower(t *testing.T) {
	long(t)
	eachPowerSeed(t, func(t *testing.T, seed uint64) {
		s := newSite(t, 3, seed, oftenSnapshot)
		others := []func(*rand.Rand) outage{duringCommit, afterAnswer, duringFlush, duringSnapshot, duringCompaction}
		// All three must meet to found the deployment, so none can lag before that.
		s.survives(duringStart, others[s.chance.IntN(len(others))], duringInstallation, duringInstallation, withOneAbsent)
	})
}

// The power goes at each sync in turn, until the first start gets as far as an answer.
func TestAFirstStartSurvivesLossOfPower(t *testing.T) {
	long(t)
	eachPowerSeed(t, func(t *testing.T, seed uint64) {
		for syncs, answered := 1, false; !answered; syncs++ {
			t.Run(fmt.Sprint("sync=", syncs), func(t *testing.T) {
				answered = true // so that a skip or an early failure ends the loop
				s := newSite(t, 1, seed<<16+uint64(syncs), oftenSnapshot)
				must(t, s.suffer(outage{early: true, syncs: repeated(anySync, syncs), keepSome: true}))
				answered = s.ledger.answered > 0
				must(t, s.recovers())
			})
		}
	})
}

// No later start has had the chance to sync what the first one left unsynced.
func TestAFirstSnapshotSurvivesLossOfPower(t *testing.T) {
	t.Parallel()
	s := newSite(t, 1, 1, oftenSnapshot)
	// By the second snapshot, the log that the first replaces is gone.
	must(t, s.suffer(outage{syncs: repeated(snapshotsSync, 2)}))
	must(t, s.recovers())
}
