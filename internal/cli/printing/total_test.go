package printing

import (
	"math"
	"testing"

	"github.com/kinetic-mst/kmst"
)

func TestKeptTotalIsNeverStale(t *testing.T) {
	totals := []kmst.Total{
		{}, {Op: 1}, {Weight: math.Copysign(0, -1)}, {T: 1}, {T: 1, Weight: 2}, {T: 1, Weight: 2}, {T: 1, Weight: 2, Slope: 3},
		{T: 1, Weight: 2, Slope: 3, Components: 4}, {Weight: math.NaN()}, {},
	}
	for _, s := range []style{textStyle{}, jsonStyle{}} {
		var last totalText
		for _, total := range totals {
			if got, want := string(last.append(nil, total, s)), string(s.total(nil, total)); got != want {
				t.Errorf("got %q, want %q", got, want)
			}
		}
	}
}
