package job

import (
	"errors"
	"fmt"
	"slices"

	"github.com/kinetic-mst/kmst/internal/model"
)

// Check reports whether a job from elsewhere keeps the promises of its type. An error is a [model.ErrInvalid].
func (j *Job) Check() error {
	switch {
	case len(j.Frames) == 0 || len(j.Frames) == 1 && !j.Final:
		return model.Invalidf("a job needs a piece, or a final frame")
	case j.ClusterSize < 0 || j.ClusterSize == 1 || j.Batch < 0 || !model.Finite(j.Threshold):
		return model.Invalidf("a job's cluster size, batch or threshold is out of range")
	case j.Track && j.Maximum || !j.Track && j.Globe:
		return model.Invalidf("a job mixes the settings of a series with those of a track")
	case j.Frames[0].Same:
		return model.Invalidf("a job's first frame must list its subjects")
	}
	var before Frame
	for k, f := range j.Frames {
		if f.Same {
			f.Subjects, f.Ends = before.Subjects, before.Ends
		}
		err := f.check(j.Settings)
		if err == nil && k > 0 {
			err = f.checkAfter(&before)
		}
		if err != nil {
			return model.Invalidf("frame %d of a job: %v", k, err)
		}
		before = f
	}
	return nil
}

func (f *Frame) check(s Settings) error {
	n := len(f.Subjects)
	switch {
	case !model.Finite(f.T) || slices.ContainsFunc(f.Values, func(x float64) bool { return !model.Finite(x) }):
		return errors.New("a number is not finite")
	case len(f.Values) != n*s.Width() || !s.Track && len(f.Ends) != 2*n:
		return fmt.Errorf("%d values and %d ends do not fit %d subjects", len(f.Values), len(f.Ends), n)
	case !rises(f.Subjects) || !rises(f.Leaving) || len(f.Ends) > 0 && slices.Min(f.Ends) < 0:
		return errors.New("an index is negative or out of order")
	case len(f.Leaving) > 0 && int(f.Leaving[len(f.Leaving)-1]) >= n:
		return errors.New("a subject leaves that is not present")
	}
	return nil
}

// rises reports whether some indexes rise strictly, from 0 or more.
func rises(indexes []int32) bool {
	last := int32(-1)
	for _, i := range indexes {
		if i <= last {
			return false
		}
		last = i
	}
	return true
}

func (f *Frame) checkAfter(before *Frame) error {
	if f.T <= before.T {
		return errors.New("its time is not after that of the frame before")
	}
	if f.Same {
		return nil
	}
	for i, next := range before.successors(f) {
		if next != leaves && (next == len(f.Subjects) || f.Subjects[next] != before.Subjects[i]) {
			return fmt.Errorf("subject %d is missing, but did not leave", before.Subjects[i])
		}
	}
	return nil
}
