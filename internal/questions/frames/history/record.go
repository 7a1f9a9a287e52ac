// Package history runs a series or a track from its first frame to its last, and tells what happened as records.
// It cuts the frames into jobs, has a solver work on several at once, and puts their results back in order.
package history

import (
	"github.com/kinetic-mst/kmst/internal/questions/frames/job"
	"github.com/kinetic-mst/kmst/messages"
)

// Kind says what a Record reports.
type Kind uint8

// The records, with the fields of Record that each fills besides Kind and T.
//
// A run gives Start, and Forest if that is wanted. Then for each frame it gives a Change if the forest there
// differs from that just before, the Frame, a Change if departures alter the forest, and the Swaps up
// to the next frame. Groups come among those, in order of time. Last come the Dwells, and End.
const (
	Start  Kind = iota + 1 // Figures and Edges, of the first frame
	Forest                 // In: the forest at the first frame
	Change                 // Out, In
	Frame                  // Figures
	Swap                   // Out, In
	Groups                 // Groups
	Dwell                  // In (one edge), Share
	End                    // Summary
)

// Record is one step of a run. Its lists are in order of age, and may be kept but not changed.
type Record struct {
	Kind    Kind
	T       float64
	Out, In []job.Edge
	job.Figures
	// Edges counts the links that are present, or the pairs of the objects.
	Edges  int
	Groups int
	// Share is the part of the time from the first frame to the last that the edge spent in the forest.
	Share   float64
	Summary *Summary
}

// Summary is the answers about a whole run.
type Summary struct {
	Frames int
	// Swaps counts the edges that entered the forest between frames.
	Swaps int
	// Range is nil if the forest never had an edge.
	Range *Range
	// Connected is the share of the time with one group, out of that with any. It needs a threshold.
	Connected float64
	// Always and Never count the edges with a share of 1 and of 0, if dwell times were asked
	// for. A track has no dwell record for a pair that is never in the forest, and does not count it.
	Always, Never int
	// Stats is the work of the cluster engines of a series.
	Stats *messages.Stats
}

// Range is about the longest edge of the forest, which is the least range that keeps everyone connected.
// In a maximum forest, where weights compare in reverse, it is about the least weight.
type Range struct {
	// Peak is its greatest length, at a frame or between two, and PeakT the first time that it comes to that.
	Peak, PeakT float64
	// P50, P90 and P99 suffice for so many hundredths of the time in which the forest has an edge.
	P50, P90, P99 float64
}

// Options says which records a run gives, and about which forest.
type Options struct {
	// Forest adds the first forest, and Dwell the dwell times. Quiet leaves out the swaps and changes.
	Forest, Dwell, Quiet bool
	// Threshold, if set, adds the groups that the edges within it make.
	Threshold *float64

	// Maximum, ClusterSize and Batch are for a series, as in [job.Settings].
	Maximum            bool
	ClusterSize, Batch int32
}

// Tune sets the cluster size and the batch. It keeps any that are out of range so, for [Run] to refuse.
func (o *Options) Tune(clusterSize, batch int) {
	const most = 1 << 29 // more than any graph can use
	o.ClusterSize, o.Batch = int32(min(max(clusterSize, -1), most)), int32(min(max(batch, -1), most))
}
