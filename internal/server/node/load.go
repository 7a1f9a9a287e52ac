package node

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
	"github.com/kinetic-mst/kmst/internal/server/store"
)

// partRequest is a request that carries a part of a load.
type partRequest interface {
	chooser
	GetPart() uint32
}

func (service) Load(ctx context.Context, part *wire.LoadRequest) (*wire.LoadResponse, error) {
	if err := cmp.Or(checkPartOf(part), store.CheckPart(part)); err != nil {
		return nil, err
	}
	part.Id = cmp.Or(part.Id, rand.Text())
	lead := leadershipOf(ctx)
	err := lead.withLoad(ctx, part, func(g *store.Graph) error { return lead.commitPart(g, part, wire.Digest(part)) })
	return &wire.LoadResponse{Id: part.Id}, err
}

func (service) LoadEdges(ctx context.Context, request *wire.LoadEdgesRequest) (*wire.LoadResponse, error) {
	if err := checkPartOf(request); err != nil {
		return nil, err
	}
	request.Id = cmp.Or(request.Id, rand.Text())
	lead, digest := leadershipOf(ctx), wire.Digest(request)
	err := lead.withLoad(ctx, request, func(g *store.Graph) error {
		// The vertices of a part that has been stored would now be numbered differently.
		if g != nil && request.Part < g.Parts {
			return lead.replica.Store.CheckResent(g, request.Part, digest)
		}
		part, err := lead.replica.Store.Numbered(g, request)
		if err != nil {
			return err
		}
		return lead.commitPart(g, part, digest)
	})
	return &wire.LoadResponse{Id: request.Id}, err
}

func checkPartOf(request partRequest) error {
	if request.GetId() == "" && request.GetPart() > 0 {
		return fmt.Errorf("%w: part %d needs the id of its load", model.ErrInvalid, request.GetPart())
	}
	return wire.CheckLabel("graph name", request.GetGraph())
}

// withLoad runs work on a load as it stands, or on nil if it has not begun. No other part of it is under way meanwhile.
func (lead *leadership) withLoad(ctx context.Context, request partRequest, work func(*store.Graph) error) error {
	release, err := lead.hold(request)
	if err != nil {
		return err
	}
	defer release()
	err = lead.served(request.GetId()).with(ctx, func() error {
		// An earlier copy of the part may have been given up, and be in the log all the same.
		var g *store.Graph
		if err := lead.readDecided(ctx, func() { g = lead.lookUp(request) }); err != nil {
			return err
		}
		return work(g)
	})
	if errors.Is(err, errGone) {
		return unavailable("a graph with the id %s has just been dropped", request.GetId())
	}
	return err
}

// commitPart does here whatever takes time in proportion to the whole load, so that the log's order is not held up.
// A part that does not fit its place is left for the store to judge.
func (lead *leadership) commitPart(g *store.Graph, part *wire.LoadRequest, digest []byte) error {
	command := &store.Command{Kind: &store.Command_Load{Load: part}, Digest: digest}
	size := footprintOf(g).plus(footprint{uint64(len(part.U)), uint64(len(part.Vertices)), store.NameBytes(part)})
	if g == nil && part.Part == 0 {
		if refusal := lead.capacityFor(part.Id).refuseTooLarge(cmp.Or(part.Graph, part.Id), size); refusal != nil {
			return refusal
		}
	}
	if !g.Continues(part) {
		return lead.commit(command)
	}
	refusal := lead.capacityFor(g.Id).refuseTooLarge(g.Label(), size)
	if refusal == nil && part.Last {
		var failure error
		refusal, failure = lead.replica.Store.CheckLast(g, part)
		if failure != nil {
			return failure
		}
		command.Checked = g.Number
	}
	if refusal != nil {
		return cmp.Or(lead.commit(dropCommand(g)), refusal)
	}
	return lead.commit(command)
}
