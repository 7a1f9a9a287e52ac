package chaos

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"os"
	"slices"
	"sync"
	"time"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// call is one Apply, with all its retries. Its times count from the start of the run.
type call struct {
	client         int
	node           string // for a probe: the only one that it was sent to
	sent, answered time.Duration
	request        *wire.ApplyRequest
	response       *wire.ApplyResponse // nil for a probe that got none
}

// update reports whether the call changes the graph. Probes never do.
func (c *call) update() bool { return c.request.Client != "" }

// silence is a time in which some nodes had no way to a majority.
type silence struct {
	nodes       []string
	from, until time.Duration
}

// history is all that clients saw.
type history struct {
	start time.Time

	mu       sync.Mutex
	calls    []*call
	silences []silence
	watched  [][]event // by watcher
	// stream is the graph's events, as read afresh once all was over.
	stream []event
}

type event struct {
	sequence uint64
	record   *wire.Record
}

func (h *history) now() time.Duration { return time.Since(h.start) }

func (h *history) locked(do func()) {
	h.mu.Lock()
	defer h.mu.Unlock()
	do()
}

// updatedSince reports whether an update has been answered after a time.
func (h *history) updatedSince(t time.Duration) bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	for i := len(h.calls) - 1; i >= 0 && h.calls[i].answered > t; i-- {
		if h.calls[i].update() && h.calls[i].response != nil {
			return true
		}
	}
	return false
}

// servedSince reports whether an update that was first sent after a time has been
// answered. Unlike one that was under way, it cannot have been committed before then.
func (h *history) servedSince(t time.Duration) bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	for i := len(h.calls) - 1; i >= 0 && h.calls[i].answered > t; i-- {
		if c := h.calls[i]; c.update() && c.response != nil && c.sent > t {
			return true
		}
	}
	return false
}

// answered lists the calls that got a response, in order of sending.
func (h *history) answered() []*call {
	calls := slices.DeleteFunc(slices.Clone(h.calls), func(c *call) bool { return c.response == nil })
	slices.SortStableFunc(calls, func(a, b *call) int { return cmp.Compare(a.sent, b.sent) })
	return calls
}

// line is a line of the saved history.
type line struct {
	Type     string          `json:"type"`
	Client   *int            `json:"client,omitempty"`
	Nodes    []string        `json:"nodes,omitempty"`
	From     float64         `json:"from,omitempty"`
	Until    float64         `json:"until,omitempty"`
	Sequence uint64          `json:"seq,omitempty"`
	Request  json.RawMessage `json:"request,omitempty"`
	Response json.RawMessage `json:"response,omitempty"`
	Record   json.RawMessage `json:"record,omitempty"`
}

func encoded(m proto.Message) json.RawMessage {
	if !m.ProtoReflect().IsValid() {
		return nil
	}
	text, _ := protojson.Marshal(m) // it has been through Protobuf already
	return text
}

func (h *history) save(path string, load *wire.LoadRequest) error {
	f, err := os.Create(path)
	if err != nil {
		return err
	}
	out := bufio.NewWriter(f)
	write := func(l line) { _ = json.NewEncoder(out).Encode(l) } // the buffer keeps any error
	write(line{Type: "load", Request: encoded(load)})
	for _, c := range h.calls {
		l := line{Type: "call", Client: &c.client, From: c.sent.Seconds(), Until: c.answered.Seconds(), Request: encoded(c.request), Response: encoded(c.response)}
		if c.node != "" {
			l.Nodes = []string{c.node}
		}
		write(l)
	}
	for _, s := range h.silences {
		write(line{Type: "minority", Nodes: s.nodes, From: s.from.Seconds(), Until: s.until.Seconds()})
	}
	for _, e := range h.stream {
		write(line{Type: "event", Sequence: e.sequence, Record: encoded(e.record)})
	}
	return errors.Join(out.Flush(), f.Close())
}
