package node

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
	"github.com/kinetic-mst/kmst/internal/server/peer"
)

// findsEdges reports whether an operation looks edges up in the store's index.
func findsEdges(op model.Op) bool {
	return op.Kind == model.OpAdd || op.Kind == model.OpSet || op.Kind == model.OpDelete || op.Kind == model.OpDeleteVertex
}

func isUpdate(op model.Op) bool {
	return op.Kind != model.OpWeight && op.Kind != model.OpForest && op.Kind != model.OpNext && op.Kind != model.OpBottleneck
}

// newCall checks a request, and decides whether it is to be committed. That depends on
// the request alone, so that all copies of it are treated alike.
func newCall(request *wire.ApplyRequest) (*call, error) {
	if len(request.Ops) > wire.MaxOps {
		return nil, fmt.Errorf("%w: a request has at most %d operations", model.ErrLimit, wire.MaxOps)
	}
	if err := wire.CheckLabel("client", request.Client); err != nil {
		return nil, err
	}
	c := &call{Call: &peer.Call{Request: request}, ops: make([]model.Op, len(request.Ops)), done: make(chan struct{})}
	for i, op := range request.Ops {
		c.ops[i] = op.Model()
	}
	update := slices.IndexFunc(c.ops, isUpdate)
	if update > 0 && c.ops[0].Kind == model.OpForest { // This keeps a large answer out of the log.
		c.ops, request.Ops = c.ops[:update], request.Ops[:update]
		return c, nil
	}
	c.Commit = update >= 0
	if c.Commit && request.Client != "" {
		c.Digest = wire.Digest(&wire.ApplyRequest{Ops: request.Ops, Quiet: request.Quiet, Advancing: request.Advancing})
	}
	return c, nil
}

func (lead *leadership) apply(ctx context.Context, request *wire.ApplyRequest) (*wire.ApplyResponse, error) {
	c, err := newCall(request)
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
	if g == nil || !c.Commit {
		g, err = lead.find(ctx, request)
		if err != nil {
			return nil, err
		}
	}
	encoded, err := lead.served(g.Id).submit(ctx, c)
	if errors.Is(err, errGone) {
		return nil, lead.whyGone(ctx, request)
	} else if err != nil {
		return nil, err
	}
	response := new(wire.ApplyResponse)
	if err := proto.Unmarshal(encoded, response); err != nil {
		return nil, err
	}
	if request.Quiet { // An answer that was stored before data format 3 has the events too.
		response.Records = slices.DeleteFunc(response.Records, (*wire.Record).Event)
	}
	if c.Commit && !c.repeat {
		lead.metrics.operations.Add(float64(response.Done))
	}
	return response, lead.outbox.take(ctx, len(encoded), c.Commit && request.Client == "")
}

// whyGone tells a dropped graph from a store that a deposed leader is replacing.
func (lead *leadership) whyGone(ctx context.Context, c chooser) error {
	if err := lead.read(ctx, func() {}); err != nil {
		return err
	}
	return noGraph(c)
}
