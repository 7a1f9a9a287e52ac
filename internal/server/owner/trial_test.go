package owner

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/lab/oracle"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
	"github.com/kinetic-mst/kmst/internal/server/peer"
	"github.com/kinetic-mst/kmst/internal/server/store"
)

var (
	weight  = model.Op{Kind: model.OpWeight}
	forest  = model.Op{Kind: model.OpForest}
	forever = math.Inf(1)
)

func advance(t float64) model.Op { return model.Op{Kind: model.OpAdvance, T: t} }

func edge(u, v string, w, slope float64) model.Edge {
	return model.Edge{Name: model.Name{U: u, V: v}, W: w, Slope: slope}
}

func set(u, v string, w, slope float64) model.Op {
	return model.Op{Kind: model.OpSet, Edge: edge(u, v, w, slope)}
}

// smallGraph has a tie, a parallel edge, a loop and a second component.
func smallGraph() []model.Edge {
	return []model.Edge{
		edge("a", "b", 1, 1), edge("b", "c", 2, 0), edge("a", "c", 3, -1), edge("c", "d", 2, 0), edge("d", "a", 9, -2),
		{Name: model.Name{U: "b", V: "a", Key: "2"}, W: 4}, edge("d", "d", 0, 0), edge("x", "y", -1, 0.1),
	}
}

// setup describes a graph and its engine. The zero value has a temporary graph, with the leader for its owner.
type setup struct {
	edges    []model.Edge
	settings *wire.Settings
	limits   *peer.Limits
	owner    string
	watched  bool
	// oldFormat keeps the commits to what a node of data format 1 reads.
	oldFormat bool
}

// trial is a graph of a deployment, with an oracle that has taken the same calls one after another.
type trial struct {
	*deployment
	setup
	t         *testing.T
	id        string
	engine    *peer.Engine
	reference *oracle.Graph
	sequence  uint64
	// cutShort counts the advances that a run has left part of the way, and shared the commits of several calls.
	cutShort, shared int
}

func (d *deployment) begin(t *testing.T, s setup) *trial {
	t.Helper()
	s.owner = cmp.Or(s.owner, leader)
	x := &trial{deployment: d, setup: s, t: t, id: d.load(t, s.edges, s.settings, s.watched), reference: oracle.New(s.settings.GetFrom())}
	for _, e := range s.edges {
		check(t, x.reference.Edge(e))
	}
	x.build()
	return x
}

// end frees the engine and drops the graph.
func (x *trial) end() {
	x.t.Helper()
	_, err := peer.Stop.Call(x.t.Context(), x.network(), x.owner, x.target())
	check(x.t, err)
	x.log(x.t, &store.Command{Kind: &store.Command_Drop{Drop: x.id}}, allVoters...)
}

func (x *trial) graph() *store.Graph { return x.store().Graph(x.id) }

func (x *trial) target() *peer.Target {
	return &peer.Target{Leader: x.sender(), Engine: x.engine, Version: x.graph().Version}
}

// build gives the graph a new engine, which lives whole on its owner.
func (x *trial) build() {
	x.t.Helper()
	x.epoch++
	x.engine = &peer.Engine{Graph: x.id, Epoch: x.epoch}
	state, err := peer.Build.Call(x.t.Context(), x.network(), x.owner, &peer.BuildRequest{Target: x.target(), Graph: x.graph(), Limits: x.limits})
	check(x.t, err)
	x.checkState(state)
}

func request(client string, ops ...model.Op) *wire.ApplyRequest {
	r := &wire.ApplyRequest{Client: client}
	for i := range ops {
		r.Ops = append(r.Ops, wire.FromOp(&ops[i]))
	}
	return r
}

func isUpdate(op *wire.Op) bool {
	return !slices.Contains([]model.OpKind{model.OpWeight, model.OpForest, model.OpNext, model.OpBottleneck}, op.Model().Kind)
}

// runRequest numbers the requests of a group, and has those with updates committed.
func (x *trial) runRequest(group ...*wire.ApplyRequest) *peer.RunRequest {
	run := &peer.RunRequest{Target: x.target(), Format3: !x.oldFormat, History: 1 << 30}
	for _, r := range group {
		x.sequence++
		r.Sequence = x.sequence
		run.Calls = append(run.Calls, &peer.Call{Request: r, Commit: slices.ContainsFunc(r.Ops, isUpdate), Digest: fmt.Append(nil, x.sequence)})
	}
	return run
}

