package e2e

import (
	"errors"
	"testing"
)

// The same outage passes on an honest disk, so it is the lie that the check finds.
func TestADiskThatLiesLosesAnsweredOperations(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		lying bool
		want  error
	}{{false, nil}, {true, errNotAsAnswered}} {
		// Without snapshots the store is never flushed, so the log alone holds the operations.
		s := newSite(t, 1, 1, "1GiB")
		must(t, s.suffer(outage{answers: 10}))
		must(t, s.suffer(outage{answers: 10, lying: c.lying}))
		if err := s.recovers(); !errors.Is(err, c.want) {
			t.Errorf("with lying=%v: got %v, want %v", c.lying, err, c.want)
		}
	}
}
