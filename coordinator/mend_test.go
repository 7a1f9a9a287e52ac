package coordinator

import (
	"maps"
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/messages"
)

func (d *driver) mend() {
	d.handle(&messages.Request{Kind: &messages.Request_Mend{Mend: new(messages.Mend)}})
}

// someHostsClusters draws those of one host among a few. It may have none.
func (r *randomRun) someHostsClusters() []int32 {
	hosts := 1 + r.IntN(6)
	return slices.DeleteFunc(slices.Sorted(maps.Keys(r.host.placed)), func(int32) bool { return r.IntN(hosts) > 0 })
}

// loseHosts loses one in about so many rounds, and often another soon after it.
func (r *randomRun) loseHosts(every int) {
	last := uint64(0)
	r.host.lose = func(round *messages.Round) ([]int32, bool) {
		chances := every
		if round.Number <= last+4 {
			chances = 8
		}
		if r.IntN(chances) > 0 {
			return nil, false
		}
		last = round.Number
		return r.someHostsClusters(), true
	}
}

// loseAtRest returns the clusters of a host whose loss the next round will find.
func (r *randomRun) loseAtRest() []int32 {
	lost, next := r.someHostsClusters(), r.forest.published.rounds.sent+1
	r.host.lose = func(round *messages.Round) ([]int32, bool) {
		if round.Number != next {
			return nil, false
		}
		return lost, true
	}
	return lost
}

// checkClusters mends the clusters, and audits them.
func (r *randomRun) checkClusters() {
	r.host.lose = nil
	r.mend()
	r.closeWindow()
	r.forest.publish()
	r.forest.audit()
}

func TestLossesAtAnyRoundChangeNoAnswer(t *testing.T) {
	eachUnloadedRun(t, 40, func(r *randomRun, edges []exact.Edge) {
		r.settings.LoadChunk = 16 * r.Int32N(2) // Subtrees then go out in several rounds.
		r.loseHosts(25)
		r.load(edges)
		for i := 0; i < 20 || r.stats.MendedClusters == 0 && i < 200; i++ {
			r.anyRequest()
			if r.IntN(8) == 0 {
				r.mend()
			}
		}
		r.checkClusters()
		if r.stats.MendedClusters == 0 {
			r.t.Error("no cluster was rebuilt")
		}
	})
}

// The other clusters may have to give up the ends that an open window has taken from them.
func TestLossAtRestCostsJustItsClusters(t *testing.T) {
	eachRandomRun(t, 12, func(r *randomRun) {
		r.anyRequest()
		r.mend()
		lost := r.loseAtRest()
		var built []int32
		r.host.observe = func(round *messages.Round, _ []*messages.Reply) {
			for _, order := range round.Orders {
				if order.GetBuild() != nil {
					built = append(built, order.Cluster)
				} else if order.GetAudit() == nil && !slices.Contains(lost, order.Cluster) && order.GetEdit().GetRemove() == nil {
					r.t.Errorf("cluster %d was not lost, and is sent %v", order.Cluster, order)
				}
			}
		}
		r.mend()
		if !slices.Equal(built, lost) || r.stats.MendedClusters != int64(len(lost)) {
			r.t.Errorf("%v were lost, %v were built, and the stats count %d", lost, built, r.stats.MendedClusters)
		}
		r.host.observe = nil
		r.checkClusters()
		r.next()
	})
}

// The commit of a moving window waits. Its edits then go to no cluster, and the mending must make up for them.
func TestLossBeforeACommitIsPublished(t *testing.T) {
	eachRandomRun(t, 24, func(r *randomRun) {
		for range 8 {
			r.run(r.updates(4, 0.0625))
			r.loseAtRest()
			r.mend()
			r.checkClusters()
		}
	})
}
