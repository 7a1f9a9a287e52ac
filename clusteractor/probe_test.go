package clusteractor

import (
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/messages"
)

func (w *world) probe(order *messages.Probe, t float64) *messages.Failures {
	scene := w.scene()
	scene.Until = t
	return w.do(&messages.Order{Kind: &messages.Order_Probe{Probe: order}}, scene).Reply.GetFailures()
}

// drawThresholds gives some other clusters a line that is lighter now than every end that
// leads there. It returns the lines, and the ends that they pass.
func (w *world) drawThresholds() (thresholds *messages.Edges, failures []failing) {
	thresholds = new(messages.Edges)
	for far := range int32(clusterCount) {
		if far == tested || w.random.IntN(2) == 0 {
			continue
		}
		ends := slices.DeleteFunc(slices.Clone(w.ends), func(e end) bool { return w.place(e.far).Cluster != far })
		threshold := w.drawLine()
		for _, e := range ends {
			for exact.Less(e.Line, threshold, w.now) {
				threshold.W--
			}
		}
		columns.Add(thresholds, far, 0, threshold)
		for _, e := range ends {
			if threshold.Slope > e.Slope {
				failures = append(failures, failing{e, exact.Crossing(threshold, e.Line)})
			}
		}
	}
	return thresholds, failures
}

// wantProbe checks each form of a probe at time t against a list of all failures.
func (w *world) wantProbe(t float64, failures []failing, thresholds *messages.Edges) {
	w.Helper()
	var ends []end
	var times []float64
	for _, f := range failures {
		if f.when <= t {
			ends = append(ends, f.end)
			times = append(times, f.when)
		}
	}
	w.wantEnds("the collected failures", w.probe(&messages.Probe{Thresholds: thresholds, Collect: true}, t).Ends, ends)

	thorough, size := w.random.IntN(2) == 0, sampleSize
	if thorough {
		size = thoroughSampleSize
	}
	counted := w.probe(&messages.Probe{Thresholds: thresholds, Thorough: thorough}, t)
	if int(counted.Count) != len(ends) || len(counted.Times) != min(len(ends), size) {
		w.fail("%d failures by %v with %d times, want %d", counted.Count, t, len(counted.Times), len(ends))
	}
	// Each sampled time is one by which a different end has failed.
	slices.Sort(times)
	for i, when := range slices.Sorted(slices.Values(counted.Times)) {
		if when < times[i] || when > t {
			w.fail("the sampled time %v is not in [%v, %v]", when, times[i], t)
		}
	}
	w.wantEnds("the failures asked for again", w.probe(&messages.Probe{Again: true}, t).Ends, ends)
}

func TestProbeFindsWhatHasFailed(t *testing.T) {
	inter := 0
	eachWorld(t, 400, func(w *world) {
		w.certify(w.random.IntN(2) == 0)
		thresholds, passed := w.drawThresholds()
		inter += len(passed)
		failures := append(w.failures(), passed...)
		times := []float64{w.now, w.until}
		for range min(len(failures), 4) {
			if when := failures[w.random.IntN(len(failures))].when; when <= w.until {
				times = append(times, when, exact.Before(when))
			}
		}
		for _, t := range times {
			w.wantProbe(t, failures, thresholds)
		}
	})
	atLeast(t, 300, inter, "inter-cluster failures")
}
