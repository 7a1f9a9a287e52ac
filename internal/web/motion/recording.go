// Package motion turns the run of a series or a track into a web page, which plays the network
// or the moving points with their forest, beside the curves of its weight and its longest edge.
//
// A [Recording] takes in all of the run. The page is made by replaying it over the timeline:
// once for the curves, and then for a film of as many stops as a browser can hold.
package motion

import (
	"errors"
	"math"
	"slices"

	"github.com/kinetic-mst/kmst/internal/questions/frames"
	"github.com/kinetic-mst/kmst/internal/questions/frames/history"
	"github.com/kinetic-mst/kmst/internal/questions/frames/job"
)

// About is what a page needs to know of a run before it starts.
type About struct {
	// Name is the title.
	Name string
	// Coordinates place the vertices of a series by name. With nil, all are placed automatically.
	Coordinates map[string][2]float64
	// Options are those that the run would have without a page.
	Options history.Options
}

// ErrUnplaced is the error of coordinates that are of no use.
var ErrUnplaced = errors.New("none of the coordinates' names is in the series")

// Recording is what happened in a run. Its memory follows the number of swaps and changes.
type Recording struct {
	timeline *frames.Timeline
	about    About

	// edges are those that have been in the forest, and numbers has their indexes.
	edges   []job.Edge
	numbers map[job.Edge]int32
	// toggles has the number of each edge that entered or left, in order. Frames and swaps are marks in it.
	toggles []int32
	frames  []frameMark
	swaps   []swapMark

	groups  []groupCount
	summary *history.Summary // nil unless the run came to its end
}

// frameMark counts the toggles up to a frame, those up to the end of its departures, and the swaps before it.
type frameMark struct {
	job.Figures
	reached, departed, swaps int
}

// swapMark counts the toggles up to the end of a swap.
type swapMark struct {
	t   float64
	end int
}

// groupCount is the number of groups from a time on.
type groupCount struct {
	T      float64 `json:"t"`
	Groups int     `json:"groups"`
}

// NewRecording returns the recording of a run over a timeline that has yet to start.
func NewRecording(timeline *frames.Timeline, about About) (*Recording, error) {
	isPlaced := func(name string) bool {
		_, found := about.Coordinates[name]
		return found
	}
	if table := timeline.Table; !table.IsTrack() && about.Coordinates != nil && !slices.ContainsFunc(table.Names, isPlaced) {
		return nil, ErrUnplaced
	}
	return &Recording{timeline: timeline, about: about, numbers: map[job.Edge]int32{}}, nil
}

// Options are those that the run must be given, so that no change of the forest is missed.
func (r *Recording) Options() history.Options {
	opts := r.about.Options
	opts.Forest, opts.Quiet = true, false
	return opts
}

// Add takes the next record, and reports whether the run would have given it without a page.
func (r *Recording) Add(record *history.Record) (wanted bool) {
	switch record.Kind {
	case history.Forest:
		r.toggle(record.In)
		return r.about.Options.Forest
	case history.Change:
		r.toggle(record.Out, record.In)
		if last := len(r.frames) - 1; last >= 0 && record.T == r.timeline.Times[last] {
			r.frames[last].departed = len(r.toggles)
		}
		return !r.about.Options.Quiet
	case history.Frame:
		r.frames = append(r.frames, frameMark{record.Figures, len(r.toggles), len(r.toggles), len(r.swaps)})
	case history.Swap:
		r.toggle(record.Out, record.In)
		r.swaps = append(r.swaps, swapMark{record.T, len(r.toggles)})
		return !r.about.Options.Quiet
	case history.Groups:
		count := groupCount{record.T, record.Groups}
		if last := len(r.groups) - 1; last >= 0 && r.groups[last].T >= count.T {
			count.T = justAfter(r.groups[last].T)
		}
		r.groups = append(r.groups, count)
	case history.End:
		r.summary = record.Summary
	}
	return true
}

// Started reports whether the run has come to its first frame, without which there is no page.
func (r *Recording) Started() bool { return len(r.frames) > 0 }

func (r *Recording) toggle(lists ...[]job.Edge) {
	for _, list := range lists {
		for _, e := range list {
			number, known := r.numbers[e]
			if !known {
				number = int32(len(r.edges))
				r.numbers[e], r.edges = number, append(r.edges, e)
			}
			r.toggles = append(r.toggles, number)
		}
	}
}

// times are those of the frames that the run has come to.
func (r *Recording) times() []float64 { return r.timeline.Times[:len(r.frames)] }

// swapsAfter lists those between a frame and the next, which the run has come to.
func (r *Recording) swapsAfter(frame int) []swapMark {
	return r.swaps[r.frames[frame].swaps:r.frames[frame+1].swaps]
}

// ends are the vertices of a link, or the objects of a pair.
func (r *Recording) ends(e job.Edge) (u, v int32) {
	if table := r.timeline.Table; !table.IsTrack() {
		return table.Links[e].U, table.Links[e].V
	}
	return e.Objects()
}

// justAfter is the time that a page gives to what follows a frame at the same instant, such as a departure.
func justAfter(t float64) float64 { return math.Nextafter(t, math.MaxFloat64) }
