package owner

import (
	"errors"
	"slices"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/server/peer"
	"github.com/kinetic-mst/kmst/internal/server/store"
)

// run serves the leader's call of that name.
func (e *engine) run(request *peer.RunRequest) (*peer.RunResponse, error) {
	if len(request.Calls) == 0 || len(request.Calls) > 1 && !request.Format3 {
		return nil, errors.New("a run has one call, or in data format 3 several")
	}
	r := newRun(e.state, request.Calls, e.stored.Listed())
	worked, err := e.sweep.advance(e, r)
	if err != nil {
		return nil, err
	}
	reached, err := r.finish(worked)
	if err != nil {
		return nil, err
	}
	response := new(peer.RunResponse)
	for _, c := range reached {
		response.Outcomes = append(response.Outcomes, c.outcome())
	}
	if slices.ContainsFunc(reached, (*call).GetCommit) {
		response.Commit = e.commit(request)
		r.addAnswers(response.Commit, response.Outcomes, request.Format3)
	}
	e.sweep.afterRun(e, r)
	response.State = e.describe()
	return response, nil
}

// commit takes the graph's changes, and moves the engine on to the version that they make.
func (e *engine) commit(request *peer.RunRequest) *store.Commit {
	changes, progress := e.state.TakeChanges()
	c := store.NewCommit(&store.Graph{Id: e.id.Graph, Version: e.version}, changes, progress, e.state.Summary().Vertices)
	c.History = request.History
	c.NameBytes = uint64(e.state.NameBytes())
	if request.Format3 {
		c.Epoch = e.id.Epoch
	}
	e.version++
	e.unconfirmed, e.askedIn = c, request.Target.Leader.Term
	if len(changes.Edges)+len(changes.Vertices) > 0 {
		e.edited = e.version
	}
	return c
}

func (c *call) outcome() *peer.Outcome {
	if c.tooLarge != "" {
		return &peer.Outcome{TooLarge: c.tooLarge}
	}
	return &peer.Outcome{Response: appendMessage(c.records, &c.rest)}
}

// appendMessage cannot fail, because the strings of these messages have been decoded or checked.
func appendMessage(encoded []byte, m proto.Message) []byte {
	encoded, _ = proto.MarshalOptions{}.MarshalAppend(encoded, m)
	return encoded
}

// addAnswers completes a commit with the events for watchers, and the answer that each client would get for a repeat.
func (r *run) addAnswers(c *store.Commit, outcomes []*peer.Outcome, format3 bool) {
	var replies store.Replies
	given := time.Now().Unix()
	for i, outcome := range outcomes {
		if call := r.calls[i]; call.Commit && call.Request.Client != "" && outcome.TooLarge == "" {
			replies.Clients = append(replies.Clients, call.Request.Client)
			replies.Answers = append(replies.Answers, &store.Answer{Sequence: call.Request.Sequence, Given: given, Response: outcome.Response, Digest: call.Digest})
		}
	}
	c.Events = uint32(r.eventCount)
	// A lone answer that has the events serves the watchers too. Before format 3, even a quiet client's must have them.
	hasEvents := r.eventCount == 0 || !r.calls[0].Request.Quiet
	if len(outcomes) == 1 && len(replies.Clients) == 1 && (hasEvents || !format3) {
		c.Client, c.Answer = replies.Clients[0], replies.Answers[0]
		if !hasEvents {
			c.Answer.Response = append(r.events, c.Answer.Response...)
		}
		return
	}
	c.Replies = appendMessage(nil, &replies)
	if r.eventCount > 0 {
		c.Answer = &store.Answer{Response: r.events}
	}
}
