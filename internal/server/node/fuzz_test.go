package node

import (
	"errors"
	"math"
	"net"
	"slices"
	"strconv"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/actors"
	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/lab/oracle"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
	"github.com/kinetic-mst/kmst/messages"
)

// smallGraph has a tie, a parallel edge, a loop and a second component.
func smallGraph(sink model.Sink) error {
	edge := func(u, v string, w, slope float64) error {
		return sink.Edge(model.Edge{Name: model.Name{U: u, V: v}, W: w, Slope: slope})
	}
	return errors.Join(
		edge("a", "b", 1, 1), edge("b", "c", 2, 0), edge("a", "c", 3, -1), edge("c", "d", 2, 0), edge("d", "a", 9, -2),
		edge("b", "a", 4, 0), edge("d", "d", 0, 0), edge("x", "y", -1, 0.1),
	)
}

// expected returns the oracle's records, and how many operations it takes before it refuses one.
func expected(g *oracle.Graph, ops []model.Op, begun bool) (all []model.Record, done int) {
	for i, op := range ops {
		if i == 0 && begun && op.Kind == model.OpAdvance && op.T <= g.Now() {
			continue
		}
		records, err := g.Apply(op)
		if err != nil {
			return all, i
		}
		for _, r := range records {
			r.Op = i
			all = append(all, r)
		}
	}
	return all, len(ops)
}

// checkRun calls until the batch is done or refused, as a client would.
func checkRun(t *testing.T, l *live, reference *oracle.Graph, b *graph.Batch) {
	t.Helper()
	want, done := expected(reference, b.Ops, b.Begun)
	if b.Quiet {
		want = slices.DeleteFunc(want, func(r model.Record) bool { return r.Kind == model.RecordSwap || r.Kind == model.RecordChange })
	}
	var got []model.Record
	for {
		response, err := l.run(b)
		if err != nil {
			t.Fatalf("%v: %v", b.Ops, err)
		}
		if _, err := strictJSON("json").Marshal(response); err != nil {
			t.Fatalf("the response cannot be sent: %v", err)
		}
		for _, r := range response.Records {
			got = append(got, r.Model())
		}
		if response.Refusal == nil && int(response.Done) < len(b.Ops) {
			continue
		}
		if diff := oracle.Diff(got, want); diff != "" || int(response.Done) != done || response.T != reference.Now() {
			t.Fatalf("%v: %d done at %v with refusal %v, want %d at %v\n%s", b.Ops, response.Done, response.T, response.Refusal, done, reference.Now(), diff)
		}
		return
	}
}

func FuzzApply(f *testing.F) {
	for i, ops := range []string{
		`{"weight":{}},{"advance":1},{"next":{}},{"bottleneck":{"u":"a","v":"d"}},{"advance":"Infinity"},{"forest":{}}`,
		`{"add":{"u":"y","v":"a","w":1e308,"slope":1e308}},{"set":{"u":"a","v":"b","key":"2","w":-0.0}},{"advance":2.5},{"weight":{}}`,
		`{"del":{"u":"c","v":"b"}},{"delvertex":"a"},{"vertex":"z"},{"bottleneck":{"u":"z","v":"b"}},{"delvertex":"a"}`,
		`{"forest":{}},{"vertex":"z"}`, `{"advance":-1},{"advance":-1}`, `{"advance":"NaN"}`, `{}`,
		`{"add":{"u":"new","v":""}}`, `{"set":{"u":"new","v":"a","w":"Infinity"}}`, `{"add":{"u":"b","v":"a"}}`,
	} {
		text, request := []byte(`{"client":"c","ops":[`+ops+`]}`), new(wire.ApplyRequest)
		if err := strictJSON("json").Unmarshal(text, request); err != nil {
			f.Fatal(err)
		}
		request.Quiet, request.Advancing = i%2 == 1, true
		encoded, err := proto.Marshal(request)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(text, true, uint8(i))
		f.Add(encoded, false, uint8(i+1))
	}
	f.Fuzz(func(t *testing.T, body []byte, json bool, tuning uint8) {
		request := new(wire.ApplyRequest)
		if json && strictJSON("json").Unmarshal(body, request) != nil || !json && proto.Unmarshal(body, request) != nil {
			return
		}
		ops, commit, err := newBatch(request)
		if err != nil {
			if !errors.Is(err, model.ErrInvalid) && !errors.Is(err, model.ErrLimit) {
				t.Errorf("%q has no cause that a client knows", err)
			}
			return
		}
		settings := &messages.Settings{Audit: true, ClusterSize: 2 + int32(tuning%4), Batch: int32(tuning / 4 % 3)}
		engine, reference := actors.Start(settings), oracle.New(0)
		defer engine.Stop()
		state, err := graph.Load(t.Context(), engine, settings, smallGraph)
		if err := errors.Join(err, smallGraph(reference)); err != nil {
			t.Fatal(err)
		}
		l, before := &live{state: state}, reference.Clone()
		checkRun(t, l, reference, &graph.Batch{Ops: ops, Begun: request.Advancing, Quiet: request.Quiet})
		if !commit && !reference.Equal(before) {
			t.Errorf("%v changes the graph without a commit", ops)
		}
		// What a refused operation left behind would show in the counts, the forest or its future.
		if got, want := state.Summary(), reference.Summary(); got.Vertices != want.Vertices || got.Edges != want.Edges {
			t.Errorf("%v leaves %+v, want %+v", ops, got, want)
		}
		checkRun(t, l, reference, &graph.Batch{Ops: []model.Op{{Kind: model.OpForest}, {Kind: model.OpAdvance, T: math.Inf(1)}, {Kind: model.OpWeight}}})
	})
}

func FuzzSplitAddress(f *testing.F) {
	for _, address := range []string{"", ":1", "a:007", "[::1]:65532", "a:65533", "a:65537", "a:0", "a:+1", "::1:1", strings.Repeat("h", longestHost+1) + ":1"} {
		f.Add(address)
	}
	f.Fuzz(func(t *testing.T, address string) {
		wantHost, digits, _ := net.SplitHostPort(address)
		wantPort, _ := strconv.Atoi(digits)
		valid := strings.Trim(digits, "0123456789") == "" && wantPort >= 1 && wantPort <= 65532 && len(wantHost) <= longestHost
		host, first, err := splitAddress("--listen", address)
		if !valid {
			if !errors.Is(err, model.ErrInvalid) || !strings.Contains(err.Error(), "--listen: "+model.Quote(address)) {
				t.Errorf("%q gives %v, want a refusal that names it and its flag", address, err)
			}
			return
		}
		if err != nil || host != wantHost || int(first) != wantPort {
			t.Fatalf("%q gives %q, %d and %v", address, host, first, err)
		}
		seed, err := gossipAddress(address)
		seedHost, seedPort, _ := net.SplitHostPort(seed)
		if (err != nil) != (host == "") || seedHost != host || seedPort != strconv.Itoa(wantPort+1) {
			t.Errorf("%q gives the seed %q and %v", address, seed, err)
		}
	})
}
