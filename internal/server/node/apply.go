package node

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
	"github.com/kinetic-mst/kmst/internal/server/store"
)

// A call takes no further window once it has run for this long, or its records name this
// many edges or take this many bytes. Other calls and moves then get their turn.
const (
	callTime  = 250 * time.Millisecond
	callEdges = 1 << 14
	callBytes = 1 << 20
)

// findsEdges reports whether an operation looks edges up in the store's index.
func findsEdges(op model.Op) bool {
	return op.Kind == model.OpAdd || op.Kind == model.OpSet || op.Kind == model.OpDelete || op.Kind == model.OpDeleteVertex
}

func isUpdate(op model.Op) bool {
	return op.Kind != model.OpWeight && op.Kind != model.OpForest && op.Kind != model.OpNext && op.Kind != model.OpBottleneck
}

// newBatch also says whether the request is to be committed. That depends on the
// request alone, so that all copies of it are treated alike.
func newBatch(request *wire.ApplyRequest) (ops []model.Op, commit bool, err error) {
	if len(request.Ops) > wire.MaxOps {
		return nil, false, fmt.Errorf("%w: a request has at most %d operations", model.ErrLimit, wire.MaxOps)
	}
	ops = make([]model.Op, len(request.Ops))
	for i, op := range request.Ops {
		ops[i] = op.Model()
	}
	if err := wire.CheckLabel("client", request.Client); err != nil {
		return nil, false, err
	}
	update := slices.IndexFunc(ops, isUpdate)
	if update > 0 && ops[0].Kind == model.OpForest { // This keeps a large answer out of the log.
		return ops[:update], false, nil
	}
	return ops, update >= 0, nil
}

func (lead *leadership) apply(ctx context.Context, request *wire.ApplyRequest) (response *wire.ApplyResponse, err error) {
	ops, commit, err := newBatch(request)
	if err != nil {
		return nil, err
	}
	release, err := lead.hold(request)
	if err != nil {
		return nil, err
	}
	defer release()
	// A commit confirms the lead by itself.
	g := lead.lookUp(request)
	if g == nil || !commit {
		g, err = lead.find(ctx, request)
		if err != nil {
			return nil, err
		}
	}
	var digest []byte
	if commit && request.Client != "" {
		digest = wire.Digest(&wire.ApplyRequest{Ops: request.Ops, Quiet: request.Quiet, Advancing: request.Advancing})
	}
	s := lead.served(g.Id)
	var refusal error // leaves the engine as it is
	err = s.with(ctx, func() error {
		return s.attempt(func(g *store.Graph, l *live) (err error) {
			// If a copy of the request is committed after this look, the version refuses this one.
			if commit {
				full := lead.refuseUpdates(g, ops, request.Client) // This comes first, so that a copy of the call that it misses is found below.
				response, refusal = l.repeated(request, digest)
				if response == nil && refusal == nil {
					refusal = full
				}
				if response != nil || refusal != nil {
					return nil
				}
			}
			if slices.ContainsFunc(ops, findsEdges) {
				refusal = lead.replica.Store.AwaitIndex(s.ctx, g)
				if refusal != nil {
					return nil
				}
			}
			// Anyone may watch a named graph, so its events are worked out whoever is quiet.
			batch := &graph.Batch{Ops: ops, Begun: request.Advancing, Quiet: request.Quiet && !g.Listed()}
			response, err = l.run(batch)
			if errors.Is(err, model.ErrLimit) && l.state.Failure() == nil {
				refusal = err
				return nil
			}
			if err != nil || !commit {
				return err
			}
			return lead.commitCall(g, l, request, digest, response)
		})
	})
	err = cmp.Or(err, refusal)
	switch {
	case errors.Is(err, errGone):
		return nil, lead.whyGone(ctx, request)
	case errors.Is(err, store.ErrStale): // An earlier commit that was given up has gone through.
		return nil, unavailable("%v", err)
	case err != nil:
		return nil, err
	case request.Quiet:
		response.Records = slices.DeleteFunc(response.Records, (*wire.Record).Event)
	}
	return response, lead.outbox.take(ctx, proto.Size(response), commit && request.Client == "")
}

