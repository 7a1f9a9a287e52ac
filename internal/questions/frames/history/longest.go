package history

import (
	"math"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/questions/frames/job"
)

// longest follows the forest's longest edge through a run.
type longest struct {
	settings job.Settings
	times    []float64 // of the frames
	arcs     []job.Arc
	// found says that the forest has had an edge. Then peak is the longest so far, as reported, and peakT its first time.
	found       bool
	peak, peakT float64
}

func (l *longest) addFrame(t float64, f job.Figures) {
	if f.HasEdge() {
		l.consider(t, f.Longest)
	}
}

// addArcs looks for the peak at the arcs' ends, since they are convex. Within a piece, one starts where the other
// ends. The start is the better of the two, because an edge that leaves is counted up to the first float64 after it has.
func (l *longest) addArcs(arcs []job.Arc) {
	l.arcs = append(l.arcs, arcs...)
	for _, a := range arcs {
		l.consider(a.T0, l.settings.Reported(a.First))
		if _, atFrame := slices.BinarySearch(l.times, a.T1); atFrame {
			l.consider(a.T1, l.settings.Reported(a.Last))
		}
	}
}

func (l *longest) consider(t, length float64) {
	beyond := length > l.peak
	if l.settings.Maximum {
		beyond = length < l.peak
	}
	if !l.found || beyond || length == l.peak && t < l.peakT {
		l.found, l.peak, l.peakT = true, length, t
	}
}

// answers returns nil if the forest never had an edge. Where it had one only at frames, nothing less than the peak suffices.
func (l *longest) answers() *Range {
	if !l.found {
		return nil
	}
	suffices := func(share float64) float64 {
		if len(l.arcs) == 0 {
			return l.peak
		}
		length := l.settings.Reported(quantile(l.arcs, share))
		if l.settings.Maximum {
			return max(length, l.peak)
		}
		return min(length, l.peak)
	}
	return &Range{Peak: l.peak, PeakT: l.peakT, P50: suffices(0.5), P90: suffices(0.9), P99: suffices(0.99)}
}

// quantile is the least length that some arcs are within for a share of their time. It bisects between a length
// that is too short and one that suffices, and sets aside each arc that lies wholly below or above the two.
func quantile(arcs []job.Arc, share float64) float64 {
	short, enough, whole := math.Inf(1), math.Inf(-1), 0.0
	for _, a := range arcs {
		short, enough = min(short, a.Least()), max(enough, a.Most())
		whole += job.HalfSpan(a.T0, a.T1)
	}
	if short > -math.MaxFloat64 {
		short = exact.Before(short)
	}
	open, below := slices.Clone(arcs), 0.0
	for exact.After(short) < enough {
		length := min(max(short+job.HalfSpan(short, enough), exact.After(short)), exact.Before(enough))
		within := below
		for _, a := range open {
			within += float64(a.Within(length) * job.HalfSpan(a.T0, a.T1))
		}
		if within >= share*whole {
			enough = length
		} else {
			short = length
		}
		open = slices.DeleteFunc(open, func(a job.Arc) bool {
			if a.Most() <= short {
				below += job.HalfSpan(a.T0, a.T1)
			}
			return a.Most() <= short || a.Least() > enough
		})
	}
	return enough
}
