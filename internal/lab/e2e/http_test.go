//go:build unix

package e2e

import (
	"io"
	"net/http"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/lab/fleet"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// plainHTTP speaks HTTP/1.1, as curl would, and uses no proxy.
var plainHTTP = &http.Transport{DisableKeepAlives: true, ExpectContinueTimeout: hung}

// reply is a whole HTTP response.
type reply struct {
	status int
	body   string
}

func send(t *testing.T, transport http.RoundTripper, request *http.Request) reply {
	t.Helper()
	response, err := transport.RoundTrip(request)
	must(t, err)
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	must(t, err)
	return reply{response.StatusCode, string(body)}
}

func (r reply) is(t *testing.T, status int, text string) {
	t.Helper()
	if r.status != status || !strings.Contains(r.body, text) {
		t.Fatalf("got %d %.300s, want %d and %q", r.status, r.body, status, text)
	}
}

func getRequest(t *testing.T, n *fleet.Node, path string) *http.Request {
	t.Helper()
	request, err := http.NewRequestWithContext(bounded(t), http.MethodGet, "http://"+n.Address+path, nil)
	must(t, err)
	return request
}

func get(t *testing.T, n *fleet.Node, path string) reply {
	t.Helper()
	return send(t, plainHTTP, getRequest(t, n, path))
}

func callRequest(t *testing.T, n *fleet.Node, method, body string) *http.Request {
	t.Helper()
	request, err := http.NewRequestWithContext(bounded(t), http.MethodPost, "http://"+n.Address+"/"+wire.KmstName+"/"+method, strings.NewReader(body))
	must(t, err)
	request.Header.Set("Content-Type", "application/json")
	return request
}

// call posts JSON, and again while the answer is "unavailable", as the API asks: a busy machine may hold an election at any time.
func call(t *testing.T, n *fleet.Node, method, body string) reply {
	t.Helper()
	return insist(t, plainHTTP, func() *http.Request { return callRequest(t, n, method, body) })
}

func insist(t *testing.T, transport http.RoundTripper, request func() *http.Request) (r reply) {
	t.Helper()
	eventually(t, func() error {
		r = send(t, transport, request())
		return unless(r.status != http.StatusServiceUnavailable, "%s", r.body)
	})
	return r
}

// metric is the value of a series without labels.
func metric(t *testing.T, n *fleet.Node, series string) float64 {
	t.Helper()
	match := regexp.MustCompile(`(?m)^` + series + ` (.*)$`).FindStringSubmatch(get(t, n, "/metrics").body)
	if match == nil {
		t.Fatalf("%s has no series %s", n.Address, series)
	}
	value, err := strconv.ParseFloat(match[1], 64)
	must(t, err)
	return value
}

// awaitGraphs waits for a node's store to have so many graphs, temporary and unfinished ones included.
func awaitGraphs(t *testing.T, n *fleet.Node, want float64) {
	t.Helper()
	eventually(t, func() error {
		got := metric(t, n, "kmst_graphs")
		return unless(got == want, "%s holds %v graphs, want %v", n.Address, got, want)
	})
}