// send runs a group, and neither checks nor commits what comes of it.
func (x *trial) send(run *peer.RunRequest) (*peer.RunResponse, error) {
	return peer.Run.Call(x.t.Context(), x.network(), x.owner, run)
}

func (x *trial) commit(c *store.Commit) {
	x.t.Helper()
	x.log(x.t, &store.Command{Kind: &store.Command_Commit{Commit: c}}, allVoters...)
}

// run sends a group, and checks the responses and the stored graph against the oracle. It returns the responses of the calls that were reached.
func (x *trial) run(group ...*wire.ApplyRequest) (responses []*wire.ApplyResponse) {
	x.t.Helper()
	run, before := x.runRequest(group...), x.graph()
	result, err := x.send(run)
	check(x.t, err)
	reached := run.Calls[:len(result.Outcomes)]
	if len(reached) == 0 || slices.ContainsFunc(reached, (*peer.Call).GetCommit) != (result.Commit != nil) {
		x.t.Fatalf("the run reached %d calls, and has a commit: %v", len(reached), result.Commit != nil)
	}
	if result.Commit != nil {
		x.checkFormat(result.Commit)
		x.commit(result.Commit)
	}
	var events []model.Record
	for i, c := range reached {
		response := x.decode(result.Outcomes[i].Response)
		events = append(events, x.checkResponse(c.Request, response)...)
		if i < len(reached)-1 && response.Refusal == nil && int(response.Done) < len(c.Request.Ops) {
			x.t.Fatalf("call %d is unfinished, and the next has run", i)
		}
		x.checkAnswer(c, result.Outcomes[i].Response)
		responses = append(responses, response)
	}
	x.checkEvents(before.Sequence, events)
	x.checkState(result.State)
	return responses
}

// rest returns what a client would send after a response, or nil. It passes over an operation that was refused.
func rest(r *wire.ApplyRequest, response *wire.ApplyResponse) *wire.ApplyRequest {
	ops := r.Ops[response.Done:]
	if response.Refusal != nil {
		ops = ops[1:]
	}
	if len(ops) == 0 {
		return nil
	}
	return &wire.ApplyRequest{Client: r.Client, Quiet: r.Quiet, Ops: ops, Advancing: response.Advancing}
}

// finish runs a request alone, and then the rest of it until there is none.
func (x *trial) finish(r *wire.ApplyRequest) {
	x.t.Helper()
	for r != nil {
		r = rest(r, x.run(r)[0])
	}
}

func (x *trial) decode(encoded []byte) *wire.ApplyResponse {
	x.t.Helper()
	response := new(wire.ApplyResponse)
	check(x.t, proto.Unmarshal(encoded, response))
	return response
}

func isEvent(r model.Record) bool { return r.Kind == model.RecordSwap || r.Kind == model.RecordChange }

func modelsOf(records []*wire.Record) (models []model.Record) {
	for _, r := range records {
		models = append(models, r.Model())
	}
	return models
}

// expect takes the oracle as far as a response says that its request has gone, and returns the records.
func (x *trial) expect(r *wire.ApplyRequest, response *wire.ApplyResponse) (all []model.Record) {
	x.t.Helper()
	apply := func(index int, op model.Op) {
		records, err := x.reference.Apply(op)
		if err != nil {
			x.t.Fatalf("operation %d was carried out, and the oracle refuses it: %.200v", index, err)
		}
		for _, record := range records {
			record.Op = index
			all = append(all, record)
		}
	}
	done := int(response.Done)
	for i, encoded := range r.Ops[:done] {
		op := encoded.Model()
		if overtaken := i == 0 && r.Advancing && op.Kind == model.OpAdvance && op.T <= x.reference.Now(); !overtaken {
			apply(i, op)
		}
	}
	if done < len(r.Ops) && response.Refusal == nil && response.T > x.reference.Now() && response.T <= r.Ops[done].GetAdvance() {
		if !response.Advancing && r.Ops[done].GetAdvance() != forever {
			x.t.Fatal("an advance has gone part of its way, and the response does not say so")
		}
		apply(done, advance(response.T))
		x.cutShort++
	}
	return all
}

