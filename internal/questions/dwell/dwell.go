// Package dwell counts how long each edge stays in a forest.
package dwell

import (
	"iter"
	"math"
)

// Ledger is told when edges enter and leave, at times that never fall. E names an edge. Its memory
// follows the number of different edges that have entered. The zero value is ready.
type Ledger[E comparable] struct {
	places   map[E]int
	accounts []account[E]
}

// account has an edge's latest stay apart from the earlier ones. An edge that leaves and
// enters again at one instant can then resume that stay, and no rounding hides that it never left.
type account[E comparable] struct {
	edge E
	// earlier is half of the time of the stays before the latest. Halves of finite times have a finite difference.
	earlier float64
	// The latest stay runs from since to until, which is +Inf while it lasts.
	since, until float64
}

// Enter notes that an edge which is outside the forest enters it. Those of the first forest enter at the start.
func (l *Ledger[E]) Enter(edge E, t float64) {
	place, known := l.places[edge]
	if !known {
		if l.places == nil {
			l.places = map[E]int{}
		}
		l.places[edge] = len(l.accounts)
		l.accounts = append(l.accounts, account[E]{edge: edge, since: t, until: math.Inf(1)})
		return
	}
	a := &l.accounts[place]
	if t > a.until {
		a.earlier += half(a.since, a.until)
		a.since = t
	}
	a.until = math.Inf(1)
}

// Leave notes that an edge of the forest leaves it.
func (l *Ledger[E]) Leave(edge E, t float64) {
	if place, known := l.places[edge]; known {
		l.accounts[place].until = t
	}
}

// Shares gives each edge that has entered, in order of its first entry, with its share of the time from start to end.
// Those must be finite, and enclose all the times so far. A share is 1 only for an edge that was in the
// forest throughout. If no time passes, it is 1 for the edges that are in the forest at the end, and otherwise 0.
func (l *Ledger[E]) Shares(start, end float64) iter.Seq2[E, float64] {
	return func(yield func(E, float64) bool) {
		for _, a := range l.accounts {
			if !yield(a.edge, a.share(start, end)) {
				return
			}
		}
	}
}

func (a account[E]) share(start, end float64) float64 {
	whole := half(start, end)
	switch {
	case whole == 0 && math.IsInf(a.until, 1), whole > 0 && a.since == start && a.until >= end:
		return 1
	case whole == 0:
		return 0
	}
	return min((a.earlier+half(a.since, min(a.until, end)))/whole, math.Nextafter(1, 0))
}

// half is half of the time from one instant to another. The conversions keep a compiler from fusing the steps.
func half(from, to float64) float64 { return float64(to/2) - float64(from/2) }
