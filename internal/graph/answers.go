package graph

import (
	"fmt"
	"math/bits"

	"github.com/kinetic-mst/kmst/internal/model"
)

// Limits bounds the bytes of the names in the records of one Step. A few operations can
// name the same long names thousands of times. The zero value bounds nothing.
type Limits struct {
	// Usual is what a step keeps within, by taking fewer operations and swaps.
	Usual int
	// Most is for the records that cannot be divided, such as a forest. Beyond it a step fails with ErrLimit.
	Most int
}

// lengths knows roughly how long the longest of some names is, as they come and go.
type lengths struct {
	// counts[i] is how many of the names have a length of i binary digits.
	counts [32]int
	bytes  int
	// longest is at least the length of any of them, and of any that the present stage adds.
	longest int
}

// stage allows for a name that may be about to be added.
func (l *lengths) stage(name string) { l.longest = max(l.longest, len(name)) }

// count adds a name, or with sign −1 takes it away.
func (l *lengths) count(name string, sign int) {
	l.counts[bits.Len(uint(len(name)))] += sign
	l.bytes += sign * len(name)
	l.stage(name)
}

// settle forgets the long names that are gone, or were staged and not kept.
func (l *lengths) settle() {
	digits := bits.Len(uint(l.longest))
	for digits > 0 && l.counts[digits] == 0 {
		digits--
	}
	l.longest = min(l.longest, 1<<digits-1)
}

// answers keeps the records of a restored graph within its limits.
type answers struct {
	Limits
	vertices, keys lengths
}

// Limit sets the limits of a restored graph.
func (g *Graph) Limit(l Limits) { g.answers.Limits = l }

// NameBytes is the length of all the vertex names of a restored graph.
func (g *Graph) NameBytes() int { return g.answers.vertices.bytes }

// mostRecords is how many records of two edges each are sure to be within the usual limit, or 0 if there is none.
func (a *answers) mostRecords() int {
	if a.Usual == 0 {
		return 0
	}
	longestEdge := 2*a.vertices.longest + a.keys.longest
	return max(a.Usual/(2*longestEdge+1), 1)
}

// roomFor reports whether a window that has so many steps may take another.
func (a *answers) roomFor(steps int) bool { return a.Usual == 0 || steps < a.mostRecords() }

// mostSwaps is the limit to give the engine. The swaps of a quiet window have no records.
func (a *answers) mostSwaps(quiet bool) int32 {
	if quiet {
		return 0
	}
	return int32(a.mostRecords())
}

func (a *answers) exceeded(bytes int) bool { return a.Most > 0 && bytes > a.Most }

func (a *answers) tooLarge(what string) error {
	return fmt.Errorf("%w: the names in %s take more than %d MiB", model.ErrLimit, what, a.Most>>20)
}
