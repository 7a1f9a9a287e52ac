package kmst_test

import (
	"context"
	"errors"
	"iter"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst"
)

func frameRecords(run iter.Seq2[kmst.FrameRecord, error]) (records []kmst.FrameRecord, err error) {
	for record, err := range run {
		if err != nil {
			return records, err
		}
		records = append(records, record)
	}
	return records, nil
}

var (
	direct, spare = kmst.Name{U: "a", V: "b"}, kmst.Name{U: "a", V: "b", Key: "spare"}
	// The spare link becomes the cheaper at t = 1, and departs at t = 4.
	someCosts = kmst.FromCosts(slices.Values([]kmst.LinkCost{
		{Link: direct}, {Link: spare, Cost: 1}, {Link: direct, T: 8, Cost: 8}, {Link: spare, T: 4, Cost: 1},
	}))
)

func TestSeriesRecords(t *testing.T) {
	got, err := frameRecords(kmst.Series(t.Context(), someCosts, kmst.FrameOptions{}))
	want := []kmst.FrameRecord{
		kmst.Exchange{T: 0, In: []kmst.Name{direct}, AtFrame: true},
		kmst.Frame{T: 0, Vertices: 2, Components: 1},
		kmst.Exchange{T: 1, Out: []kmst.Name{direct}, In: []kmst.Name{spare}},
		kmst.Frame{T: 4, Vertices: 2, Components: 1, Weight: 1, Longest: 1},
		kmst.Exchange{T: 4, Out: []kmst.Name{spare}, In: []kmst.Name{direct}, AtFrame: true},
		kmst.Frame{T: 8, Vertices: 2, Components: 1, Weight: 8, Longest: 8},
	}
	if err != nil || len(got) != len(want)+1 || !reflect.DeepEqual(got[:len(want)], want) {
		t.Fatalf("got %+v and %v, want %+v", got, err, want)
	}
	if s := got[len(want)].(kmst.FrameSummary); s.Swaps != 1 || s.Range != 8 || s.RangeT != 8 || s.Range50 != 1 {
		t.Errorf("the summary is %+v", s)
	}
	for _, err := range kmst.Series(t.Context(), someCosts, kmst.FrameOptions{}) {
		if err != nil {
			t.Error(err)
		}
		break // Yielding again after this would panic.
	}
}

func TestTrackOnTheGlobe(t *testing.T) {
	poles := kmst.FromGeoWaypoints(slices.Values([]kmst.GeoWaypoint{{Object: "north", Latitude: 90}, {Object: "equator", Longitude: 17}}))
	got, err := frameRecords(kmst.Track(t.Context(), poles, kmst.FrameOptions{Quiet: true}))
	if err != nil || math.Abs(got[0].(kmst.Frame).Weight-10_007_557) > 1 {
		t.Errorf("got %+v and %v, want a quarter of a meridian", got, err)
	}
}

// A run must notice the end of its context before it has all its samples, which may never come.
func TestFramesStopWhileReading(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	endless := kmst.FromWaypoints(func(yield func(kmst.Waypoint) bool) {
		for yield(kmst.Waypoint{Object: "a"}) {
			cancel()
		}
	})
	file := strings.NewReader("id,time,x,y\na,0,1,2\n")
	for _, samples := range []*kmst.Samples{endless, kmst.ReadSamples(file, "f.csv", kmst.ReadOptions{})} {
		if _, err := frameRecords(kmst.Track(ctx, samples, kmst.FrameOptions{})); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	}
	if file.Len() == 0 {
		t.Error("the file was read after the context had ended")
	}
}

func TestFramesRefuseBadInput(t *testing.T) {
	ctx, none := t.Context(), kmst.FrameOptions{}
	one := func(w kmst.Waypoint) iter.Seq[kmst.Waypoint] { return slices.Values([]kmst.Waypoint{w}) }
	for name, run := range map[string]iter.Seq2[kmst.FrameRecord, error]{
		"no samples":       kmst.Series(ctx, nil, none),
		"an empty list":    kmst.Series(ctx, kmst.FromCosts(slices.Values([]kmst.LinkCost{})), none),
		"a track of costs": kmst.Track(ctx, someCosts, none),
		"a NaN":            kmst.Track(ctx, kmst.FromWaypoints(one(kmst.Waypoint{Object: "a", X: math.NaN()})), none),
		"a latitude of 91": kmst.Track(ctx, kmst.FromGeoWaypoints(slices.Values([]kmst.GeoWaypoint{{Object: "a", Latitude: 91}})), none),
		"a maximum track":  kmst.Track(ctx, kmst.FromWaypoints(one(kmst.Waypoint{Object: "a"})), kmst.FrameOptions{Maximum: true}),
		"a threshold of ∞": kmst.Series(ctx, someCosts, kmst.FrameOptions{Threshold: new(math.Inf(1))}),
		"a start too late": kmst.Series(ctx, someCosts, kmst.FrameOptions{From: new(9.0)}),
	} {
		if records, err := frameRecords(run); len(records) > 0 || !errors.Is(err, kmst.ErrInvalid) {
			t.Errorf("%s gave %v and %v", name, records, err)
		}
	}
	_, err := frameRecords(kmst.Track(ctx, kmst.ReadSamples(strings.NewReader("id,time,x,y\na,0,1,2\na,1,NaN,2\n"), "f.csv", kmst.ReadOptions{}), none))
	if bad, ok := errors.AsType[*kmst.ParseError](err); !ok || bad.File != "f.csv" || bad.Line != 3 {
		t.Errorf("a bad file gave %v", err)
	}
}
