package chaos

import (
	"context"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"connectrpc.com/connect"
	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/lab/oracle"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

type plant int

const (
	sound plant = iota
	droppedCommit
	staleRead
	doubledOperation
	wrongWeight
	skippedEvent
	repeatedEvent
)

// The plant strikes at this update, and a run goes on for as many again.
const strikeAt = 25

// impostor serves the API from the model, with a planted fault. It exists only in this test.
type impostor struct {
	wire.UnimplementedKmstHandler
	plant plant

	mu           sync.Mutex
	graph, early *oracle.Graph
	updates      int
	events       []*wire.Record
	watches      int
	struck       bool
}

func (s *impostor) Load(_ context.Context, part *wire.LoadRequest) (*wire.LoadResponse, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.graph = modelOf(part)
	return new(wire.LoadResponse), nil
}

func answer(g *oracle.Graph, request *wire.ApplyRequest) (response *wire.ApplyResponse, events []*wire.Record) {
	response = new(wire.ApplyResponse)
	for i, op := range request.Ops {
		records, err := g.Apply(op.Model())
		if err != nil {
			response.Refusal = &wire.Refusal{Message: err.Error()}
			break
		}
		for _, r := range records {
			if event := wire.FromRecord(&r); event.Event() {
				events = append(events, event)
			}
			r.Op = i
			response.Records = append(response.Records, wire.FromRecord(&r))
		}
		response.Done++
	}
	response.T = g.Now()
	return response, events
}

func (s *impostor) Apply(_ context.Context, request *wire.ApplyRequest) (*wire.ApplyResponse, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	g, update := s.graph, request.Client != ""
	if update {
		s.updates++
	}
	// The clock tells the two states apart whatever is asked.
	stale := s.plant == staleRead && !update && !s.struck && s.updates > strikeAt+10 && s.early.Now() < g.Now()
	strike := update && s.updates == strikeAt
	switch {
	case stale:
		g, s.struck = s.early, true
	case s.updates == 1:
		s.early = g.Clone()
	case strike && s.plant == droppedCommit:
		response, _ := answer(g.Clone(), request)
		return response, nil
	}
	response, events := answer(g, request)
	s.events = append(s.events, events...)
	if strike && s.plant == doubledOperation {
		_, again := answer(g, request)
		s.events = append(s.events, again...)
	} else if strike && s.plant == wrongWeight {
		response.Records[0].Weight++
		events[0].Weight++
	}
	return response, nil
}

func (s *impostor) List(context.Context, *wire.ListRequest) (*wire.ListResponse, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return &wire.ListResponse{Graphs: []*wire.GraphInfo{{Graph: spreadGraph.name, Sequence: uint64(len(s.events))}}}, nil
}

func (s *impostor) Watch(ctx context.Context, request *wire.WatchRequest, stream *connect.ServerStream[wire.WatchResponse]) error {
	s.mu.Lock()
	s.watches++
	faulty := s.watches == 1
	s.mu.Unlock()
	for next := request.From; ctx.Err() == nil; {
		s.mu.Lock()
		events := s.events
		s.mu.Unlock()
		if next > uint64(len(events)) {
			time.Sleep(time.Millisecond)
			continue
		}
		copies := 1
		if faulty && next == strikeAt {
			copies += map[plant]int{skippedEvent: -1, repeatedEvent: 1}[s.plant]
		}
		for range copies {
			if err := stream.Send(&wire.WatchResponse{From: next, Records: events[next-1 : next]}); err != nil {
				return err
			}
		}
		next++
	}
	return nil
}

// record runs the real clients against an impostor.
func record(t *testing.T, p plant) *traffic {
	t.Helper()
	s := &impostor{plant: p}
	_, handler := wire.NewKmstHandler(s)
	server := httptest.NewUnstartedServer(handler)
	server.Config.Protocols = new(http.Protocols)
	server.Config.Protocols.SetUnencryptedHTTP2(true)
	server.Start()
	defer server.Close()

	clients := newTraffic(spreadGraph, []string{server.Listener.Addr().String()}, 1, time.Now(), func(err error) { t.Error(err) })
	if err := clients.begin(t.Context(), 4); err != nil {
		t.Fatal(err)
	}
	for enough := false; !enough; time.Sleep(pollEvery) {
		clients.locked(func() {
			enough = slices.ContainsFunc(clients.calls, func(c *call) bool { return c.node != "" && c.response != nil })
		})
		s.mu.Lock()
		enough = enough && s.updates > 2*strikeAt && (p != staleRead || s.struck)
		s.mu.Unlock()
	}
	if err := clients.end(t.Context()); err != nil {
		t.Fatal(err)
	}
	return clients
}

func violations(t *testing.T, clients *traffic, duration time.Duration) (found []string) {
	t.Helper()
	verdicts, _ := clients.judge(clients.load, duration, filepath.Join(t.TempDir(), "picture.html"))
	for _, v := range verdicts {
		if v.Violation != nil {
			found = append(found, v.Violation.Error())
		}
	}
	return found
}

func TestPlantedFaultsAreCaught(t *testing.T) {
	for name, c := range map[string]struct {
		plant plant
		want  string
	}{
		"a dropped commit":    {droppedCommit, "and then lost"},
		"a stale read":        {staleRead, "no order of the calls explains"},
		"a doubled operation": {doubledOperation, "was applied twice"},
		"a wrong weight":      {wrongWeight, "no order of the calls explains"},
		"a skipped event":     {skippedEvent, "did not see event 25 once and in order"},
		"a repeated event":    {repeatedEvent, "did not see event 26 once and in order"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if found := violations(t, record(t, c.plant), 0); !strings.Contains(strings.Join(found, "\n"), c.want) {
				t.Errorf("found %q, want %q", found, c.want)
			}
		})
	}
}

