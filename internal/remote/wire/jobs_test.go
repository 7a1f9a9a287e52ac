package wire

import (
	"errors"
	"math"
	"reflect"
	"strings"
	"testing"

	"connectrpc.com/connect"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/questions/frames/job"
)

// frameOf has the subjects from first up to end, with values that differ.
func frameOf(s job.Settings, t float64, first, end int32) job.Frame {
	f := job.Frame{T: t}
	for i := first; i < end; i++ {
		f.Subjects = append(f.Subjects, i)
		if !s.Track {
			f.Ends = append(f.Ends, i, i/2)
		}
		for axis := range s.Width() {
			f.Values = append(f.Values, t+float64(i)/float64(3+axis))
		}
	}
	return f
}

// jobOf has three frames. The second has the subjects of the first, of which one then leaves while two arrive.
func jobOf(s job.Settings, subjects int32) *job.Job {
	same := frameOf(s, 1, 0, subjects)
	same.Same, same.Subjects, same.Ends, same.Leaving = true, nil, nil, []int32{0}
	return &job.Job{Settings: s, Final: s.Quiet, Frames: []job.Frame{frameOf(s, -1, 0, subjects), same, frameOf(s, 2.5, 1, subjects+2)}}
}

func TestJobsCrossInSmallPartsAndLoseNothing(t *testing.T) {
	series := job.Settings{Maximum: true, ClusterSize: 7, Batch: 9, Quiet: true, Grouped: true}
	track := job.Settings{Track: true, Globe: true, Grouped: true, Threshold: 2.5}
	for field := range reflect.TypeFor[job.Settings]().Fields() {
		if reflect.ValueOf(series).FieldByIndex(field.Index).IsZero() && reflect.ValueOf(track).FieldByIndex(field.Index).IsZero() {
			t.Errorf("the test leaves out the setting %s", field.Name)
		}
	}
	empty := &job.Job{Frames: make([]job.Frame, 50_000)}
	for i := range empty.Frames {
		empty.Frames[i].T = float64(i)
	}
	for name, want := range map[string]*job.Job{
		"a small series": jobOf(series, 3), "a large series": jobOf(series, 100_000), "a large track": jobOf(track, 30_000), "many empty frames": empty,
	} {
		var gathered JobParts
		err := SendJob(want, func(part *SolveRequest) error {
			encoded, err := proto.Marshal(part)
			if len(encoded) > MessageBytes+1<<10 {
				t.Errorf("%s: a part has %d bytes", name, len(encoded))
			}
			received := new(SolveRequest)
			return errors.Join(err, proto.Unmarshal(encoded, received), gathered.Add(received))
		})
		got, refusal := gathered.Job()
		if err != nil || refusal != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s has changed on the way, with the errors %v and %v", name, err, refusal)
		}
	}
}

func TestSendingAJobStopsAtTheFirstError(t *testing.T) {
	broken, sends := errors.New("broken"), 0
	err := SendJob(jobOf(job.Settings{}, 100_000), func(*SolveRequest) error {
		sends++
		return broken
	})
	if !errors.Is(err, broken) || sends != 1 {
		t.Errorf("got %v after %d parts", err, sends)
	}
}

func TestBadJobsAreRefused(t *testing.T) {
	const good = `{"settings":{},"t":[0,1],"same":[false,true],"subjectCount":[2,2],"leavingCount":[1,0],
		"subjects":[0,5],"ends":[0,1,1,2],"values":[1,2,3,4],"leaving":[1]}`
	for _, c := range []struct {
		spoil func(*SolveRequest)
		want  string
	}{
		{func(*SolveRequest) {}, ""},
		{func(r *SolveRequest) { r.Settings = nil }, "settings"},
		{func(r *SolveRequest) { r.Same = r.Same[:1] }, "one entry for each frame"},
		{func(r *SolveRequest) { r.SubjectCount[0] = math.MaxUint32 }, "subjects has 2 entries"},
		{func(r *SolveRequest) { r.SubjectCount[1] = 3 }, "values has 4 entries"},
		{func(r *SolveRequest) { r.LeavingCount[1] = 1 }, "leaving has 1 entries"},
		{func(r *SolveRequest) { r.Settings.Track = true }, "ends has 4 entries"},
		{func(r *SolveRequest) { r.Values[3] = math.NaN() }, "not finite"},
		{func(r *SolveRequest) { r.Leaving[0] = 2 }, "not present"},
		{func(r *SolveRequest) { r.Ends[2] = -1 }, "negative"},
	} {
		request, gathered := new(SolveRequest), new(JobParts)
		if err := protojson.Unmarshal([]byte(good), request); err != nil {
			t.Fatal(err)
		}
		c.spoil(request)
		if err := gathered.Add(request); err != nil {
			t.Fatal(err)
		}
		_, err := gathered.Job()
		if (err == nil) != (c.want == "") || err != nil && (!errors.Is(err, model.ErrInvalid) || !strings.Contains(err.Error(), c.want)) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
	if _, err := new(JobParts).Job(); !errors.Is(err, model.ErrInvalid) {
		t.Errorf("a job of no parts gives %v", err)
	}
}

func TestJobOfALaterReleaseIsRefused(t *testing.T) {
	unknown := protowire.AppendVarint(protowire.AppendTag(nil, 99, protowire.VarintType), 1)
	inSettings, inPart := &SolveRequest{Settings: new(JobSettings)}, new(SolveRequest)
	inSettings.Settings.ProtoReflect().SetUnknown(unknown)
	inPart.ProtoReflect().SetUnknown(unknown)
	for _, part := range []*SolveRequest{inSettings, inPart} {
		if err := new(JobParts).Add(part); connect.CodeOf(err) != connect.CodeUnimplemented {
			t.Errorf("got %v", err)
		}
	}
}
