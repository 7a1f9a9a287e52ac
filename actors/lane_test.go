package actors

import (
	"slices"
	"testing"
	"testing/synctest"
	"time"
)

func TestLaneTakesTurnsInOrderAndThenEnds(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		l := newLane()
		var got, want []int
		// The pauses fall before, at and after the checks at which an idle lane ends.
		for i, pause := range []time.Duration{0, 0, laneLinger / 2, laneLinger, 2 * laneLinger, 5 * laneLinger} {
			done := make(chan struct{})
			l.Schedule(func() {
				l.Schedule(func() {
					got = append(got, 2*i+1)
					close(done)
				})
				time.Sleep(pause)
				got = append(got, 2*i)
			})
			<-done
			want = append(want, 2*i, 2*i+1)
			time.Sleep(pause)
		}
		if !slices.Equal(got, want) {
			t.Errorf("the turns were %v", got)
		}
		// The test would fail if the lane's goroutine were still waiting.
	})
}
