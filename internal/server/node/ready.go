package node

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"sync"
	"time"

	"connectrpc.com/connect"
	"connectrpc.com/grpchealth"

	"github.com/kinetic-mst/kmst/actors"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
	"github.com/kinetic-mst/kmst/internal/server/replica"
)

const (
	// A leader whose log has stood still for this long cannot commit.
	mostStall = 3 * time.Second
	// Health checks need no credential, so they make this node ask the leader at most once in so long.
	askLeaderEvery, askLeaderTimeout = 500 * time.Millisecond, 2 * time.Second
)

var errNoLeader = errors.New("no leader")

func (f *front) serveReady(w http.ResponseWriter) {
	if err := f.ready(); err != nil {
		http.Error(w, err.Error(), http.StatusServiceUnavailable)
		return
	}
	fmt.Fprintln(w, "ok")
}

// ready says why this node cannot be counted on. If every node is ready, the deployment
// can do without any one voter of three, which is what a rolling upgrade needs to know.
func (f *front) ready() error {
	if f.draining() {
		return errors.New("draining")
	}
	if f.leadership.Load() != nil {
		return f.readyAsLeader()
	}
	leader, found := f.leader()
	if !found {
		return errNoLeader
	}
	if f.votes() && !f.replica.Lagging() {
		return f.readyToWrite()
	}
	// A node without a vote gets no log. Its own copy of the log cannot tell it
	// whether it has one, since that may have changed while it was behind.
	switch role, err := f.role.ask(f.askForRole, leader); {
	case err != nil:
		return err
	case role == voter:
		return errors.New("lagging: this voter has not caught up with the leader's log")
	case role == futureVoter:
		return errors.New("lagging: this node is needed as a voter, and has yet to get the log")
	}
	return nil
}

// votes reports whether this node has a vote by its own copy of the log.
func (f *front) votes() bool {
	return slices.ContainsFunc(f.replica.Servers(), func(s replica.Server) bool { return s.Voter && s.ID == f.replica.ID })
}

func (f *front) readyToWrite() error {
	if !f.replica.Takes(typicalCommand) {
		return errors.New("cannot commit: the disk is full")
	}
	return nil
}

func (f *front) readyAsLeader() error {
	voters, current := 0, 0
	for _, s := range f.replica.Servers() {
		if s.Voter {
			voters++
		}
		if s.Voter && !s.Lagging {
			current++
		}
	}
	if current <= voters/2 {
		return fmt.Errorf("cannot commit: %d of the %d voters have the latest log", current, voters)
	}
	if stall := f.replica.Stall(); stall > mostStall {
		return fmt.Errorf("cannot commit: the log has stood still for %v", stall.Round(time.Second))
	}
	return f.readyToWrite()
}

// role is what the leader counts on a node for.
type role int

const (
	worker role = iota
	futureVoter
	voter
)

// knownRole is the leader's latest word on this node's role.
type knownRole struct {
	mu    sync.Mutex
	asked time.Time
	role  role
	err   error
}

func (k *knownRole) ask(ask func(actors.Peer) (role, error), leader actors.Peer) (role, error) {
	k.mu.Lock()
	defer k.mu.Unlock()
	if time.Since(k.asked) > askLeaderEvery {
		k.role, k.err = ask(leader)
		k.asked = time.Now()
	}
	return k.role, k.err
}

func (f *front) askForRole(leader actors.Peer) (role, error) {
	ctx, cancel := context.WithTimeout(context.Background(), askLeaderTimeout)
	defer cancel()
	stub := wire.NewKmstClient(&http.Client{Transport: f.transport}, f.transport.URL(clientPort.of(leader).String(), ""))
	status, err := stub.Status(ctx, new(wire.StatusRequest))
	if err != nil {
		return worker, errors.New("the leader does not answer")
	}
	return roleIn(status.Nodes, f.replica.ID, f.addresses.public)
}

// roleIn finds a node's role in the leader's status.
func roleIn(nodes []*wire.NodeStatus, id, address string) (role, error) {
	own := slices.IndexFunc(nodes, func(s *wire.NodeStatus) bool { return s.Id == id })
	// A node with an empty disk at a voter's address replaces that voter, even before the leader has noticed.
	replaces := slices.ContainsFunc(nodes, func(s *wire.NodeStatus) bool { return s.Voter && s.Address == address })
	switch {
	case !slices.ContainsFunc(nodes, (*wire.NodeStatus).GetLeader):
		return worker, errNoLeader
	case own < 0:
		return worker, errors.New("the leader has not heard of this node")
	case nodes[own].Voter:
		return voter, nil
	case nodes[own].Enrolling || replaces:
		return futureVoter, nil
	}
	return worker, nil
}

// health answers gRPC's health checks as /readyz does.
type health struct{ *front }

func (h health) Check(_ context.Context, request *grpchealth.CheckRequest) (*grpchealth.CheckResponse, error) {
	if request.Service != "" && request.Service != wire.KmstName {
		return nil, connect.NewError(connect.CodeNotFound, fmt.Errorf("there is no service %s", model.Quote(request.Service)))
	}
	if h.ready() != nil {
		return &grpchealth.CheckResponse{Status: grpchealth.StatusNotServing}, nil
	}
	return &grpchealth.CheckResponse{Status: grpchealth.StatusServing}, nil
}
