package chaos

import (
	"slices"
	"testing"
	"time"

	"github.com/kinetic-mst/kmst/internal/wire"
)

func TestPlan(t *testing.T) {
	same := func(a, b planned) bool {
		return a.name == b.name && a.at == b.at && a.length == b.length && a.seed == b.seed
	}
	faults := plan(7, 2*time.Minute, nil)
	if !slices.EqualFunc(faults, plan(7, 2*time.Minute, nil), same) || slices.EqualFunc(faults, plan(8, 2*time.Minute, nil), same) {
		t.Error("the plan does not follow from the seed")
	}
	var dealt []string
	overlaps := 0
	for i, f := range faults {
		if dealt = append(dealt, f.name); i > 0 && f.at < faults[i-1].at+faults[i-1].length {
			overlaps++
		}
	}
	if got, want := slices.Sorted(slices.Values(dealt[:len(kinds)])), slices.Sorted(slices.Values(Kinds())); !slices.Equal(got, want) || overlaps == 0 {
		t.Errorf("the first faults are %v, with %d overlaps", got, overlaps)
	}
	if only := plan(7, time.Minute, []string{"wipe"}); len(only) == 0 || slices.ContainsFunc(only, func(p planned) bool { return p.name != "wipe" }) {
		t.Errorf("got %v", only)
	}
}

func TestMeasure(t *testing.T) {
	h := &history{start: time.Now()}
	for _, at := range []time.Duration{1, 2, 3, 10, 11, 12, 13, 30} {
		h.calls = append(h.calls, &call{answered: at, request: &wire.ApplyRequest{Client: "c"}, response: new(wire.ApplyResponse)})
	}
	report := &Report{Faults: []Fault{{What: "a", Begun: 4, Ended: 8}, {What: "b", Begun: 12, Ended: 20}, {What: "c", Begun: 25, Ended: 26}}}
	h.measure(report)
	want := []Fault{
		{What: "a", Begun: 4, Ended: 8, Stall: 7, Recovery: 2},
		{What: "b", Begun: 12, Ended: 20, Stall: 17, Recovery: 10, Overlaid: true},
		{What: "c", Begun: 25, Ended: 26, Stall: 17, Recovery: 4, Overlaid: true},
	}
	if !slices.Equal(report.Faults, want) || report.Updates != 8 {
		t.Errorf("got %+v", report)
	}
}
