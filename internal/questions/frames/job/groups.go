package job

import (
	"cmp"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/globe"
)

// The edges within a threshold make the same groups as those of them that are in the minimum
// forest. So the number of groups is that of the vertices, less the forest's edges within it.

// step is a change in the number of groups, or the number from then on.
type step struct {
	t      float64
	groups int
}

func (n *narrator) groups(t float64, count int) {
	n.result.Events = append(n.result.Events, Event{T: t, Kind: Groups, Groups: int32(count)})
}

// limit is the threshold as a length of an [Arc].
func (s Settings) limit() float64 {
	switch {
	case s.Maximum:
		return -s.Threshold
	case s.Globe && s.Threshold > 0:
		return globe.Chord(s.Threshold)
	}
	return s.Threshold
}

// groupsAtFrame counts at the very instant t0. That is the count just after it, if nothing moves.
func (n *narrator) groupsAtFrame(m *motion, forest []Edge) int {
	still := *m
	still.t0, still.t1, still.to = 0, 1, m.from
	within, groups := n.within(&still, n.limit()), m.vertices
	for _, e := range forest {
		if joined, _ := within(e); joined {
			groups--
		}
	}
	return groups
}

// groupsInPiece gives the count just after t0, and after each change before t1. The list is good until the next call.
func (n *narrator) groupsInPiece(m *motion, stays []stay) []step {
	changes := n.steps[:0]
	changes = append(changes, step{m.t0, m.vertices})
	join := func(from, until float64) {
		switch {
		case from >= until:
			return
		case from == m.t0:
			changes[0].groups--
		default:
			changes = append(changes, step{from, -1})
		}
		if until < m.t1 {
			changes = append(changes, step{until, 1})
		}
	}
	within := n.within(m, n.limit())
	for _, s := range stays {
		joined, flips := within(s.edge)
		since := s.t0
		for _, t := range flips {
			if joined {
				join(since, min(t, s.t1))
			}
			joined, since = !joined, max(since, t)
		}
		if joined {
			join(since, s.t1)
		}
	}
	n.steps = changes
	return runningCounts(changes)
}

// runningCounts adds changes up in order of time, in place, and keeps the first count and those that differ from the one before.
func runningCounts(changes []step) []step {
	slices.SortFunc(changes, func(a, b step) int { return cmp.Compare(a.t, b.t) })
	counts, groups := changes[:0], 0
	for i, c := range changes {
		groups += c.groups
		if i+1 < len(changes) && changes[i+1].t == c.t {
			continue
		}
		if len(counts) == 0 || counts[len(counts)-1].groups != groups {
			counts = append(counts, step{c.t, groups})
		}
	}
	return counts
}
