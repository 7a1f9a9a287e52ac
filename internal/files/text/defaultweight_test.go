package text

import (
	"fmt"
	"testing"

	"github.com/kinetic-mst/kmst/internal/model"
)

func TestRandomWeights(t *testing.T) {
	const n, bins = 20_000, 10
	first, second := Options{RandomWeights: new(uint64(1))}, Options{RandomWeights: new(uint64(2))}
	var counts [bins][bins]int
	for i := range n {
		u, v := fmt.Sprint(i/100), fmt.Sprint(1000+i%100)
		w, other := first.DefaultWeight(model.Name{U: u, V: v}), second.DefaultWeight(model.Name{U: u, V: v})
		if w <= 0 || w > 1 || w != first.DefaultWeight(model.Name{U: v, V: u}) {
			t.Fatalf("%s %s weighs %v", u, v, w)
		}
		counts[int(w*bins)][int(other*bins)]++
	}
	// Each count has a mean of 200 and a deviation of 14, if the two seeds are uniform and independent.
	for _, row := range counts {
		for _, count := range row {
			if count < 140 || count > 260 {
				t.Fatalf("the weights of two seeds are spread as %v", counts)
			}
		}
	}
}
