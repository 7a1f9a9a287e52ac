package coordinator

import (
	"slices"
	"sync/atomic"
	"testing"

	"github.com/kinetic-mst/kmst/messages"
)

// leapTo gives the coordinator the net change up to a time, as brute force finds it.
func (r *randomRun) leapTo(t float64) {
	before, after := r.graph.forestAt(r.now), r.graph.forestAt(t)
	exchanged := slices.DeleteFunc(slices.Concat(before, after), func(id uint64) bool {
		return slices.Contains(before, id) && slices.Contains(after, id)
	})
	r.Shuffle(len(exchanged), func(i, j int) { exchanged[i], exchanged[j] = exchanged[j], exchanged[i] })
	response := r.handle(&messages.Request{Kind: &messages.Request_Leap{Leap: &messages.Leap{Until: t, Exchanged: r.graph.list(exchanged)}}})
	if response.Now != t {
		r.t.Fatalf("a leap to %v ends at %v", t, response.Now)
	}
	clear(r.linked)
	for _, id := range after {
		r.linked[id] = true
	}
}

// A leap may end within the horizon or beyond it, and may follow another that the clusters have not heard of.
func TestRequestsAfterALeapAgreeWithBruteForce(t *testing.T) {
	eachRandomRun(t, 24, func(r *randomRun) {
		if r.IntN(3) == 0 {
			r.loseHosts(25)
		}
		for range 16 {
			r.leapTo(r.now + []float64{0, 0.125, 1}[r.IntN(3)]*r.Float64())
			for range r.IntN(3) {
				r.anyRequest()
			}
		}
		r.checkClusters()
		listed := r.handle(&messages.Request{Kind: &messages.Request_List{List: new(messages.List)}})
		if want := r.graph.forestAt(r.now); !slices.Equal(listed.Edges.Id, want) {
			r.t.Errorf("the forest is %v, want %v", listed.Edges.Id, want)
		}
	})
}

// forecastTo reports whether a forecast has failures. It may only if some edge fails by then, and its times must lie on the way.
func (r *randomRun) forecastTo(until float64) bool {
	now, first := r.now, never
	for _, t := range r.graph.failureTimes(now) {
		first = min(first, t)
	}
	f := r.handle(&messages.Request{Kind: &messages.Request_Forecast{Forecast: &messages.Forecast{Until: until, LeastFailures: 1}}})
	if f.Now != now || f.Failures > 0 && (first > until || first == never) {
		r.t.Fatalf("the first failure is at %v, but a forecast from %v to %v has %d, and leaves the clock at %v", first, now, until, f.Failures, f.Now)
	}
	if len(f.Times) > 0 && (!slices.IsSorted(f.Times) || f.Times[0] <= now || slices.Max(f.Times) > until) {
		r.t.Fatalf("a forecast from %v to %v has the times %v", now, until, f.Times)
	}
	return f.Failures > 0
}

func TestForecastChangesNoAnswer(t *testing.T) {
	var foretold atomic.Bool
	t.Run("runs", func(t *testing.T) {
		eachRandomRun(t, 24, func(r *randomRun) {
			r.settings.Batch = 0 // With a fixed batch there is no forecast.
			if r.IntN(3) == 0 {
				r.loseHosts(25)
			}
			for range 12 {
				if r.forecastTo(r.now + []float64{0, 0.25, 8, never}[r.IntN(4)]) {
					foretold.Store(true)
				}
				r.anyRequest()
			}
		})
	})
	if !foretold.Load() {
		t.Error("no forecast had failures")
	}
}