func TestSoundHistory(t *testing.T) {
	t.Parallel()
	clients := record(t, sound)
	if found := violations(t, clients, 0); found != nil {
		t.Errorf("found %q", found)
	}
	if found := violations(t, clients, time.Hour); len(found) != 1 || !strings.Contains(found[0], "too little traffic") {
		t.Errorf("as an hour's traffic: found %q", found)
	}
	clients.silences = []silence{{nodes: clients.servers, until: clients.now()}}
	if found := violations(t, clients, 0); len(found) != 1 || !strings.Contains(found[0], "in a minority") {
		t.Errorf("as a minority's answers: found %q", found)
	}

	path := filepath.Join(t.TempDir(), "history.jsonl")
	if err := clients.save(path, clients.load); err != nil {
		t.Fatal(err)
	}
	text, _ := os.ReadFile(path)
	if got, want := strings.Count(string(text), "\n"), 2+len(clients.calls)+len(clients.stream); got != want {
		t.Errorf("the saved history has %d lines, want %d", got, want)
	}
}

// serial is a history of one client, long enough to be cut into segments.
func serial(calls int) (load *wire.LoadRequest, list []*call) {
	s := newScript(spreadGraph, 2, 1)
	load = s.load()
	for i, g := 0, modelOf(load); i < calls; i++ {
		c := &call{sent: time.Duration(2 * i), answered: time.Duration(2*i + 1), request: s.update("c", uint64(i), g.Now())}
		c.response, _ = answer(g, c.request)
		list = append(list, c)
	}
	return load, list
}

func TestLaterSegmentsAreChecked(t *testing.T) {
	t.Parallel()
	load, calls := serial(leastSegment + 10)
	picture := filepath.Join(t.TempDir(), "picture.html")
	if err := checkLinearizable(load, calls, calls, picture); err != nil {
		t.Fatal(err)
	}
	calls[leastSegment+5].response.T++
	if err := checkLinearizable(load, calls, calls, picture); err == nil {
		t.Error("a wrong clock went unnoticed")
	} else if _, err := os.Stat(picture); err != nil {
		t.Error(err)
	}
}

func TestModelTakesAnAdvanceInParts(t *testing.T) {
	load := newScript(spreadGraph, 3, 1).load()
	partial, _ := answer(modelOf(load), &wire.ApplyRequest{Ops: []*wire.Op{{Kind: &wire.Op_Advance{Advance: 0.5}}}})
	partial.Done, partial.Advancing = 0, true
	short := proto.CloneOf(partial)
	short.Records = short.Records[1:]
	for _, c := range []struct {
		to       float64
		response *wire.ApplyResponse
		want     bool
	}{{1, partial, true}, {0.25, partial, false}, {1, short, false}} {
		request := &wire.ApplyRequest{Ops: []*wire.Op{{Kind: &wire.Op_Advance{Advance: c.to}}}}
		if got, _ := step(modelOf(load), &call{request: request, response: c.response}); got != c.want {
			t.Errorf("toward %v with %d records: got %v", c.to, len(c.response.Records), got)
		}
	}
}
