package wire

import (
	"errors"
	"fmt"

	"connectrpc.com/connect"

	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/questions/frames/job"
)

// A frame takes at most so many bytes in the four lists that have one entry for each.
const frameEntryBytes = 8 + 1 + 5 + 5

// jobPacker cuts a job into parts. Once a part could not be sent, it sends no more.
type jobPacker struct {
	part *SolveRequest
	size int
	send func(*SolveRequest) error
	err  error
}

// SendJob passes the parts of a job to send, which must not keep them.
func SendJob(j *job.Job, send func(*SolveRequest) error) error {
	settings := &JobSettings{
		Track: j.Track, Globe: j.Globe, Maximum: j.Maximum, ClusterSize: j.ClusterSize, Batch: j.Batch, Quiet: j.Quiet, Final: j.Final,
	}
	if j.Grouped {
		settings.Threshold = new(j.Threshold)
	}
	part := &SolveRequest{Settings: settings}
	p := &jobPacker{part: part, send: send}
	for _, f := range j.Frames {
		p.makeRoom()
		part.T = append(part.T, f.T)
		part.Same = append(part.Same, f.Same)
		part.SubjectCount = append(part.SubjectCount, uint32(len(f.Values)/j.Width()))
		part.LeavingCount = append(part.LeavingCount, uint32(len(f.Leaving)))
		p.size += frameEntryBytes
		pack(p, &part.Subjects, f.Subjects, 4)
		pack(p, &part.Ends, f.Ends, 4)
		pack(p, &part.Values, f.Values, 8)
		pack(p, &part.Leaving, f.Leaving, 4)
	}
	p.flush()
	return p.err
}

// pack adds numbers of so many bytes each to a list of the packer's part, or of as many parts as they need.
func pack[Number int32 | float64](p *jobPacker, list *[]Number, numbers []Number, bytes int) {
	for len(numbers) > 0 {
		p.makeRoom()
		n := min(len(numbers), (MessageBytes-p.size)/bytes+1)
		*list = append(*list, numbers[:n]...)
		p.size += n * bytes
		numbers = numbers[n:]
	}
}

func (p *jobPacker) makeRoom() {
	if p.size >= MessageBytes {
		p.flush()
	}
}

// flush sends the part, and keeps its lists' memory for the next.
func (p *jobPacker) flush() {
	part := p.part
	if p.err == nil {
		p.err = p.send(part)
	}
	part.Settings = nil
	part.T, part.Same, part.SubjectCount, part.LeavingCount = part.T[:0], part.Same[:0], part.SubjectCount[:0], part.LeavingCount[:0]
	part.Subjects, part.Ends, part.Values, part.Leaving = part.Subjects[:0], part.Ends[:0], part.Values[:0], part.Leaving[:0]
	p.size = 0
}

// Bytes is the memory that the part's lists take, with the frames that they become.
func (r *SolveRequest) Bytes() int {
	const frameBytes = 128
	indexes := len(r.SubjectCount) + len(r.LeavingCount) + len(r.Subjects) + len(r.Ends) + len(r.Leaving)
	return frameBytes*len(r.T) + len(r.Same) + 4*indexes + 8*len(r.Values)
}

// JobParts gathers the parts of a job. The zero value has none.
type JobParts struct {
	// whole is the first part, with the lists of all the later ones added to its own.
	whole *SolveRequest
}

// Add takes the next part for its own. It refuses one of a later release, which it would answer wrongly if it ignored a field.
func (p *JobParts) Add(part *SolveRequest) error {
	if len(part.ProtoReflect().GetUnknown())+len(part.Settings.ProtoReflect().GetUnknown()) > 0 {
		return connect.NewError(connect.CodeUnimplemented, errors.New("the job has a field that this release does not know"))
	}
	whole := p.whole
	if whole == nil {
		p.whole = part
		return nil
	}
	extend(&whole.T, part.T)
	extend(&whole.Same, part.Same)
	extend(&whole.SubjectCount, part.SubjectCount)
	extend(&whole.LeavingCount, part.LeavingCount)
	extend(&whole.Subjects, part.Subjects)
	extend(&whole.Ends, part.Ends)
	extend(&whole.Values, part.Values)
	extend(&whole.Leaving, part.Leaving)
	return nil
}

func extend[T any](list *[]T, more []T) { *list = append(flat.Roomy(*list, len(more)), more...) }

// Job returns the job, whose frames share the memory of the parts. It fails with
// model.ErrInvalid unless the job keeps all the rules of its type.
func (p *JobParts) Job() (*job.Job, error) {
	s := p.whole.GetSettings()
	if s == nil {
		return nil, fmt.Errorf("%w: the first part of a job must have its settings", model.ErrInvalid)
	}
	j := &job.Job{Final: s.Final, Settings: job.Settings{
		Track: s.Track, Globe: s.Globe, Maximum: s.Maximum, ClusterSize: s.ClusterSize, Batch: s.Batch,
		Quiet: s.Quiet, Grouped: s.Threshold != nil, Threshold: s.GetThreshold(),
	}}
	r := p.whole
	if err := r.checkLengths(j.Settings); err != nil {
		return nil, err
	}
	subjects, ends, values, leaving := r.Subjects, r.Ends, r.Values, r.Leaving
	j.Frames = make([]job.Frame, len(r.T))
	for i, t := range r.T {
		count := int(r.SubjectCount[i])
		f := job.Frame{T: t, Same: r.Same[i], Values: cut(&values, j.Width()*count), Leaving: cut(&leaving, int(r.LeavingCount[i]))}
		if !f.Same {
			f.Subjects = cut(&subjects, count)
		}
		if !f.Same && !j.Track {
			f.Ends = cut(&ends, 2*count)
		}
		j.Frames[i] = f
	}
	if err := j.Check(); err != nil {
		return nil, err
	}
	return j, nil
}

// checkLengths refuses a whole job whose lists are not as long as its counts say.
func (r *SolveRequest) checkLengths(s job.Settings) error {
	if !allEqual(len(r.T), len(r.Same), len(r.SubjectCount), len(r.LeavingCount)) {
		return fmt.Errorf("%w: t, same, subject_count and leaving_count must each have one entry for each frame", model.ErrInvalid)
	}
	var subjects, ends, values, leaving int64
	for i, count := range r.SubjectCount {
		if !r.Same[i] {
			subjects += int64(count)
		}
		values += int64(count) * int64(s.Width())
		leaving += int64(r.LeavingCount[i])
	}
	if !s.Track {
		ends = 2 * subjects
	}
	for _, list := range []struct {
		name   string
		length int
		want   int64
	}{{"subjects", len(r.Subjects), subjects}, {"ends", len(r.Ends), ends}, {"values", len(r.Values), values}, {"leaving", len(r.Leaving), leaving}} {
		if int64(list.length) != list.want {
			return fmt.Errorf("%w: %s has %d entries, and the frames' counts call for %d", model.ErrInvalid, list.name, list.length, list.want)
		}
	}
	return nil
}

// cut takes n items from the front of a list. It returns nil for none.
func cut[T any](list *[]T, n int) []T {
	if n == 0 {
		return nil
	}
	front := (*list)[:n:n]
	*list = (*list)[n:]
	return front
}

func allEqual(first int, others ...int) bool {
	for _, n := range others {
		if n != first {
			return false
		}
	}
	return true
}
