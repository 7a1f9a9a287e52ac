package actors

import (
	"slices"
	"testing"
	"time"
)

// Embedded engines share a system, so whatever one left in it would stay for good.
func TestStoppedEnginesLeaveNothingInTheirSystem(t *testing.T) {
	system := newSystem()
	registered := func() (names []string) {
		for _, part := range system.ProcessRegistry.LocalPIDs.LocalPIDs {
			names = append(names, part.Keys()...)
		}
		return slices.Sorted(slices.Values(names))
	}
	before := registered()
	for seed := range uint64(5) {
		s := newScript(t, seed, 40)
		e := startEngine(system, s.settings(), hostProps(hostID{}))
		check(t, s.play(t, e))
		e.Stop()
	}
	for giveUp := time.Now().Add(time.Minute); !slices.Equal(registered(), before); time.Sleep(time.Millisecond) {
		if time.Now().After(giveUp) {
			t.Fatalf("the system holds %v, and held %v", registered(), before)
		}
	}
}
