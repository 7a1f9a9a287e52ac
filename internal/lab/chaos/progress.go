package chaos

import (
	"bufio"
	"context"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/kinetic-mst/kmst/internal/remote/client"
)

const (
	// A connected majority has this long to answer, and a voter on a sound link to catch
	// up. That is several times the longest time-out and election, to allow for a busy machine.
	progressPatience = time.Minute
	metricsTimeout   = 5 * time.Second
)

// await polls until a condition holds. It reports false if the patience or the context ends first.
func await(ctx context.Context, patience time.Duration, holds func() bool) bool {
	for start := time.Now(); !holds(); {
		if time.Since(start) >= patience || !sleep(ctx, pollEvery) {
			return false
		}
	}
	return true
}

// awaitService fails unless an update that is sent after a time is answered within the patience, which counts from then.
func (h *history) awaitService(ctx context.Context, from, patience time.Duration) error {
	if !await(ctx, from+patience-h.now(), func() bool { return h.servedSince(from) }) {
		return fmt.Errorf("no update was answered in the %v from %.1f s", patience, from.Seconds())
	}
	return nil
}

// applied asks a node how far it has applied the log. Every version of kmst has this metric.
func (m *member) applied(ctx context.Context) (uint64, error) {
	ctx, cancel := context.WithTimeout(ctx, metricsTimeout)
	defer cancel()
	transport := client.NewTransport(nil)
	defer transport.CloseIdleConnections()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, transport.URL(m.Address, "/metrics"), nil)
	if err != nil {
		return 0, err
	}
	response, err := transport.RoundTrip(request)
	if err != nil {
		return 0, err
	}
	defer response.Body.Close()
	for lines := bufio.NewScanner(response.Body); lines.Scan(); {
		if text, found := strings.CutPrefix(lines.Text(), "kmst_applied_index "); found {
			index, err := strconv.ParseFloat(text, 64)
			return uint64(index), err
		}
	}
	return 0, fmt.Errorf("the metrics of %s have no kmst_applied_index", m.name)
}

// awaitEntry fails unless a node applies the log up to goal in time. A node that
// stops being a voter is no longer sent the log, and so is excused.
func (m *member) awaitEntry(ctx context.Context, goal uint64, patience time.Duration, votes func() bool) (reached bool, err error) {
	var at uint64
	settled := await(ctx, patience, func() bool {
		sleep(ctx, lookEvery) // since each look costs the node a whole page of metrics
		if index, err := m.applied(ctx); err == nil {
			at = index
		}
		return at >= goal || !votes()
	})
	if !settled {
		return false, fmt.Errorf("%s had applied entry %d of %d after %v", m.name, at, goal, patience)
	}
	return at >= goal, nil
}