// refuseUpdates says why there is no room for some updates: on disk, in memory, or for their answer.
func (lead *leadership) refuseUpdates(g *store.Graph, ops []model.Op, client string) error {
	if client == "" {
		if err := lead.outbox.mayOwe(); err != nil {
			return err
		}
	}
	return lead.hedged(cmp.Or(lead.room(), lead.refuseGrowth(g, ops)))
}

// whyGone tells a dropped graph from a store that a deposed leader is replacing.
func (lead *leadership) whyGone(ctx context.Context, c chooser) error {
	return cmp.Or(lead.read(ctx, func() {}), noGraph(c))
}

// repeated returns the answer to a request that has been committed before, or nil.
// It refuses another request under a sequence that the client has used.
func (l *live) repeated(request *wire.ApplyRequest, digest []byte) (*wire.ApplyResponse, error) {
	if request.Client == "" {
		return nil, nil
	}
	answer, err := l.view.Answer(request.Client)
	switch {
	case answer == nil || err != nil || answer.Sequence < request.Sequence:
		return nil, err
	case answer.Sequence > request.Sequence:
		return nil, fmt.Errorf("%w: the sequence is %d, and this client has already sent %d", model.ErrInvalid, request.Sequence, answer.Sequence)
	case answer.Digest != nil && !bytes.Equal(answer.Digest, digest):
		return nil, fmt.Errorf("%w: the client %s has already sent a different request with the sequence %d; raise the sequence for each new request",
			model.ErrInvalid, model.Quote(request.Client), request.Sequence)
	}
	response := new(wire.ApplyResponse)
	return response, proto.Unmarshal(answer.Response, response)
}

// run does as much of a batch as makes one call. After an error, the
// graph has either failed or been left as it was before the call.
func (l *live) run(b *graph.Batch) (*wire.ApplyResponse, error) {
	response, edges, size := new(wire.ApplyResponse), 0, 0
	for start := time.Now(); b.Done < len(b.Ops) && response.Refusal == nil; {
		records, err := l.state.Step(b)
		if l.state.Failure() != nil {
			return nil, err
		}
		response.Refusal = wire.FromError(err)
		if err != nil && response.Refusal == nil { // The operation's answer is too large.
			if b.Done == 0 {
				return nil, err
			}
			break // The next call gets that error.
		}
		response.Records = slices.Grow(response.Records, len(records))
		for i := range records {
			r := &records[i]
			response.Records = append(response.Records, wire.FromRecord(r))
			edges += len(r.In) + len(r.Out) + len(r.Edges)
			size += r.NameBytes()
		}
		if b.Done < len(b.Ops) && b.Ops[b.Done].Kind == model.OpForest {
			edges += l.state.Summary().Vertices
		}
		if edges >= callEdges || size >= callBytes || time.Since(start) >= callTime {
			break
		}
	}
	response.Done = uint32(b.Done)
	response.Advancing = b.Begun
	response.T = l.state.Now()
	return response, nil
}

// commitCall makes the effects of a call durable, together with its answer.
func (lead *leadership) commitCall(g *store.Graph, l *live, request *wire.ApplyRequest, digest []byte, response *wire.ApplyResponse) error {
	changes, progress := l.state.TakeChanges()
	c := store.NewCommit(g, changes, progress, l.state.Summary().Vertices)
	c.Client = request.Client
	c.History = uint64(lead.config.History)
	c.NameBytes = uint64(l.state.NameBytes())
	for _, record := range response.Records {
		if g.Listed() && record.Event() {
			c.Events++
		}
	}
	if c.Client != "" || c.Events > 0 {
		encoded, err := proto.Marshal(response)
		if err != nil {
			return err
		}
		c.Answer = &store.Answer{Sequence: request.Sequence, Given: time.Now().Unix(), Response: encoded, Digest: digest}
	}
	if err := lead.commitChanges(c); err != nil {
		return err
	}
	l.version++
	lead.metrics.operations.Add(float64(response.Done))
	return nil
}
