package node

import (
	"context"
	"net/http"

	"connectrpc.com/connect"

	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// callForJobs serves Solvers and Solve, which need no leader. It passes on a job that names another node.
func (f *front) callForJobs(w http.ResponseWriter, r *http.Request) error {
	if err := f.takePlace(f.jobs); err != nil {
		return err
	}
	defer func() { <-f.jobs }()
	id := r.Header.Get(wire.NodeHeader)
	if id == "" || id == f.replica.ID {
		serveWithPulses(f.api, w, r, func() bool { return true })
		return nil
	}
	for _, p := range f.members() {
		if p.Id == id && p.Processors > 0 {
			f.metrics.relayed.Inc()
			f.forward(w, r, "node", clientPort.of(p))
			return nil
		}
	}
	return unavailable("%s knows of no live node that has this id and takes jobs", f.addresses.public)
}

func (s service) Solvers(ctx context.Context, _ *wire.SolversRequest) (*wire.SolversResponse, error) {
	response := new(wire.SolversResponse)
	// A node that does not know the call passes it on to the leader, as it does any other.
	if call, _ := connect.CallInfoForHandlerContext(ctx); call.RequestHeader().Get(forwardedHeader) == "" {
		response.Self = s.replica.ID
	}
	for _, p := range s.members() {
		if p.Processors > 0 && !p.Draining {
			response.Nodes = append(response.Nodes, &wire.Solver{Id: p.Id, Address: p.Address, Processors: p.Processors})
		}
	}
	return response, nil
}

func (s service) Solve(ctx context.Context, parts *connect.ClientStream[wire.SolveRequest]) (*wire.SolveResponse, error) {
	if s.draining() {
		return nil, unavailable("the node is draining")
	}
	return s.solvers.Serve(ctx, parts)
}
