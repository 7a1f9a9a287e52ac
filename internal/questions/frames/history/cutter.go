package history

import (
	"slices"

	"github.com/kinetic-mst/kmst/internal/questions/frames"
	"github.com/kinetic-mst/kmst/internal/questions/frames/job"
)

// The size of a job is the number of its subjects, summed over its pieces.
const (
	// A frame costs about as much as so many subjects.
	frameSize = 8
	// A series gains nothing from larger jobs once the start of an engine is repaid.
	seriesSize = 1 << 15
	// The first piece of a track's job costs about three later ones. So its jobs are
	// larger, and even grow beyond the usual size until they have so many pieces.
	trackSize, trackPieces, mostTrackSize = 1 << 18, 12, 1 << 21
	// Each of the solver's slots gets at least so many jobs, if there are enough frames.
	jobsASlot = 2
)

// cutter cuts a timeline into jobs, from its start to its end.
type cutter struct {
	timeline *frames.Timeline
	settings job.Settings
	cursor   *frames.Cursor
	read     frames.Frame

	// latest is the last frame that was read, with its subjects listed. It starts the next job, and is followed by the frame next.
	latest job.Frame
	next   int
	// done says that the final job has been cut.
	done bool
}

func newCutter(timeline *frames.Timeline, settings job.Settings) *cutter {
	c := &cutter{timeline: timeline, settings: settings, cursor: timeline.Cursor()}
	c.advance()
	return c
}

// cut returns the next job for a solver with so many slots.
func (c *cutter) cut(slots int) *job.Job {
	all := len(c.timeline.Times)
	mostPieces := (all + jobsASlot*slots - 1) / (jobsASlot * slots)
	j := &job.Job{Settings: c.settings, Frames: []job.Frame{c.latest}}
	for size := 0; c.next < all && len(j.Frames) <= mostPieces && !c.isFull(size, len(j.Frames)-1); {
		size += frameSize + len(c.latest.Subjects)
		j.Frames = append(j.Frames, c.advance())
	}
	c.done = c.next == all
	j.Final = c.done
	return j
}

func (c *cutter) isFull(size, pieces int) bool {
	if c.settings.Track {
		return size >= mostTrackSize || size >= trackSize && pieces >= trackPieces
	}
	return size >= seriesSize
}

// advance reads the next frame, and returns it as a job has it after the one before.
func (c *cutter) advance() job.Frame {
	c.cursor.Read(c.next, &c.read)
	f := job.Frame{T: c.read.T, Values: c.read.Costs}
	if c.settings.Track {
		f.Values = job.Coordinates(c.read.Points)
	}
	c.read.Costs, c.read.Points = nil, nil // They belong to the job now.
	c.next++
	for i, continues := range c.read.Continues {
		if !continues && c.next < len(c.timeline.Times) {
			f.Leaving = append(f.Leaving, int32(i))
		}
	}
	if slices.Equal(c.read.Present, c.latest.Subjects) {
		c.latest.T, c.latest.Values, c.latest.Leaving = f.T, f.Values, f.Leaving
		f.Same = true
		return f
	}
	f.Subjects = slices.Clone(c.read.Present)
	if links := c.timeline.Table.Links; !c.settings.Track {
		f.Ends = make([]int32, 0, 2*len(f.Subjects))
		for _, link := range f.Subjects {
			f.Ends = append(f.Ends, links[link].U, links[link].V)
		}
	}
	c.latest = f
	return f
}
