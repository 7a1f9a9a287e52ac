package replica

import (
	"testing"
	"testing/synctest"
	"time"
)

func TestLookoutKnocksSeldomAndForgetsOldRefusals(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		knocks, refusals := make(chan string, 100), make(chan bool)
		l := lookout{knock: func(id string) bool {
			knocks <- id
			return <-refusals
		}}
		want := func(during silence, refused bool, knocked int) {
			t.Helper()
			synctest.Wait()
			got := l.refused(during, time.Now())
			synctest.Wait()
			if got != refused || len(knocks) != knocked {
				t.Fatalf("refused is %v after %d knocks, want %v after %d", got, len(knocks), refused, knocked)
			}
		}
		first := silence{"leader", time.Now()}
		want(first, false, 1)
		refusals <- false
		want(first, false, 1)

		time.Sleep(knockEvery)
		want(first, false, 2)
		time.Sleep(10 * knockEvery)
		want(first, false, 2)
		refusals <- true
		want(first, true, 2)

		want(silence{"leader", time.Now()}, false, 3)
		refusals <- false
	})
}
