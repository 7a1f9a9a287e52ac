// Package job solves a run of consecutive pieces of a series or a track. A piece is the time between two frames.
//
// A [Job] is flat data that needs nothing else, and so is its [Result]. Neither has names. Any [Solver] gives
// the same result, in this process or on another node, and the records do not depend on where the jobs are cut.
package job

import "context"

// Solver solves jobs. It is safe for concurrent use.
type Solver interface {
	// Solve leaves the job as it is.
	Solve(ctx context.Context, j *Job) (*Result, error)
	// Slots is how many jobs it would like to have at once. That is at least 1, and may change.
	Slots() int
}

// Settings is what all the jobs of a run have in common.
type Settings struct {
	// Track says that the subjects are objects with positions. Otherwise they are links with costs.
	Track bool
	// Globe says that a track's positions are points of package globe. Lengths and the threshold are then along its surface.
	Globe bool

	// Maximum asks for the maximum forest of a series.
	Maximum bool
	// ClusterSize and Batch tune the engine of a series. Each is 0 for the default. A cluster size is otherwise at least 2.
	ClusterSize, Batch int32

	// Quiet leaves out the swaps and changes, and the forests that only a change between two jobs needs.
	Quiet bool
	// Grouped asks for the groups that the edges within Threshold make. The threshold is finite.
	Grouped   bool
	Threshold float64
}

// Width is the number of values that a subject has at a frame: one cost, or three coordinates.
func (s Settings) Width() int {
	if s.Track {
		return 3
	}
	return 1
}

// Job is some consecutive frames, and the pieces between them.
type Job struct {
	Settings
	// Frames has rising times. The last of them only ends the last piece, and is the first of the next job.
	Frames []Frame
	// Final says that there is no next job, so this one reports its last frame too. Only a final job may have just one.
	Final bool
}

// Frame has the subjects that are present at one time. All its numbers are finite, and no index is negative.
type Frame struct {
	T float64
	// Same says that the subjects are those of the job's frame before, so Subjects and Ends are left empty.
	Same bool
	// Subjects has their indexes in the table, which rise with their age.
	Subjects []int32
	// Ends has two vertices for each link of a series. They are equal for a loop.
	Ends []int32
	// Values has [Settings.Width] numbers for each subject.
	Values []float64
	// Leaving has the rising places, among the frame's subjects, of those that do not continue to the
	// next frame. All the others are subjects of that frame too. It is ignored at the job's last frame.
	Leaving []int32
}

// Edge is a link's index in the table, or a pair of objects. Older edges are smaller.
type Edge uint64

// Pair is the edge between two objects, of which u was mentioned first.
func Pair(u, v int32) Edge { return Edge(u)<<32 | Edge(v) }

// Objects undoes [Pair].
func (e Edge) Objects() (u, v int32) { return int32(e >> 32), int32(e) }
