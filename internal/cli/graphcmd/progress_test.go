package graphcmd

import (
	"math"
	"testing"

	"github.com/kinetic-mst/kmst"
)

func TestProgressOfASweep(t *testing.T) {
	first, now := kmst.Summary{T: 1, Swaps: 500}, kmst.Summary{T: 2, Swaps: 2000}
	for to, want := range map[float64]string{5: "Sweeping: 25%, t = 2, 1,500 swaps", math.Inf(1): "Sweeping: t = 2, 1,500 swaps"} {
		if got := workText(first, now, &to, 0); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
