package job

import "github.com/kinetic-mst/kmst/messages"

// Result is what happened in a job. Every list of edges is in order of age.
type Result struct {
	// First is the forest at the job's first frame. Last is the forest just before its last
	// frame, unless the job is final. Both are empty if the job is quiet.
	First, Last []Edge

	// Events are in the order of the records. Each takes its edges from the front of what is left of
	// Edges, and one of the kind AtFrame takes the next of Figures. There is no Change before the first frame.
	Events  []Event
	Edges   []Edge
	Figures []Figures

	// Longest is the length of the forest's longest edge, in order of time, wherever a piece has an edge.
	Longest []Arc
	// Swaps counts the edges that entered between frames, even if the job is quiet.
	Swaps int
	// Stats is the work of the cluster engine, or nil if the job needed none.
	Stats *messages.Stats
}

// EventKind says what an Event is.
type EventKind uint8

// The kinds of event.
const (
	// AtFrame is a frame.
	AtFrame EventKind = iota
	// Change is a change of the forest at a frame, just before that frame's own event or just after it.
	Change
	// Swap is a change of the forest between two frames.
	Swap
	// Groups gives the number of groups. It comes after each frame, and wherever else the number may have changed.
	Groups
)

// Event is something that happened at the time T.
type Event struct {
	T    float64
	Kind EventKind
	// A Change or a Swap takes Out edges, which left the forest, and then In edges, which entered it.
	Out, In int32
	// Groups is the number that an event of that kind gives.
	Groups int32
}

// Figures describes the forest at a frame.
type Figures struct {
	Vertices, Components int
	// Weight is infinite if it is beyond float64. Longest is 0 if the forest has no
	// edge. In a maximum forest, where weights compare in reverse, it is the least weight.
	Weight, Longest float64
}

// HasEdge reports whether the forest has an edge, and so a longest one.
func (f Figures) HasEdge() bool { return f.Vertices > f.Components }

// Arc is the length of one edge from the time T0 to a later one, T1. On the globe it is that of the chord,
// and in a maximum forest the cost is negated, so the longest edge is always the one with the highest arc.
type Arc struct {
	T0, T1      float64
	First, Last float64
	// Travel is how far one of two objects moves meanwhile, as seen from the other. The length then follows
	// a hyperbola, which sags between its ends. For a link it is 0, and the length follows a straight line.
	Travel float64
}
