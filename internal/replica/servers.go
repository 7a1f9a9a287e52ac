package replica

import (
	"context"
	"slices"
	"time"

	"github.com/hashicorp/raft"
)

// Server is a node that gets the log.
type Server struct {
	ID, Address string
	Voter       bool
	// Silence is how long the leader has not heard from it, and Lag how many
	// entries it lacks. Only the leader knows these.
	Silence time.Duration
	Lag     uint64
}

// Responsive reports whether the server answers the leader.
func (s Server) Responsive() bool { return s.Silence < 2*heartbeatTimeout }

// Servers lists the nodes that get the log, as far as this one knows.
func (r *Replica) Servers() []Server {
	var servers []Server
	term, last := r.Leading(), r.raft.LastIndex()
	for _, s := range r.raft.GetConfiguration().Configuration().Servers {
		id, address := splitAddress(s.Address)
		server := Server{ID: id, Address: address, Voter: s.Suffrage == raft.Voter}
		f, known := r.transport.follower(s.ID, term)
		switch {
		case id == r.ID:
		case known && f.match > 0:
			server.Silence, server.Lag = time.Since(f.heard), last-min(f.match, last)
		case known:
			server.Silence, server.Lag = time.Since(f.heard), unknownLag
		default:
			server.Lag = unknownLag
		}
		servers = append(servers, server)
	}
	return servers
}

func (r *Replica) follows(id raft.ServerID, term uint64) bool {
	<-r.started
	return r.Leading() == term &&
		slices.ContainsFunc(r.raft.GetConfiguration().Configuration().Servers, func(s raft.Server) bool { return s.ID == id })
}

// Govern makes the next change, if any is due, that brings the voters toward the wanted number.
func (r *Replica) Govern(ctx context.Context, candidates []Candidate, wanted int) error {
	c, due := nextChange(r.ID, r.Servers(), candidates, wanted)
	if !due {
		return nil
	}
	id, address := raft.ServerID(c.id), serverAddress(c.id, c.address)
	var err error
	switch c.kind {
	case enrol:
		r.transport.forget(id)
		err = await(ctx, func() raft.Future { return r.raft.AddNonvoter(id, address, 0, 0) })
	case promote:
		err = await(ctx, func() raft.Future { return r.raft.AddVoter(id, address, 0, 0) })
	case remove:
		err = r.Remove(ctx, c.id)
	}
	if err == nil {
		r.log.Info(c.why, "address", c.address)
	}
	return err
}

// Remove stops sending the log to a server, and takes its vote.
func (r *Replica) Remove(ctx context.Context, id string) error {
	defer r.transport.forget(raft.ServerID(id))
	return await(ctx, func() raft.Future { return r.raft.RemoveServer(raft.ServerID(id), 0, 0) })
}

// HandOver passes the lead to the fit voter with the most of the log. It reports false if there is none.
func (r *Replica) HandOver(ctx context.Context, candidates []Candidate) (bool, error) {
	heirs := slices.DeleteFunc(r.Servers(), func(s Server) bool {
		return s.ID == r.ID || !s.Voter || !s.Responsive() || !candidate(candidates, s.ID).fit()
	})
	if len(heirs) == 0 {
		return false, nil
	}
	heir := slices.MinFunc(heirs, byLag)
	return true, await(ctx, func() raft.Future {
		return r.raft.LeadershipTransferToServer(raft.ServerID(heir.ID), serverAddress(heir.ID, heir.Address))
	})
}
