package probecmd

import (
	"math"
	"math/big"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
)

// weighing is what is known of the weights of a forest. A proof seldom needs them all.
type weighing struct {
	weights    []float64 // in the order of the edges, with NaN for each that is not known
	unmeasured int       // counts those NaNs
	knownSum   float64   // the exact sum of the others, rounded once
}

// total is the weight of the forest, or NaN if it is not known.
func (w weighing) total() float64 {
	if w.unmeasured > 0 {
		return math.NaN()
	}
	return w.knownSum
}

// weigh uses every true value that the file or a probe has given.
func (s *survey) weigh(forest []kmst.Name) weighing {
	known := map[kmst.Name][]float64{}
	for _, u := range s.unknowns {
		if u.known != nil {
			known[u.name] = u.known
		}
	}
	var w weighing
	var sum exact.Sum
	overflowed := false
	for _, edge := range forest {
		weight := knownWeight(edge, known)
		w.weights = append(w.weights, weight)
		switch {
		case math.IsNaN(weight):
			w.unmeasured++
		case math.IsInf(weight, 1):
			overflowed = true
		default:
			sum.Add(weight)
		}
	}
	w.knownSum = sum.Float()
	if overflowed {
		w.knownSum = math.Inf(1)
	}
	return w
}

// knownWeight is the edge's own value, or the distance between its two points, or else NaN.
func knownWeight(edge kmst.Name, known map[kmst.Name][]float64) float64 {
	if value := known[edge]; value != nil {
		return value[0]
	}
	from, to := known[kmst.Name{U: edge.U}], known[kmst.Name{U: edge.V}]
	if from == nil || to == nil {
		return math.NaN()
	}
	return distance(from, to)
}

// distance works in wide floats, so that no square overflows and every processor gives the same digits.
func distance(from, to []float64) float64 {
	const bits = 128
	squares := new(big.Float).SetPrec(bits)
	for i := range from {
		step := new(big.Float).SetPrec(bits).Sub(big.NewFloat(to[i]), big.NewFloat(from[i]))
		squares.Add(squares, step.Mul(step, step))
	}
	length, _ := squares.Sqrt(squares).Float64()
	return length
}
