package graph

import (
	"fmt"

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

// answers keeps the records of a graph within its limits. No vertex name or key of the
// graph is longer than the longest here, which do not fall when one is deleted.
type answers struct {
	Limits
	longestVertex, longestKey int
}

// Limit sets the limits of a restored graph.
func (g *Graph) Limit(l Limits) { g.answers.Limits = l }

func (a *answers) noteVertex(name string) { a.longestVertex = max(a.longestVertex, len(name)) }
func (a *answers) noteKey(key string)     { a.longestKey = max(a.longestKey, len(key)) }

// mostRecords is how many records of two edges each are sure to be within the usual limit, or 0 if there is none.
func (a *answers) mostRecords() int {
	if a.Usual == 0 {
		return 0
	}
	longestEdge := 2*a.longestVertex + a.longestKey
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
