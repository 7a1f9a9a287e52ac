//go:build unix

package e2e

import (
	"bytes"
	"compress/gzip"
	"context"
	"fmt"
	"io"
	"net/http"
	"slices"
	"strings"
	"testing"

	"connectrpc.com/connect"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/lab/fleet"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// The subtests take turns, since some fill a node's places and the last kills the leader.
func TestAPI(t *testing.T) {
	t.Parallel()
	d := found(t, 3)
	follower := func(t *testing.T) *fleet.Node { return d.except(d.leader(t, 3))[0] }
	t.Run("JSON", func(t *testing.T) { servesJSON(t, follower(t)) })
	t.Run("gRPC", func(t *testing.T) { servesGRPC(t, follower(t)) })
	t.Run("bad requests", func(t *testing.T) { refusesBadRequests(t, d.leader(t, 3), follower(t)) })
	t.Run("web pages", func(t *testing.T) { refusesWebPages(t, d) })
	t.Run("too many streams", func(t *testing.T) { boundsStreams(t, follower(t)) })
	t.Run("a watcher that does not read", func(t *testing.T) { outrunsAWatcher(t, d) })
	t.Run("a repeated request", func(t *testing.T) { appliesOnce(t, d) })
}

// In the triangle, a–c replaces b–c at t = 1.
const (
	triangle = `"last":true,"vertices":["a","b","c"],"u":[0,1,0],"v":[1,2,2],"w":[1,2,3],"slope":[0,1,0]`
	itsSwap  = `{"type":"TYPE_SWAP","t":1,"out":[{"u":"b","v":"c"}],"in":[{"u":"a","v":"c"}],"weight":4}`
)

func loadTriangle(t *testing.T, n *fleet.Node, name string) {
	t.Helper()
	call(t, n, "Load", fmt.Sprintf(`{"graph":%q,"id":%[1]q,%s}`, name, triangle)).is(t, http.StatusOK, name)
}

func parse[M proto.Message](t *testing.T, message M, text string) M {
	t.Helper()
	if err := protojson.Unmarshal([]byte(text), message); err != nil {
		t.Fatalf("%v: %s", err, text)
	}
	return message
}

func equals(t *testing.T, got proto.Message, want string) {
	t.Helper()
	if !proto.Equal(got, parse(t, got.ProtoReflect().New().Interface(), want)) {
		t.Fatalf("got %s, want %s", protojson.Format(got), want)
	}
}

func apply(t *testing.T, n *fleet.Node, request string) *wire.ApplyResponse {
	t.Helper()
	return parse(t, new(wire.ApplyResponse), call(t, n, "Apply", request).body)
}

func servesJSON(t *testing.T, n *fleet.Node) {
	loadTriangle(t, n, "json")
	equals(t, apply(t, n, `{"graph":"json","client":"c","sequence":1,"ops":[{"advance":2}]}`), `{"done":1,"t":2,"records":[`+itsSwap+`]}`)
	equals(t, apply(t, n, `{"graph":"json","ops":[{"weight":{}}]}`), `{"done":1,"t":2,"records":[{"type":"TYPE_WEIGHT","t":2,"weight":4,"components":1}]}`)
	if r := apply(t, n, `{"graph":"json","ops":[{"del":{"u":"a","v":"z"}}]}`); r.Done != 0 || r.Refusal.GetCause() != wire.Refusal_CAUSE_NO_EDGE {
		t.Errorf("deleting an edge that is not there gave %v", r)
	}
	call(t, n, "Load", `{"graph":"json",`+triangle+`}`).is(t, http.StatusConflict, "already_exists")
	call(t, n, "Describe", `{"graph":"absent"}`).is(t, http.StatusNotFound, "not_found")
	call(t, n, "Status", "").is(t, http.StatusOK, n.Address)

	stub := wire.NewKmstClient(&http.Client{Transport: plainHTTP}, "http://"+n.Address, connect.WithProtoJSON())
	equals(t, watch(bounded(t), t, stub, "json").Msg(), `{"id":"json","from":1,"records":[`+itsSwap+`]}`)
}

// streamWindow is how far a node can send ahead of a reader that uses grpcStub.
const streamWindow = 16 << 10

func grpcStub(t *testing.T, n *fleet.Node) wire.KmstClient {
	return wire.NewKmstClient(&http.Client{Transport: plainHTTP2(t)}, "http://"+n.Address, connect.WithGRPC(), connect.WithAcceptCompression("gzip", nil, nil))
}

func plainHTTP2(t *testing.T) *http.Transport {
	transport := &http.Transport{Protocols: new(http.Protocols), HTTP2: &http.HTTP2Config{MaxReceiveBufferPerStream: streamWindow}}
	transport.Protocols.SetUnencryptedHTTP2(true)
	t.Cleanup(transport.CloseIdleConnections)
	return transport
}

// answered repeats a call while the answer is "unavailable", like insist.
func answered(t *testing.T, call func() error) (err error) {
	t.Helper()
	eventually(t, func() error {
		err = call()
		return unless(connect.CodeOf(err) != connect.CodeUnavailable, "%w", err)
	})
	return err
}

type watchStream = connect.ServerStreamForClient[wire.WatchResponse]

// tryWatch returns a stream from the first event on, with its first response received.
func tryWatch(ctx context.Context, stub wire.KmstClient, name string) (*watchStream, error) {
	stream, err := stub.Watch(ctx, &wire.WatchRequest{Graph: name, From: 1})
	if err == nil && !stream.Receive() {
		err = stream.Err()
	}
	return stream, err
}

func watch(ctx context.Context, t *testing.T, stub wire.KmstClient, name string) (stream *watchStream) {
	t.Helper()
	must(t, answered(t, func() (err error) { stream, err = tryWatch(ctx, stub, name); return err }))
	return stream
}

func servesGRPC(t *testing.T, n *fleet.Node) {
	stub, ctx := grpcStub(t, n), bounded(t)
	load := parse(t, new(wire.LoadRequest), `{"graph":"grpc","id":"grpc",`+triangle+`}`)
	must(t, answered(t, func() error { _, err := stub.Load(ctx, load); return err }))
	stream := watch(ctx, t, stub, "grpc")
	equals(t, stream.Msg(), `{"id":"grpc","from":1}`)

	advance := parse(t, new(wire.ApplyRequest), `{"graph":"grpc","client":"c","sequence":1,"ops":[{"advance":2}]}`)
	var response *wire.ApplyResponse
	must(t, answered(t, func() (err error) { response, err = stub.Apply(ctx, advance); return err }))
	equals(t, response, `{"done":1,"t":2,"records":[`+itsSwap+`]}`)
	for len(stream.Msg().Records) == 0 {
		if !stream.Receive() {
			stream = resume(ctx, t, stub, stream, "grpc")
		}
	}
	equals(t, stream.Msg(), `{"id":"grpc","from":1,"records":[`+itsSwap+`]}`)

	err := answered(t, func() error { _, err := stub.Describe(ctx, &wire.DescribeRequest{Graph: "absent"}); return err })
	if connect.CodeOf(err) != connect.CodeNotFound {
		t.Errorf("describing a graph that is not there gave %v", err)
	}
}

// resume starts again after an election, which is the only good reason for a stream to end.
func resume(ctx context.Context, t *testing.T, stub wire.KmstClient, ended *watchStream, name string) *watchStream {
	t.Helper()
	if connect.CodeOf(ended.Err()) != connect.CodeUnavailable {
		t.Fatalf("the stream has ended: %v", ended.Err())
	}
	return watch(ctx, t, stub, name)
}

func refusesBadRequests(t *testing.T, nodes ...*fleet.Node) {
	long(t)
	loadTriangle(t, nodes[0], "strict")
	padded := `{"graph":"strict","ops":[{"advance":2}]` + strings.Repeat(" ", wire.MaxRequestBytes) + "}"
	var zipped bytes.Buffer
	zipper := gzip.NewWriter(&zipped)
	_, err := io.WriteString(zipper, padded)
	must(t, err)
	must(t, zipper.Close())
	for _, n := range nodes {
		call(t, n, "Apply", `{"graph":"strict","ops":[{"set":{"u":"a","v":"b","weight":9}}]}`).is(t, http.StatusBadRequest, "unknown field")
		call(t, n, "Apply", `{"graph":"strict","ops":[{"advance":2}`+strings.Repeat(",{}", wire.MaxOps)+`]}`).
			is(t, http.StatusTooManyRequests, fmt.Sprint(wire.MaxOps, " operations"))

		declared := callRequest(t, n, "Apply", padded)
		declared.Header.Set("Expect", "100-continue") // as curl does, or else the refusal may be lost to a reset
		send(t, plainHTTP, declared).is(t, http.StatusTooManyRequests, "8 MiB")
		insist(t, plainHTTP2(t), func() *http.Request {
			undeclared := callRequest(t, n, "Apply", padded)
			undeclared.ContentLength = -1
			return undeclared
		}).is(t, http.StatusTooManyRequests, "resource_exhausted")
		insist(t, plainHTTP, func() *http.Request {
			compressed := callRequest(t, n, "Apply", zipped.String())
			compressed.Header.Set("Content-Encoding", "gzip")
			return compressed
		}).is(t, http.StatusTooManyRequests, "resource_exhausted")
	}
	equals(t, apply(t, nodes[0], `{"graph":"strict","ops":[{"weight":{}}]}`), `{"done":1,"records":[{"type":"TYPE_WEIGHT","weight":3,"slope":1,"components":1}]}`)
}

func boundsStreams(t *testing.T, n *fleet.Node) {
	const mostStreams = 256
	loadTriangle(t, n, "popular")
	stub := grpcStub(t, n)
	ctx, hangUp := context.WithCancel(bounded(t))
	defer hangUp()
	for range mostStreams {
		watch(ctx, t, stub, "popular")
	}
	var refusal error
	for range 2 * mostStreams { // an election would have ended the first ones
		_, refusal = tryWatch(ctx, stub, "popular")
		if refusal != nil && strings.Contains(refusal.Error(), "busy") {
			break
		}
	}
	if connect.CodeOf(refusal) != connect.CodeUnavailable || !strings.Contains(refusal.Error(), "busy") {
		t.Fatalf("a stream too many gave %v", refusal)
	}
	call(t, n, "Apply", `{"graph":"popular","ops":[{"advance":2}]}`).is(t, http.StatusOK, "done")
	hangUp()
	watch(bounded(t), t, stub, "popular")
}

func outrunsAWatcher(t *testing.T, d deployment) {
	long(t)
	w, ctx := newWorkload(t, 2000), bounded(t)
	run := w.create(t, d, "outrun")
	stub := grpcStub(t, d.leader(t, 3))
	stream := watch(ctx, t, stub, "outrun")
	run.feed(w.pieces)
	want := uint64(len(events(run.succeeds())))

	backlog := 0
	for next := uint64(1); next <= want; {
		if !stream.Receive() {
			stream, next = resume(ctx, t, stub, stream, "outrun"), 1
		}
		if stream.Msg().From != next {
			t.Fatalf("got event %d, want %d", stream.Msg().From, next)
		}
		next, backlog = next+uint64(len(stream.Msg().Records)), backlog+proto.Size(stream.Msg())
	}
	if backlog < 2*streamWindow {
		t.Errorf("the events take only %d bytes, so the node may never have had to wait", backlog)
	}
}

func appliesOnce(t *testing.T, d deployment) {
	leader := d.leader(t, 3)
	loadTriangle(t, leader, "once")
	request := func(sequence int) string {
		return fmt.Sprintf(`{"graph":"once","client":"c","sequence":%d,"ops":[{"add":{"u":"c","v":"d","w":5}}]}`, sequence)
	}
	const answer = `{"done":1,"records":[{"type":"TYPE_CHANGE","in":[{"u":"c","v":"d"}],"weight":8}]}`
	for _, n := range d.Nodes {
		equals(t, apply(t, n, request(7)), answer)
	}
	kill(t, leader)
	n := d.except(leader)[0]
	equals(t, apply(t, n, request(7)), answer)
	call(t, n, "Apply", request(6)).is(t, http.StatusBadRequest, "has already sent 7")
	if r := apply(t, n, request(8)); r.Refusal.GetCause() != wire.Refusal_CAUSE_EDGE_EXISTS {
		t.Errorf("the same operation as a new request gave %v", r)
	}
	info := parse(t, new(wire.DescribeResponse), call(t, n, "Describe", `{"graph":"once"}`).body).Info
	if !slices.Contains(d.Addresses(), info.Owner) {
		t.Errorf("the owner %q is no node", info.Owner)
	}
	equals(t, info, fmt.Sprintf(`{"graph":"once","id":"once","vertices":4,"edges":4,"sequence":1,"owner":%q}`, info.Owner))
}
