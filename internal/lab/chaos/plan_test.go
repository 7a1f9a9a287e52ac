package chaos

import (
	"slices"
	"testing"
	"time"

	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

func firstFaults(seed uint64, chosen ...string) (dealt []string, times []time.Duration) {
	for burst := range planBursts(seed, chosen) {
		for _, p := range burst {
			dealt, times = append(dealt, p.name), append(times, p.after, p.length)
		}
		if len(dealt) >= len(burstKinds) {
			break
		}
	}
	return dealt[:len(burstKinds)], times
}

func TestPlan(t *testing.T) {
	dealt, times := firstFaults(7)
	again, sameTimes := firstFaults(7)
	if other, _ := firstFaults(8); !slices.Equal(dealt, again) || !slices.Equal(times, sameTimes) || slices.Equal(dealt, other) {
		t.Error("the plan does not follow from the seed")
	}
	if !slices.Equal(slices.Sorted(slices.Values(dealt)), slices.Sorted(slices.Values(Kinds()[:len(burstKinds)]))) {
		t.Errorf("the first faults are %v", dealt)
	}
	if only, _ := firstFaults(7, "wipe"); !slices.Equal(slices.Compact(only), []string{"wipe"}) {
		t.Errorf("got %v", only)
	}
}

func firstStaged(seed uint64, chosen ...string) (dealt []string) {
	for p := range planStaged(seed, chosen) {
		dealt = append(dealt, p.name)
		if len(dealt) == len(stagedKinds) {
			break
		}
	}
	return dealt
}

func TestStagedPlan(t *testing.T) {
	dealt := firstStaged(7)
	if !slices.Equal(dealt, firstStaged(7)) || slices.Equal(dealt, firstStaged(8)) {
		t.Error("the plan does not follow from the seed")
	}
	if !slices.Equal(slices.Sorted(slices.Values(dealt)), slices.Sorted(slices.Values(Kinds()[len(burstKinds):]))) {
		t.Errorf("the first faults are %v", dealt)
	}
	if only := firstStaged(7, "wipe", "narrow-link"); !slices.Equal(slices.Compact(only), []string{"narrow-link"}) {
		t.Errorf("got %v", only)
	}
}

func TestAPartWithoutKindsIsEmpty(t *testing.T) {
	if dealt := firstStaged(7, "wipe"); dealt != nil {
		t.Errorf("got the staged faults %v", dealt)
	}
	for range planBursts(7, []string{"narrow-link"}) {
		t.Fatal("got a burst")
	}
}

func TestConsecutiveSeedsStartWithEachStagedKind(t *testing.T) {
	started := map[string]bool{}
	for seed := range uint64(len(stagedKinds)) {
		started[firstStaged(seed + 1)[0]] = true
	}
	if len(started) != len(stagedKinds) {
		t.Errorf("they start with only %v", started)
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
