package graph

import (
	"math"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/messages"
)

// total is the exact weight of the forest.
type total struct {
	edges      int
	ws, slopes exact.Sum

	rounded bool // w and s are up to date: each is its sum, rounded once
	w, s    float64
}

// count adds the edges [from, to) of a list, or with sign −1 takes them away.
func (t *total) count(list *messages.Edges, from, to, sign int) {
	for i := from; i < to; i++ {
		t.ws.Add(float64(sign) * list.W[i])
		t.slopes.Add(float64(sign) * list.Slope[i])
	}
	t.edges += sign * (to - from)
	t.rounded = false
}

// add counts one more edge.
func (t *total) add(l exact.Line) {
	t.ws.Add(l.W)
	t.slopes.Add(l.Slope)
	t.edges++
	t.rounded = false
}

// exchange takes one edge away and adds another. Either may be nil.
func (t *total) exchange(out, in *model.Edge) {
	for i, e := range [2]*model.Edge{out, in} {
		if sign := 2*i - 1; e != nil {
			t.ws.Add(float64(sign) * e.W)
			t.slopes.Add(float64(sign) * e.Slope)
			t.edges += sign
			t.rounded = false
		}
	}
}

func (t *total) slope() float64 {
	if !t.rounded {
		t.w = t.ws.Float()
		t.s = t.slopes.Float()
		t.rounded = true
	}
	return t.s
}

func (t *total) at(time float64) float64 {
	slope := t.slope()
	return math.FMA(slope, time, t.w)
}