// checkResponse returns the events of the call, whether or not its client was quiet.
func (x *trial) checkResponse(r *wire.ApplyRequest, response *wire.ApplyResponse) (events []model.Record) {
	x.t.Helper()
	want := x.expect(r, response)
	events = slices.DeleteFunc(slices.Clone(want), func(r model.Record) bool { return !isEvent(r) })
	if r.Quiet {
		want = slices.DeleteFunc(want, isEvent)
	}
	if diff := oracle.Diff(modelsOf(response.Records), want); diff != "" {
		x.t.Fatalf("the records differ: %.600s", diff)
	}
	if math.Float64bits(response.T) != math.Float64bits(x.reference.Now()) {
		x.t.Fatalf("the clock is %v after %d of %d operations, want %v", response.T, response.Done, len(r.Ops), x.reference.Now())
	}
	if response.Advancing && (int(response.Done) == len(r.Ops) || r.Ops[response.Done].Model().Kind != model.OpAdvance) {
		x.t.Fatal("the response is advancing, and no advance comes next")
	}
	if response.Refusal != nil {
		if _, err := x.reference.Apply(r.Ops[response.Done].Model()); err == nil {
			x.t.Fatalf("the oracle takes an operation that was refused: %.200v", response.Refusal.Message)
		}
	}
	return events
}

func (x *trial) checkFormat(c *store.Commit) {
	x.t.Helper()
	if x.oldFormat && (len(c.Replies) > 0 || c.Epoch != 0) {
		x.t.Fatalf("a commit for old nodes has %d bytes of replies and the epoch %d", len(c.Replies), c.Epoch)
	}
	if !x.oldFormat && c.Epoch != x.engine.Epoch {
		x.t.Fatalf("the commit has the epoch %d, want %d", c.Epoch, x.engine.Epoch)
	}
	var replies store.Replies
	check(x.t, proto.Unmarshal(c.Replies, &replies))
	if len(replies.Clients) > 1 {
		x.shared++
	}
}

// checkAnswer checks that a repeat of a committed call would get its response again, and that no other call is stored.
func (x *trial) checkAnswer(c *peer.Call, encoded []byte) {
	x.t.Helper()
	answer, err := x.store().View(x.graph()).Answer(c.Request.Client)
	check(x.t, err)
	stored := answer.GetSequence() == c.Request.Sequence
	if stored != (c.Commit && c.Request.Client != "") {
		x.t.Fatalf("the client %q has the answer %d after its request %d", c.Request.Client, answer.GetSequence(), c.Request.Sequence)
	}
	if !stored {
		return
	}
	repeat := x.decode(answer.Response)
	if x.oldFormat && c.Request.Quiet {
		repeat.Records = slices.DeleteFunc(repeat.Records, (*wire.Record).Event)
	}
	if !proto.Equal(repeat, x.decode(encoded)) || !bytes.Equal(answer.Digest, c.Digest) {
		x.t.Fatalf("the stored answer of %q is not the one that it was given", c.Request.Client)
	}
}

// checkEvents checks what a watcher would see after the event with a number.
func (x *trial) checkEvents(after uint64, want []model.Record) {
	x.t.Helper()
	if !x.watched {
		want = nil
	}
	for i := range want {
		want[i].Op = 0
	}
	view := x.store().View(x.graph())
	defer view.Release()
	var got []model.Record
	for more := true; more; {
		events, err := view.Events(after + uint64(len(got)) + 1)
		check(x.t, err)
		got = append(got, modelsOf(events)...)
		more = len(events) > 0
	}
	if diff := oracle.Diff(got, want); diff != "" || x.graph().Sequence != after+uint64(len(want)) {
		x.t.Fatalf("the store counts %d new events, want %d: %.600s", x.graph().Sequence-after, len(want), diff)
	}
}

func (x *trial) checkState(state *peer.State) {
	x.t.Helper()
	g, want := x.graph(), x.reference.Summary()
	got := model.Summary{
		T: g.Progress.Now, Vertices: int(g.Progress.Vertices), Edges: int(g.Progress.Edges), Swaps: int(g.Progress.Swaps),
		Components: int(state.Components), Weight: state.Weight, Slope: state.Slope,
	}
	if fmt.Sprint(got) != fmt.Sprint(want) || state.Version != g.Version { // A weight may be NaN.
		x.t.Fatalf("the graph is %+v at version %d, want %+v at %d", got, state.Version, want, g.Version)
	}
}
