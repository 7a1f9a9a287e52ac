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
	"github.com/kinetic-mst/kmst/internal/wire"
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
	if f.reign.Load() != nil {
		return f.readyAsLeader()
	}
	leader, found := f.leader()
	if !found {
		return errNoLeader
	}
	if !f.replica.Lagging() {
		return f.readyToWrite()
	}
	// A node without a vote gets no log. Its own copy of the log cannot tell it
	// whether it has one, since that may have changed while it was behind.
	switch voter, err := f.vote.ask(f.askForVote, leader); {
	case err != nil:
		return err
	case voter:
		return errors.New("lagging: this voter has not caught up with the leader's log")
	}
	return nil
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

// knownVote is the leader's latest word on whether this node has a vote.
type knownVote struct {
	mu    sync.Mutex
	asked time.Time
	voter bool
	err   error
}

func (k *knownVote) ask(ask func(actors.Peer) (bool, error), leader actors.Peer) (voter bool, err error) {
	k.mu.Lock()
	defer k.mu.Unlock()
	if time.Since(k.asked) > askLeaderEvery {
		k.voter, k.err = ask(leader)
		k.asked = time.Now()
	}
	return k.voter, k.err
}

func (f *front) askForVote(leader actors.Peer) (voter bool, err error) {
	ctx, cancel := context.WithTimeout(context.Background(), askLeaderTimeout)
	defer cancel()
	stub := wire.NewKmstClient(&http.Client{Transport: f.transport}, f.transport.URL(clientPort.of(leader).String(), ""))
	status, err := stub.Status(ctx, new(wire.StatusRequest))
	if err != nil {
		return false, errors.New("the leader does not answer")
	}
	if !slices.ContainsFunc(status.Nodes, (*wire.NodeStatus).GetLeader) {
		return false, errNoLeader
	}
	return slices.ContainsFunc(status.Nodes, func(s *wire.NodeStatus) bool { return s.Id == f.replica.ID && s.Voter }), nil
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
