package job

import (
	"iter"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/model"
)

// motion is some subjects that move in straight lines, from their values at t0 to those at t1. The
// edges of a motion are numbered by the places of its subjects, which keeps their order of age.
// Its slices may be those of a job, and are never changed.
type motion struct {
	t0, t1   float64
	subjects []int32
	from, to []float64
	// vertices counts the objects, or the different ends of the links. Those are numbered below it.
	vertices int
	ends     []int32
}

// scene is one frame that a job reports, with the piece that follows it.
type scene struct {
	// frame has every subject of the frame. Those that have no next frame stand still.
	frame *motion
	// piece has the subjects that continue. It is frame itself if all do, and nil after the last frame.
	piece *motion
}

// scenes lays a job out. In a maximum forest it negates the costs, so that all the rest looks for a minimum.
func (j *Job) scenes() []scene {
	frames := slices.Clone(j.Frames)
	for k := range frames {
		f := &frames[k]
		if f.Same {
			f.Subjects, f.Ends = frames[k-1].Subjects, frames[k-1].Ends
		}
		if j.Maximum {
			f.Values = negated(f.Values)
		}
	}

	scenes := make([]scene, 0, len(frames))
	var numbers flat.Ages
	for k := range frames {
		f := &frames[k]
		if k == len(frames)-1 && !j.Final {
			break
		}
		whole := &motion{t0: f.T, t1: f.T, subjects: f.Subjects, from: f.Values, to: f.Values}
		if f.Same {
			whole.vertices, whole.ends = scenes[k-1].frame.vertices, scenes[k-1].frame.ends
		} else {
			whole.number(j.Track, f.Ends, &numbers)
		}
		s := scene{frame: whole}
		if k+1 < len(frames) {
			whole.aim(f, &frames[k+1], j.Width())
			s.piece = whole.without(f.Leaving, j.Settings, &numbers)
		}
		scenes = append(scenes, s)
	}
	return scenes
}

func negated(values []float64) []float64 {
	result := make([]float64, len(values))
	for i, x := range values {
		result[i] = model.Unsigned(-x)
	}
	return result
}

// number counts the vertices, and gives the ends of any links numbers without holes.
func (m *motion) number(track bool, ends []int32, numbers *flat.Ages) {
	if track {
		m.vertices = len(m.subjects)
		return
	}
	numbers.Reset(len(ends))
	m.vertices, m.ends = 0, make([]int32, len(ends))
	for i, end := range ends {
		number := numbers.Index(uint64(end) + 1)
		if *number == flat.None {
			*number = int32(m.vertices)
			m.vertices++
		}
		m.ends[i] = *number
	}
}

// aim sets the subjects of the frame f moving toward the next frame.
func (m *motion) aim(f, next *Frame, width int) {
	m.t1 = next.T
	if next.Same && len(f.Leaving) == 0 {
		m.to = next.Values
		return
	}
	m.to = slices.Clone(m.from)
	for i, place := range f.successors(next) {
		if place != leaves {
			copy(m.to[i*width:][:width], next.Values[place*width:])
		}
	}
}

// leaves is the successor of a subject that does not continue.
const leaves = -1

// successors gives the place of each subject, with the place that it has or would have in the next frame.
func (f *Frame) successors(next *Frame) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		leaving, place := f.Leaving, 0
		for i, subject := range f.Subjects {
			for place < len(next.Subjects) && next.Subjects[place] < subject {
				place++
			}
			successor := place
			if len(leaving) > 0 && int(leaving[0]) == i {
				leaving, successor = leaving[1:], leaves
			}
			if !yield(i, successor) {
				return
			}
		}
	}
}

// without returns the motion of all but the subjects at some rising places.
func (m *motion) without(places []int32, s Settings, numbers *flat.Ages) *motion {
	if len(places) == 0 {
		return m
	}
	rest := &motion{
		t0: m.t0, t1: m.t1, subjects: omit(m.subjects, places, 1),
		from: omit(m.from, places, s.Width()), to: omit(m.to, places, s.Width()),
	}
	var ends []int32
	if !s.Track {
		ends = omit(m.ends, places, 2)
	}
	rest.number(s.Track, ends, numbers)
	return rest
}

// omit copies a list that has so many items for each subject, but for the subjects at some rising places.
func omit[T any](items []T, places []int32, width int) []T {
	kept, start := make([]T, 0, len(items)-len(places)*width), 0
	for _, place := range places {
		kept = append(kept, items[start:int(place)*width]...)
		start = int(place+1) * width
	}
	return append(kept, items[start:]...)
}
