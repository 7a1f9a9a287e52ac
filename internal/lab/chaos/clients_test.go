package chaos

import (
	"strings"
	"testing"
	"time"

	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

func TestEveryGraphMustBeServed(t *testing.T) {
	update := &call{sent: time.Hour, answered: 2 * time.Hour, request: &wire.ApplyRequest{Client: "c"}, response: new(wire.ApplyResponse)}
	served := &traffic{graph: spreadGraph, history: &history{start: time.Now(), calls: []*call{update}}}
	stalled := &traffic{graph: wholeGraph, history: &history{start: served.start}}
	both := clients{served, stalled}
	if err := both.awaitService(t.Context(), pollEvery); err == nil || !strings.HasPrefix(err.Error(), "the graph whole: no update") {
		t.Errorf("got %v", err)
	}
	if both.updatedSince(0) || !both[:1].updatedSince(0) {
		t.Error("an update of one graph must count for that graph alone")
	}
}

func TestAFaultInAnyGraphFailsItsCheck(t *testing.T) {
	t.Parallel()
	verdicts, _ := clients{record(t, sound), record(t, skippedEvent), record(t, sound)}.judge(0, t.TempDir())
	for _, v := range verdicts {
		if failed := v.Violation != nil; failed != strings.HasPrefix(v.Check, "watchers") {
			t.Errorf("%s: got %v", v.Check, v.Violation)
		}
	}
}
