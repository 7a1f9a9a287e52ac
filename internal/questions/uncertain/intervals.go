package uncertain

import (
	"cmp"
	"context"
	"slices"
)

// Interval is an edge between numbered vertices. Its weight is Low if that equals
// High, and otherwise lies strictly between them.
type Interval struct {
	U, V      int32
	Low, High float64
}

// Admits reports whether the edge could have a weight.
func (e Interval) Admits(w float64) bool {
	return e.Low < w && w < e.High || e.Low == e.High && w == e.Low
}

type intervals struct {
	edges   []Interval
	measure func(edge int32) (float64, error)
}

// SolveIntervals returns the forest's edges in order. It measures at most twice as
// many as any proof needs. What measure returns must be admitted by the edge.
func SolveIntervals(ctx context.Context, vertices int, edges []Interval, measure func(edge int32) (float64, error)) ([]int32, error) {
	return solve(ctx, intervals{slices.Clone(edges), measure}, vertices, len(edges))
}

func (s intervals) ends(e int32) (u, v int32) { return s.edges[e].U, s.edges[e].V }
func (s intervals) trivial(e int32) bool      { return s.edges[e].Low == s.edges[e].High }
func (s intervals) compare(a, b limit) int    { return cmp.Compare(s.value(a), s.value(b)) }

func (s intervals) value(l limit) float64 {
	if l.upper {
		return s.edges[l.edge].High
	}
	return s.edges[l.edge].Low
}

func (s intervals) probe(e int32, narrow func(int32, func())) error {
	w, err := s.measure(e)
	if err == nil {
		narrow(e, func() { s.edges[e].Low, s.edges[e].High = w, w })
	}
	return err
}
