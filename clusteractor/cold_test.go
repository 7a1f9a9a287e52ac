package clusteractor

import (
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/messages"
)

// release has the cluster give up its ends under a ceiling, or none, and returns those that it then holds or has sent.
func (w *world) release(ceiling *messages.Ceiling, last bool) *messages.Edges {
	scene := w.scene()
	scene.Ceiling = ceiling
	done := w.do(&messages.Order{Kind: &messages.Order_Edit{Edit: &messages.Edit{Release: true, Cool: ceiling != nil, Last: last}}}, scene)
	ends := unpacked(w.cluster.ends)
	for _, p := range done.Parcels {
		ends = append(ends, unpacked(p.Ends)...)
	}
	w.cluster.ends, w.cluster.at = new(messages.Edges), nil
	return packed(ends)
}

// drawCeiling also returns its test of an edge, which compares the weights themselves. They are few, so their grades all differ.
func (w *world) drawCeiling() (*messages.Ceiling, func(end) bool) {
	ceiling, peaks := &messages.Ceiling{Until: w.until}, []float64(nil)
	floor := w.drawLine()
	ceiling.Floor = floor.Grade(w.until)
	for range w.directory.Places() {
		l := w.drawLine()
		ceiling.Peaks, peaks = append(ceiling.Peaks, l.Grade(w.until)), append(peaks, l.At(w.until))
	}
	return ceiling, func(e end) bool { return e.At(w.until) > max(floor.At(w.until), peaks[e.near], peaks[e.far]) }
}

func TestColdEdgesAreKeptOnceAndGetTheirEndsBack(t *testing.T) {
	eachWorld(t, 210, func(w *world) {
		if w.seed%3 == 1 { // Weights in tenths may differ within one grade.
			return
		}
		ceiling, isCold := w.drawCeiling()
		var hot, coldEnds []end
		for _, e := range w.ends {
			switch {
			case !isCold(e):
				hot = append(hot, e)
			case e.near < e.far:
				coldEnds = append(coldEnds, e, end{e.far, e.near, e.Line})
			}
		}
		w.wantEnds("the hot ends", w.release(ceiling, false), hot)

		ceiling, isCold = w.drawCeiling()
		w.wantEnds("the thawed ends", w.release(ceiling, false), slices.DeleteFunc(slices.Clone(coldEnds), isCold))
		if w.seed%2 == 0 {
			ceiling = nil
		}
		w.wantEnds("the rest", w.release(ceiling, ceiling != nil), slices.DeleteFunc(coldEnds, func(e end) bool { return !isCold(e) }))
	})
}
