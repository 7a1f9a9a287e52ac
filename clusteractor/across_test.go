package clusteractor

import (
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/messages"
)

// drawSide marks some nodes of every cluster, and lists the ends that leave them.
func (w *world) drawSide() (leaving []end) {
	scene, marked := w.scene(), map[int32]bool{}
	for id, nodes := range w.nodes {
		for from := w.random.IntN(3); from < len(nodes); {
			to := min(from+1+w.random.IntN(1+len(nodes)/2), len(nodes))
			scene.Side = append(scene.Side, int32(id), int32(from), int32(to))
			for _, node := range nodes[from:to] {
				marked[node] = true
			}
			from = to + w.random.IntN(4)
		}
	}
	w.directory.MarkSide(scene)
	return slices.DeleteFunc(slices.Clone(w.ends), func(e end) bool { return !marked[e.near] || marked[e.far] })
}

// drawHidden takes some edges from the world, and returns an order to hide them.
func (w *world) drawHidden() *messages.Across {
	order, rest := new(messages.Across), w.random.Uint64N(8)
	w.ends = slices.DeleteFunc(w.ends, func(e end) bool {
		if e.ID%8 == rest {
			order.Hide, order.HideAt = append(order.Hide, e.ID), append(order.HideAt, e.near)
		}
		return e.ID%8 == rest
	})
	return order
}

func (w *world) across(order *messages.Across) *messages.Edges {
	return w.do(&messages.Order{Kind: &messages.Order_Across{Across: order}}, nil).Reply.GetEnds()
}

func TestAcrossFindsTheEndsThatLeaveASide(t *testing.T) {
	eachWorld(t, 140, func(w *world) {
		var hidden []uint64
		for range 3 {
			order := w.drawHidden()
			hidden = append(hidden, order.Hide...)
			leaving := w.drawSide()
			slices.SortFunc(leaving, func(a, b end) int {
				if exact.Less(a.Line, b.Line, w.now) {
					return -1
				}
				return 1
			})
			w.wantEnds("the lightest", w.across(order), leaving[:min(1, len(leaving))])

			l := w.drawLine()
			lighter := slices.DeleteFunc(leaving, func(e end) bool { return !exact.Less(e.Line, l, w.now) })
			order = &messages.Across{W: l.W, Slope: l.Slope, Id: l.ID}
			w.wantEnds("the lightest below a bound", w.across(order), lighter[:min(1, len(lighter))])
			order.Most = int32(len(lighter)) + 1
			w.wantEnds("all below a bound", w.across(order), lighter)
			order.Most = (order.Most + 1) / 2
			if got := columns.Len(w.across(order)); got != min(int(order.Most)+1, len(lighter)) {
				w.fail("asked for %d of %d ends, and got %d", order.Most, len(lighter), got)
			}
		}
		w.do(&messages.Order{Kind: &messages.Order_Edit{Edit: &messages.Edit{Remove: hidden}}}, nil)
		w.wantHeld()
	})
}
