package clusteractor

import (
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/messages"
)

// release has the cluster give up its ends under a sieve, or none, and returns those that it then holds or has sent.
func (w *world) release(sieve *messages.Sieve, last bool) *messages.Edges {
	scene := w.scene()
	scene.Sieve = sieve
	done := w.do(&messages.Order{Kind: &messages.Order_Edit{Edit: &messages.Edit{Release: true, Sift: sieve != nil, Last: last}}}, scene)
	ends := unpacked(w.cluster.ends)
	for _, p := range done.Parcels {
		ends = append(ends, unpacked(p.Ends)...)
	}
	w.cluster.ends, w.cluster.at = new(messages.Edges), nil
	return packed(ends)
}

// drawSieve also returns its test of an edge, which compares the weights themselves. They are few, so their grades all differ.
func (w *world) drawSieve() (*messages.Sieve, func(end) bool) {
	sieve, peaks := &messages.Sieve{Until: w.until}, []float64(nil)
	floor := w.drawLine()
	sieve.Floor = floor.Grade(w.until)
	for range w.directory.Places() {
		l := w.drawLine()
		sieve.Peaks, peaks = append(sieve.Peaks, l.Grade(w.until)), append(peaks, l.At(w.until))
	}
	return sieve, func(e end) bool { return e.At(w.until) > max(floor.At(w.until), peaks[e.near], peaks[e.far]) }
}

func TestColdEdgesAreKeptOnceAndGetTheirEndsBack(t *testing.T) {
	eachWorld(t, 210, func(w *world) {
		if w.seed%3 == 1 { // Weights in tenths may differ within one grade.
			return
		}
		sieve, isCold := w.drawSieve()
		var hot, coldEnds []end
		for _, e := range w.ends {
			switch {
			case !isCold(e):
				hot = append(hot, e)
			case e.near < e.far:
				coldEnds = append(coldEnds, e, end{e.far, e.near, e.Line})
			}
		}
		w.wantEnds("the hot ends", w.release(sieve, false), hot)

		sieve, isCold = w.drawSieve()
		w.wantEnds("the thawed ends", w.release(sieve, false), slices.DeleteFunc(slices.Clone(coldEnds), isCold))
		if w.seed%2 == 0 {
			sieve = nil
		}
		w.wantEnds("the rest", w.release(sieve, sieve != nil), slices.DeleteFunc(coldEnds, func(e end) bool { return !isCold(e) }))
	})
}
