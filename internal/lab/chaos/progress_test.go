package chaos

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/kinetic-mst/kmst/internal/lab/fleet"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

func TestOnlyANewUpdateShowsService(t *testing.T) {
	const before, later = -time.Second, time.Hour
	update, response := &wire.ApplyRequest{Client: "c"}, new(wire.ApplyResponse)
	for name, c := range map[string]struct {
		call   call
		served bool
	}{
		"a new update":                 {call{sent: later, request: update, response: response}, true},
		"an update that was under way": {call{sent: before, request: update, response: response}, false},
		"an unanswered update":         {call{sent: later, request: update}, false},
		"a query":                      {call{sent: later, request: new(wire.ApplyRequest), response: response}, false},
	} {
		c.call.answered = 2 * later
		h := &history{start: time.Now(), calls: []*call{&c.call}}
		if err := h.awaitService(t.Context(), 0, pollEvery); (err == nil) != c.served {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

// stuckAt returns a node whose metrics always show the same applied index.
func stuckAt(t *testing.T, index float64) *member {
	server := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		fmt.Fprintf(w, "# TYPE kmst_applied_index gauge\nkmst_applied_index %g\n", index)
	}))
	server.Config.Protocols = new(http.Protocols)
	server.Config.Protocols.SetUnencryptedHTTP2(true)
	server.Start()
	t.Cleanup(server.Close)
	return &member{name: "node1", Node: &fleet.Node{Address: server.Listener.Addr().String()}}
}

func TestAVoterMustCatchUp(t *testing.T) {
	const index = 2_000_000 // which a metric writes with an exponent
	m := stuckAt(t, index)
	votes, replaced := func() bool { return true }, func() bool { return false }
	if reached, err := m.awaitEntry(t.Context(), index, time.Minute, votes); !reached || err != nil {
		t.Errorf("at the goal: got %v, %v", reached, err)
	}
	if _, err := m.awaitEntry(t.Context(), index+1, pollEvery, votes); err == nil || !strings.Contains(err.Error(), "entry 2000000 of 2000001") {
		t.Errorf("short of the goal: got %v", err)
	}
	if reached, err := m.awaitEntry(t.Context(), index+1, time.Minute, replaced); reached || err != nil {
		t.Errorf("without a vote: got %v, %v", reached, err)
	}
}
