package replica

import (
	"context"
	"slices"
	"time"

	"github.com/hashicorp/raft"
)

// A read that gets no answers looks this often for a loss of the lead or a change of the voters.
const recheckEvery = 50 * time.Millisecond

// Confirm returns nil once a majority of the voters has accepted a heartbeat that was sent after
// the call began, with this node leading in one term throughout. No later leader had then been elected
// when the call began, so after a Barrier in the same term the store is fit for a linearizable read.
// It writes nothing, and its errors wrap model.ErrUnavailable.
//
// Raft's VerifyLeader would count answers that were already on their way, and those of non-voters.
func (r *Replica) Confirm(ctx context.Context) error {
	term := r.Leading()
	if term == 0 {
		return unavailable(raft.ErrNotLeader)
	}
	read := r.rounds.issue(term)
	for {
		voters := r.voters()
		majority := len(voters)/2 + 1
		others := slices.DeleteFunc(slices.Clone(voters), hasID(raft.ServerID(r.ID)))
		own := len(voters) - len(others) // A leader that is removing itself has no vote.
		confirmed, again := r.rounds.count(read, others)
		// No node leads twice in one term, so if it leads now it has led throughout.
		if r.Leading() != term {
			return unavailable(raft.ErrLeadershipLost)
		}
		if own+confirmed >= majority {
			return nil
		}
		r.rounds.ask(read, others)
		select {
		case <-again:
		case <-time.After(recheckEvery):
		case <-ctx.Done():
			return unavailable(context.Cause(ctx))
		}
	}
}

// sendHeartbeat reports whether a voter accepts this node as the leader of a term. The call has
// a connection to itself, and a voter that already follows in this term answers it without waiting for its log or its disk.
func (r *Replica) sendHeartbeat(voter raft.Server, term uint64) bool {
	request := &raft.AppendEntriesRequest{
		RPCHeader: raft.RPCHeader{
			ProtocolVersion: raft.ProtocolVersionMax,
			ID:              []byte(r.ID),
			Addr:            r.transport.EncodePeer(raft.ServerID(r.ID), r.transport.LocalAddr()),
		},
		Term: term,
	}
	var response raft.AppendEntriesResponse
	err := r.transport.AppendEntries(voter.ID, voter.Address, request, &response)
	return err == nil && response.Success
}
