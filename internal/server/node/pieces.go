package node

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/actors"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/server/replica"
	"github.com/kinetic-mst/kmst/internal/server/store"
)

// commitChanges sends a large commit in pieces, between which other graphs get their entries in. It needs the graph's turn.
func (lead *leadership) commitChanges(c *store.Commit) error {
	size := proto.Size(c)
	if size <= store.WholeCommitBytes || size > replica.MaxCommandBytes || !lead.allRead(2) {
		return lead.commit(&store.Command{Kind: &store.Command_Commit{Commit: c}})
	}
	for piece := range c.Pieces() {
		if err := lead.commit(piece); err != nil {
			return err
		}
	}
	lead.log.Debug("settling a large commit", "bytes", size)
	return lead.settle(c.Id)
}

// allRead is false during an upgrade from before a data format, since older nodes would stop at
// its entries or misread them. Any member may be sent the log later, and so may a voter that is now down.
func (lead *leadership) allRead(format uint32) bool {
	older := func(p actors.Peer) bool { return p.GetDataFormat() < format }
	return !slices.ContainsFunc(lead.members(), older) && !slices.ContainsFunc(lead.replica.Servers(), func(s replica.Server) bool {
		p, _ := lead.gossip.Load().Peer(s.ID)
		return older(p)
	})
}

// settle finishes the commit that has sealed a graph, if any has. It needs the graph's turn.
// That commit is certain, so no error may tell a client that nothing has changed.
func (lead *leadership) settle(id string) error {
	for lead.replica.Store.Graph(id).GetSealed() {
		if err := lead.commit(store.SettleCommand(id)); err != nil {
			return model.Because(model.ErrUnavailable, fmt.Sprintf("a large commit is unfinished: %v", err))
		}
	}
	return nil
}

// settledSnapshot returns the store as of a confirmed moment at which no graph was sealed. The caller must close it.
func (lead *leadership) settledSnapshot(ctx context.Context) (*store.Snapshot, error) {
	for {
		var snapshot *store.Snapshot
		var sealed string
		err := lead.read(ctx, func() { snapshot = lead.replica.Store.Snapshot() })
		if err == nil {
			sealed, err = snapshot.Sealed()
		}
		if err == nil && sealed == "" {
			return snapshot, nil
		}
		if snapshot != nil {
			snapshot.Close()
		}
		if err == nil {
			err = lead.served(sealed).with(ctx, func() error { return lead.settle(sealed) })
		}
		if err != nil && !errors.Is(err, errGone) {
			return nil, err
		}
	}
}
