package motion

import "github.com/kinetic-mst/kmst/internal/engine/flat"

// layer finds how a set of small numbers differs from one turn to the next. The zero value is an empty set.
type layer struct {
	last, next []int32
	// flags has inLast and inNext for each number.
	flags []uint8
}

const inLast, inNext = 1, 2

// include puts an item into the next set, if it is not there yet.
func (l *layer) include(item int32) {
	if int(item) >= len(l.flags) {
		l.flags = flat.Extended(l.flags, int(item)+1, 0)
	}
	if l.flags[item]&inNext == 0 {
		l.flags[item] |= inNext
		l.next = append(l.next, item)
	}
}

// turn makes the next set the last, and lists the items that were in only one of the two.
func (l *layer) turn() (differing []int32) {
	for _, item := range l.last {
		if l.flags[item] == inLast {
			l.flags[item], differing = 0, append(differing, item)
		}
	}
	for _, item := range l.next {
		if l.flags[item] == inNext {
			differing = append(differing, item)
		}
		l.flags[item] = inLast
	}
	l.last, l.next = l.next, l.last[:0]
	return differing
}
