package kmst

import (
	"fmt"

	"github.com/kinetic-mst/kmst/internal/questions/frames"
	"github.com/kinetic-mst/kmst/internal/questions/frames/history"
	"github.com/kinetic-mst/kmst/internal/questions/frames/job"
)

// FrameRecord is an [Exchange], a [Frame], a [GroupCount], a [Dwell] or a [FrameSummary]. The first three
// come in order of time, and a run ends with the summary. Lists are in order of age and belong to the caller.
type FrameRecord interface{ frameRecord() }

// Exchange is a change of the forest: the edges Out leave it, and the edges In enter it.
// The first one brings in the whole forest of the first frame.
type Exchange struct {
	// T is never early. It is late by at most one float64 step, plus 10⁻¹² of the time between two frames.
	T       float64
	Out, In []Name
	// AtFrame is false for a swap, which lies between two frames. Otherwise the exchange comes just
	// before a [Frame] and gives its forest, or comes just after one and is due to departures.
	AtFrame bool
}

// Frame describes the forest at a frame.
type Frame struct {
	T                    float64
	Vertices, Components int
	// Weight is the total. Longest is the weight of the longest edge, or 0 if there is none.
	Weight, Longest float64
}

// GroupCount is the number of groups that the edges within the threshold make, from the time T on.
type GroupCount struct {
	T      float64
	Groups int
}

// Dwell is the share of the time from the first frame to the last that an edge spent in the
// forest. A series has one for each link, and a track for each pair whose share is above 0.
type Dwell struct {
	Edge  Name
	Share float64
}

// FrameSummary is the answers about a whole run.
type FrameSummary struct {
	// Swaps counts the edges that entered the forest between frames.
	Swaps int
	// Range is the greatest weight of the longest edge, at a frame or between two, and RangeT the first time that
	// it is reached. So it is the range that always keeps everyone connected. Both are 0 if the forest never has an edge.
	Range, RangeT float64
	// Range50, Range90 and Range99 are the least ranges that suffice for 50, 90 and 99% of the time in which the forest has an edge.
	Range50, Range90, Range99 float64
	// Connected is the share of the time with just one group, from 0 to 1. Time in which
	// nobody is present is left out. It is 0 without a [FrameOptions.Threshold].
	Connected float64
}

func (Exchange) frameRecord()     {}
func (Frame) frameRecord()        {}
func (GroupCount) frameRecord()   {}
func (Dwell) frameRecord()        {}
func (FrameSummary) frameRecord() {}

// publicFrameRecord takes any record but the start.
func publicFrameRecord(table *frames.Table, r *history.Record) FrameRecord {
	names := func(edges []job.Edge) (names []Name) {
		for _, e := range edges {
			names = append(names, Name(history.Name(table, e)))
		}
		return names
	}
	switch r.Kind {
	case history.Forest, history.Change, history.Swap:
		return Exchange{T: r.T, Out: names(r.Out), In: names(r.In), AtFrame: r.Kind != history.Swap}
	case history.Frame:
		return Frame{T: r.T, Vertices: r.Vertices, Components: r.Components, Weight: r.Weight, Longest: r.Longest}
	case history.Groups:
		return GroupCount{T: r.T, Groups: r.Groups}
	case history.Dwell:
		return Dwell{Edge: names(r.In)[0], Share: r.Share}
	case history.End:
		s := FrameSummary{Swaps: r.Summary.Swaps, Connected: r.Summary.Connected}
		if found := r.Summary.Range; found != nil {
			s.Range, s.RangeT, s.Range50, s.Range90, s.Range99 = found.Peak, found.PeakT, found.P50, found.P90, found.P99
		}
		return s
	}
	panic(fmt.Sprintf("kmst: a record of kind %d has no type", r.Kind))
}
