package wire

import (
	"math"
	"reflect"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/questions/frames/job"
	"github.com/kinetic-mst/kmst/messages"
)

// sampleResult fits a track of jobOf with three subjects.
func sampleResult() *job.Result {
	return &job.Result{
		First: []job.Edge{job.Pair(0, 1), job.Pair(0, 2)}, Last: []job.Edge{job.Pair(1, 2)},
		Events: []job.Event{
			{T: -1, Kind: job.AtFrame}, {T: -0.5, Kind: job.Swap, Out: 1, In: 1}, {T: 0.5, Kind: job.Groups, Groups: 2},
			{T: 1, Kind: job.AtFrame}, {T: 1, Kind: job.Change, Out: 1},
		},
		Edges:   []job.Edge{job.Pair(0, 2), job.Pair(1, 2), job.Pair(0, 1)},
		Figures: []job.Figures{{Vertices: 3, Components: 1, Weight: math.Inf(1), Longest: 4}, {Vertices: 3, Components: 2, Weight: 5, Longest: 6}},
		Longest: []job.Arc{{T0: -1, T1: 1, First: 4, Last: 6, Travel: 7}},
		Swaps:   1, Stats: &messages.Stats{Windows: 8},
	}
}

func TestResultsLoseNothing(t *testing.T) {
	want := sampleResult()
	for _, sample := range []reflect.Value{reflect.ValueOf(*want), reflect.ValueOf(want.Figures[0]), reflect.ValueOf(want.Longest[0])} {
		for field, value := range sample.Fields() {
			if value.IsZero() {
				t.Errorf("the test leaves out %s", field.Name)
			}
		}
	}
	got, err := FromResult(want).Model(jobOf(job.Settings{Track: true}, 3))
	if err != nil || !proto.Equal(got.Stats, want.Stats) {
		t.Fatalf("got %+v and %v", got, err)
	}
	got.Stats = want.Stats
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
	for kind, want := range map[job.EventKind]JobEvents_Kind{
		job.AtFrame: JobEvents_KIND_FRAME, job.Change: JobEvents_KIND_CHANGE, job.Swap: JobEvents_KIND_SWAP, job.Groups: JobEvents_KIND_GROUPS,
	} {
		if JobEvents_Kind(kind) != want {
			t.Errorf("%v is sent as %v", want, JobEvents_Kind(kind))
		}
	}
}

func TestResultThatDoesNotFitIsRefused(t *testing.T) {
	for _, c := range []struct {
		spoil func(*SolveResponse)
		want  string
	}{
		{func(r *SolveResponse) { r.Events.In = nil }, "differ in length"},
		{func(r *SolveResponse) { r.Figures.Weight = nil }, "differ in length"},
		{func(r *SolveResponse) { r.Longest.Travel = nil }, "differ in length"},
		{func(r *SolveResponse) { r.First[0] = uint64(job.Pair(0, 5)) }, "not of the job's subjects"},
		{func(r *SolveResponse) { r.Events.Edges[0] = uint64(job.Pair(9, 1)) }, "not of the job's subjects"},
		{func(r *SolveResponse) { r.Events.Out[1] = math.MaxUint32 }, "the events take"},
		{func(r *SolveResponse) { r.Events.Kind[2] = 9 }, "unknown kind"},
		{func(r *SolveResponse) { r.Figures = nil }, "the figures of 0"},
		{func(r *SolveResponse) { r.Reset() }, "0 frames"},
	} {
		response := FromResult(sampleResult())
		c.spoil(response)
		if _, err := response.Model(jobOf(job.Settings{Track: true}, 3)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %q", err, c.want)
		}
	}
}
