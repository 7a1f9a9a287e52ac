package replica

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/hashicorp/raft"
)

// Server is a node that gets the log.
type Server struct {
	ID, Address string
	Voter       bool
	// Silence is how long the leader has not heard from it, and Lag how many
	// entries it lacks, or UnknownLag. Only the leader knows these.
	Silence time.Duration
	Lag     uint64
	// Lagging says that it lacks what the leader had a few seconds ago. Only a leader says so.
	Lagging bool
}

// UnknownLag is the Lag of a server that this node has not heard from as its leader.
const UnknownLag = math.MaxUint64

// Responsive reports whether the server answers the leader.
func (s Server) Responsive() bool { return s.Silence < 2*heartbeatTimeout }

// Servers lists the nodes that get the log, as far as this one knows.
func (r *Replica) Servers() []Server {
	var servers []Server
	term, last := r.Leading(), r.raft.LastIndex()
	for _, s := range r.raft.GetConfiguration().Configuration().Servers {
		id, address := splitAddress(s.Address)
		server := Server{ID: id, Address: address, Voter: s.Suffrage == raft.Voter}
		f, known := r.transport.followers.get(s.ID, term)
		if id != r.ID || term == 0 {
			server.Lag = UnknownLag
		}
		if known {
			server.Silence = time.Since(f.heard)
		}
		if known && f.match > 0 {
			server.Lag = last - min(f.match, last)
		}
		server.Lagging = term != 0 && id != r.ID && (!known || f.lagging(time.Now()))
		servers = append(servers, server)
	}
	return servers
}

// voters lists the voters of the latest configuration, in an order on which all nodes that have it agree.
func (r *Replica) voters() []raft.Server {
	servers := slices.Clone(r.raft.GetConfiguration().Configuration().Servers)
	return slices.DeleteFunc(servers, func(s raft.Server) bool { return s.Suffrage != raft.Voter })
}

func hasID(id raft.ServerID) func(raft.Server) bool {
	return func(s raft.Server) bool { return s.ID == id }
}

func (r *Replica) follows(id raft.ServerID, term uint64) bool {
	<-r.started
	return r.Leading() == term && slices.ContainsFunc(r.raft.GetConfiguration().Configuration().Servers, hasID(id))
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
		r.transport.followers.forget(id)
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
	defer r.transport.followers.forget(raft.ServerID(id))
	return await(ctx, func() raft.Future { return r.raft.RemoveServer(raft.ServerID(id), 0, 0) })
}

// HandOver passes the lead to the fit voter with the most of the log. It reports false if there is none.
func (r *Replica) HandOver(ctx context.Context, candidates []Candidate) (bool, error) {
	heirs := slices.DeleteFunc(r.Servers(), func(s Server) bool {
		return s.ID == r.ID || !s.Voter || !s.Responsive() || s.Lagging || !candidate(candidates, s.ID).fit()
	})
	if len(heirs) == 0 {
		return false, nil
	}
	heir := slices.MinFunc(heirs, byLag)
	return true, await(ctx, func() raft.Future {
		return r.raft.LeadershipTransferToServer(raft.ServerID(heir.ID), serverAddress(heir.ID, heir.Address))
	})
}
