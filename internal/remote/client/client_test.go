package client

import (
	"context"
	"errors"
	"net/http"
	"net/http/httptest"
	"slices"
	"sync"
	"testing"
	"time"

	"connectrpc.com/connect"
	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

var errNoLeader = connect.NewError(connect.CodeUnavailable, errors.New("there is no leader"))

// loseAnswer breaks off the call that is being served, as a node does that dies after its work.
func loseAnswer() { panic(http.ErrAbortHandler) }

// calls records the requests that a mock node has had for one method.
type calls[Request any] struct {
	mu       sync.Mutex
	requests []*Request
}

// note records a request, and returns how many came before it.
func (c *calls[Request]) note(request *Request) int {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.requests = append(c.requests, request)
	return len(c.requests) - 1
}

func (c *calls[Request]) all() []*Request {
	c.mu.Lock()
	defer c.mu.Unlock()
	return slices.Clone(c.requests)
}

// mockNode answers by the functions that a test gives it. Each is told how many calls of its method came before.
type mockNode struct {
	wire.UnimplementedKmstHandler
	list  func(call int) (*wire.ListResponse, error)
	apply func(call int, request *wire.ApplyRequest) (*wire.ApplyResponse, error)
	drop  func(call int) error
	load  func(call int) error
	watch func(call int, stream *connect.ServerStream[wire.WatchResponse]) error

	lists   calls[wire.ListRequest]
	applies calls[wire.ApplyRequest]
	drops   calls[wire.DropRequest]
	loads   calls[wire.LoadRequest]
	watches calls[wire.WatchRequest]
}

func (n *mockNode) List(_ context.Context, request *wire.ListRequest) (*wire.ListResponse, error) {
	return n.list(n.lists.note(request))
}

func (n *mockNode) Apply(_ context.Context, request *wire.ApplyRequest) (*wire.ApplyResponse, error) {
	return n.apply(n.applies.note(request), request)
}

func (n *mockNode) Drop(_ context.Context, request *wire.DropRequest) (*wire.DropResponse, error) {
	return new(wire.DropResponse), n.drop(n.drops.note(request))
}

func (n *mockNode) Load(_ context.Context, request *wire.LoadRequest) (*wire.LoadResponse, error) {
	return &wire.LoadResponse{Id: request.Id}, n.load(n.loads.note(request))
}

func (n *mockNode) Watch(_ context.Context, request *wire.WatchRequest, stream *connect.ServerStream[wire.WatchResponse]) error {
	return n.watch(n.watches.note(request), stream)
}

// clientOf serves each node on loopback, and returns a client that tries them in order.
func clientOf(t *testing.T, patience time.Duration, nodes ...wire.KmstHandler) *Client {
	t.Helper()
	var addresses []string
	for _, n := range nodes {
		_, handler := wire.NewKmstHandler(n)
		server := httptest.NewUnstartedServer(handler)
		server.Config.Protocols = new(http.Protocols)
		server.Config.Protocols.SetUnencryptedHTTP2(true)
		server.Start()
		t.Cleanup(server.Close)
		addresses = append(addresses, server.Listener.Addr().String())
	}
	c, err := New(addresses, nil, patience)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(c.Close)
	return c
}

func listOneGraph(int) (*wire.ListResponse, error) {
	return &wire.ListResponse{Graphs: []*wire.GraphInfo{{Graph: "roads", Id: "roads-1"}}}, nil
}

func listFailing(err error) func(int) (*wire.ListResponse, error) {
	return func(int) (*wire.ListResponse, error) { return nil, err }
}

func TestNewRefusesBadSettings(t *testing.T) {
	for _, c := range []struct {
		servers  []string
		patience time.Duration
	}{
		{nil, 0},
		{[]string{"localhost"}, 0},
		{[]string{":7400"}, 0},
		{[]string{"localhost:7400", "localhost:0"}, 0},
		{[]string{"localhost:7400"}, -1},
		{[]string{"localhost:7400"}, wire.AnswerLife}, // A repeat might then outlive the record of its first try.
	} {
		if _, err := New(c.servers, nil, c.patience); !errors.Is(err, model.ErrInvalid) {
			t.Errorf("%q with the patience %v: got %v", c.servers, c.patience, err)
		}
	}
}

func TestRetryMovesOnAndStaysWithTheServerThatAnswers(t *testing.T) {
	leaderless := &mockNode{list: listFailing(errNoLeader)}
	dying := &mockNode{list: func(int) (*wire.ListResponse, error) {
		loseAnswer()
		return nil, nil
	}}
	sound := &mockNode{list: listOneGraph}
	c := clientOf(t, time.Minute, leaderless, dying, sound)
	for range 2 {
		if graphs, err := c.List(t.Context()); err != nil || len(graphs) != 1 {
			t.Fatalf("got %v, %v", graphs, err)
		}
	}
	got := []int{len(leaderless.lists.all()), len(dying.lists.all()), len(sound.lists.all())}
	if want := []int{1, 1, 2}; !slices.Equal(got, want) {
		t.Errorf("the servers had %v calls, want %v", got, want)
	}
}

func TestRefusalIsNotRetried(t *testing.T) {
	for _, cause := range []error{model.ErrInvalid, model.ErrNoGraph, model.ErrGraphExists, model.ErrDenied, model.ErrLimit} {
		n := &mockNode{list: listFailing(wire.Coded(cause))}
		_, err := clientOf(t, time.Minute, n).List(t.Context())
		if !errors.Is(err, cause) || len(n.lists.all()) != 1 {
			t.Errorf("got %v after %d calls, want %v after one", err, len(n.lists.all()), cause)
		}
	}
}

func TestRetryEndsWithThePatience(t *testing.T) {
	n := &mockNode{list: listFailing(errNoLeader)}
	_, err := clientOf(t, 50*time.Millisecond, n).List(t.Context())
	if !errors.Is(err, model.ErrUnavailable) {
		t.Errorf("got %v", err)
	}
}

func TestRetryEndsWithTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	n := &mockNode{list: func(int) (*wire.ListResponse, error) {
		cancel()
		return nil, errNoLeader
	}}
	if _, err := clientOf(t, time.Minute, n).List(ctx); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func addVertices(names ...string) *graph.Batch {
	b := new(graph.Batch)
	for _, name := range names {
		b.Ops = append(b.Ops, model.Op{Kind: model.OpAddVertex, Edge: model.Edge{Name: model.Name{U: name}}})
	}
	return b
}

// A node applies a request once if it can tell a repeat from a new one. So a repeat must
// be the same in every field, and a new request must have a new sequence or a new client.
func TestLostAnswerIsAskedForByTheSameRequest(t *testing.T) {
	n := &mockNode{apply: func(call int, request *wire.ApplyRequest) (*wire.ApplyResponse, error) {
		if call == 0 {
			loseAnswer()
		}
		return &wire.ApplyResponse{Done: uint32(len(request.Ops))}, nil
	}}
	c := clientOf(t, time.Minute, n)
	one, another := c.handle("roads-1"), c.handle("roads-1")
	for _, g := range []*Graph{one, one, another} {
		b := addVertices("a")
		if _, err := g.Step(t.Context(), b); err != nil || b.Done != 1 {
			t.Fatalf("%d operations are done: %v", b.Done, err)
		}
	}
	sent := n.applies.all()
	if len(sent) != 4 {
		t.Fatalf("the node had the requests %v", sent)
	}
	lost, repeat, next, ofAnother := sent[0], sent[1], sent[2], sent[3]
	if lost.Client == "" || !proto.Equal(lost, repeat) {
		t.Errorf("%v was repeated as %v", lost, repeat)
	}
	if next.Client != lost.Client || next.Sequence <= lost.Sequence {
		t.Errorf("%v was followed by %v", lost, next)
	}
	if ofAnother.Client == lost.Client {
		t.Error("two handles call as one client")
	}
}

func TestStepSendsOnlyWhatIsNotDone(t *testing.T) {
	n := &mockNode{apply: func(call int, _ *wire.ApplyRequest) (*wire.ApplyResponse, error) {
		return &wire.ApplyResponse{Done: 2, Advancing: call == 0, Records: []*wire.Record{{Type: wire.Record_TYPE_CHANGE, Op: 1}}}, nil
	}}
	g, b := clientOf(t, time.Minute, n).handle("roads-1"), addVertices("a", "b", "c", "d")
	for _, op := range []int{1, 3} {
		records, err := g.Step(t.Context(), b)
		if err != nil || len(records) != 1 || records[0].Op != op || b.Done != op+1 {
			t.Fatalf("got %v, %v with %d done, want a record of operation %d", records, err, b.Done, op)
		}
	}
	if second := n.applies.all()[1]; len(second.Ops) != 2 || second.Ops[0].GetVertex() != "c" || !second.Advancing {
		t.Errorf("the second request was %v", second)
	}
}

func TestCancelledStepStillLearnsItsOutcome(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	n := &mockNode{apply: func(int, *wire.ApplyRequest) (*wire.ApplyResponse, error) {
		cancel()
		return &wire.ApplyResponse{Done: 1}, nil
	}}
	b := addVertices("a")
	if _, err := clientOf(t, time.Minute, n).handle("roads-1").Step(ctx, b); err != nil || b.Done != 1 {
		t.Errorf("%d operations are done: %v", b.Done, err)
	}
}

func TestRepeatedDropGoesByIDAndSucceeds(t *testing.T) {
	n := &mockNode{list: listOneGraph, drop: func(call int) error {
		if call == 0 {
			loseAnswer()
		}
		return wire.Coded(model.ErrNoGraph)
	}}
	if err := clientOf(t, time.Minute, n).Drop(t.Context(), "roads"); err != nil {
		t.Fatal(err)
	}
	sent, want := n.drops.all(), &wire.DropRequest{Id: "roads-1"}
	if len(sent) != 2 || !proto.Equal(sent[0], want) || !proto.Equal(sent[1], want) {
		t.Errorf("the node had the requests %v", sent)
	}
}

func TestLoadRepeatsALostPart(t *testing.T) {
	n := &mockNode{load: func(call int) error {
		if call == 1 {
			loseAnswer()
		}
		return nil
	}}
	read := func(sink model.Sink) error { return sink.Edge(model.Edge{Name: model.Name{U: "a", V: "b"}, W: 1}) }
	if _, err := clientOf(t, time.Minute, n).Create(t.Context(), "roads", nil, read); err != nil {
		t.Fatal(err)
	}
	sent := n.loads.all()
	if len(sent) != 3 || sent[1].Id == "" || sent[1].Id != sent[0].Id || !sent[1].Last || !proto.Equal(sent[1], sent[2]) {
		t.Errorf("the node had the parts %v", sent)
	}
}

func TestFailedReadDropsTheLoad(t *testing.T) {
	accept := func(int) error { return nil }
	n, failure := &mockNode{load: accept, drop: accept}, errors.New("a bad line")
	_, err := clientOf(t, time.Minute, n).Create(t.Context(), "roads", nil, func(model.Sink) error { return failure })
	if drops := n.drops.all(); !errors.Is(err, failure) || len(drops) != 1 || drops[0].Id != n.loads.all()[0].Id {
		t.Errorf("got %v, and the drops %v", err, drops)
	}
}
