package dwell

import (
	"maps"
	"math"
	"testing"
)

func TestShares(t *testing.T) {
	var l Ledger[string]
	l.Enter("always", 0.1)
	l.Enter("twice", 0.1)
	l.Leave("always", 0.3)
	l.Enter("always", 0.3)
	l.Leave("twice", 1.1)
	l.Enter("an instant", 2)
	l.Leave("an instant", 2)
	l.Enter("twice", 3.1)
	l.Leave("always", 4.1)
	got := maps.Collect(l.Shares(0.1, 4.1))
	if len(got) != 3 || got["always"] != 1 || got["an instant"] != 0 || math.Abs(got["twice"]-0.5) > 1e-15 {
		t.Errorf("the shares are %v", got)
	}
}

func TestSharesAtTheExtremes(t *testing.T) {
	var l Ledger[int]
	l.Enter(1, -math.MaxFloat64)
	l.Enter(2, -math.MaxFloat64)
	l.Enter(3, 0)
	l.Leave(2, math.Nextafter(math.MaxFloat64, 0))
	if got := maps.Collect(l.Shares(-math.MaxFloat64, math.MaxFloat64)); got[1] != 1 || got[2] >= 1 || got[2] < 0.99 || got[3] != 0.5 {
		t.Errorf("over all of time, the shares are %v", got)
	}

	l = Ledger[int]{}
	l.Enter(1, 7)
	l.Enter(2, 7)
	l.Leave(2, 7)
	if got := maps.Collect(l.Shares(7, 7)); !maps.Equal(got, map[int]float64{1: 1, 2: 0}) {
		t.Errorf("over no time, the shares are %v", got)
	}
}
