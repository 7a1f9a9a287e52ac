package chaos

import (
	"fmt"
	"slices"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// A run that has fewer answers than this for each second has shown too little.
const leastUpdateRate, leastQueryRate = 3, 1

// checkTraffic counts the calls that were answered within the duration.
func (h *history) checkTraffic(duration time.Duration) error {
	var updates, queries float64
	for _, c := range h.answered() {
		switch {
		case c.answered > duration:
		case c.update():
			updates++
		default:
			queries++
		}
	}
	if seconds := duration.Seconds(); updates < leastUpdateRate*seconds || queries < leastQueryRate*seconds {
		return fmt.Errorf("too little traffic: %v updates and %v queries were answered in %v", updates, queries, duration)
	}
	return nil
}

// checkOnce requires the stream to be the events of the answered updates, each
// whole and once. It returns the updates in that order.
func (h *history) checkOnce() (order []*call, err error) {
	unseen, seen := map[string]*call{}, map[string]bool{}
	for _, c := range h.calls {
		if c.update() {
			unseen[markOf(c.request.Client, c.request.Sequence)] = c
		}
	}
	for rest := h.stream; len(rest) > 0; {
		mark := ""
		if in := rest[0].record.In; len(in) == 1 && in[0].U == markVertex {
			mark = in[0].Key
		}
		c := unseen[mark]
		switch {
		case seen[mark]:
			return nil, fmt.Errorf("the update %s was applied twice, the second time at event %d", mark, rest[0].sequence)
		case c == nil || c.response == nil:
			return nil, fmt.Errorf("event %d belongs to no answered update: %v", rest[0].sequence, rest[0].record)
		}
		before := len(rest)
		for _, r := range c.response.Records {
			if !r.Event() {
				continue
			}
			answered := proto.CloneOf(r)
			answered.Op = 0
			if len(rest) == 0 || !proto.Equal(rest[0].record, answered) {
				return nil, fmt.Errorf("the update %s was answered with an event that is not in the stream: %v", mark, r)
			}
			rest = rest[1:]
		}
		if len(rest) == before {
			return nil, fmt.Errorf("the update %s was answered without its events", mark)
		}
		order = append(order, c)
		seen[mark] = true
		delete(unseen, mark)
	}
	for _, c := range h.answered() {
		if mark := markOf(c.request.Client, c.request.Sequence); unseen[mark] != nil {
			return nil, fmt.Errorf("the update %s was answered at %.3f s and then lost", mark, c.answered.Seconds())
		}
	}
	return order, nil
}

func (h *history) checkWatchers() error {
	for watcher, seen := range h.watched {
		for i, e := range seen {
			if e.sequence != uint64(i+1) || i >= len(h.stream) || !proto.Equal(e.record, h.stream[i].record) {
				return fmt.Errorf("watcher %d did not see event %d once and in order; it saw number %d: %v", watcher, i+1, e.sequence, e.record)
			}
		}
		if len(seen) < len(h.stream) {
			return fmt.Errorf("watcher %d saw only %d of %d events", watcher, len(seen), len(h.stream))
		}
	}
	return nil
}

// checkMinority fails if a node answered while it was in a minority. It also counts the probes that such nodes were sent.
func (h *history) checkMinority() (probes int, err error) {
	for _, s := range h.silences {
		for _, c := range h.calls {
			if c.sent < s.from || c.answered > s.until || !slices.Contains(s.nodes, c.node) {
				continue
			}
			probes++
			if c.response != nil {
				return probes, fmt.Errorf("%s answered a call of %.3f s, though it was in a minority from %.3f s to %.3f s",
					c.node, c.sent.Seconds(), s.from.Seconds(), s.until.Seconds())
			}
		}
	}
	return probes, nil
}

// Verdict is the outcome of one check.
type Verdict struct {
	Check string
	// Violation is nil if it passed.
	Violation error
}

// judge runs the checks on a finished history. A picture of what cannot be linearized goes to a file.
func (h *history) judge(load *wire.LoadRequest, duration time.Duration, picture string) (verdicts []Verdict, minorityProbes int) {
	order, once := h.checkOnce()
	minorityProbes, minority := h.checkMinority()
	return []Verdict{
		{"enough traffic", h.checkTraffic(duration)},
		{"the history is linearizable", checkLinearizable(load, h.answered(), order, picture)},
		{"each answered update was applied once", once},
		{"watchers saw each record once and in order", h.checkWatchers()},
		{"no minority answered", minority},
	}, minorityProbes
}
