package client

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"sync"
	"time"

	"connectrpc.com/connect"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/questions/frames/job"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// A job may rightly take longer than the client's patience before it is lost. It is still sent round the nodes so many times.
const leastRounds = 3

// Solvers is a [job.Solver] that deals jobs out among all the nodes of a deployment. It calls only the
// client's servers, which pass jobs on to the other nodes. A job changes nothing, so one that is lost is sent again.
type Solvers struct {
	client *Client
	// stop ends the surveys, of which there is one for each server.
	stop    context.CancelFunc
	surveys sync.WaitGroup

	mu     sync.Mutex
	routes routes
	// changed is closed and replaced whenever a waiting job may have a new place to go.
	changed chan struct{}
	// transports gives each node's jobs connections of their own. So a frozen node
	// holds up no others, and a load balancer can spread the work of passing jobs on.
	transports map[*solverNode]*Transport
	// lastSurvey is the latest survey that failed, or the zero value.
	lastSurvey failure
}

// Solvers returns once a server has listed the nodes. The result must be closed.
func (c *Client) Solvers(ctx context.Context) (*Solvers, error) {
	s := &Solvers{
		client: c, routes: routes{entries: make([]entry, len(c.servers))},
		changed: make(chan struct{}), transports: map[*solverNode]*Transport{},
	}
	if err := s.startSurveys(ctx); err != nil {
		return nil, err
	}
	return s, nil
}

// Close frees the connections. No job may be under way.
func (s *Solvers) Close() {
	s.stop()
	s.surveys.Wait()
	for _, transport := range s.transports {
		transport.CloseIdleConnections()
	}
}

// Slots is the number of jobs that keeps every node at work.
func (s *Solvers) Slots() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return max(s.routes.width(), 1)
}

// Solve tries a job at one node after another. When it has tried them all it starts again,
// until the client's patience is used up. It gives up at once if the job is too large for each.
func (s *Solvers) Solve(ctx context.Context, j *job.Job) (*job.Result, error) {
	patience := cmp.Or(s.client.patience, defaultPatience)
	var spent time.Duration
	var r round
	for pause := firstPause; ; pause = min(2*pause, mostPause) {
		began := time.Now()
		result, err := s.tryEach(ctx, j, &r)
		switch triedAll := errors.Is(err, errTriedAll); {
		case triedAll && r.tooSmall == len(r.tried):
			return nil, model.Because(model.ErrLimit, fmt.Sprintf("no node can take the frames from the time %v: %v", j.Frames[0].T, r.last))
		case triedAll:
			r = round{last: r.last}
		case !errors.Is(err, errNoRoute):
			return result, err
		}
		spent += pause + min(time.Since(began), patience/leastRounds)
		if spent >= patience {
			return nil, model.Because(model.ErrUnavailable, fmt.Sprintf("no node has taken a job for %v; %s", patience, s.whyNone(r.last)))
		}
		select {
		case <-time.After(pause):
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
}

// round is one job's way through the nodes. It outlasts a time in which no server answers,
// since a silent node makes the server that relays to it seem lost too.
type round struct {
	tried []*solverNode
	// tooSmall counts those of them for which the job was too large.
	tooSmall int
	last     failure
}

func (r *round) note(way route, err error) {
	r.tried = append(r.tried, way.node)
	r.last = failure{way.address, err}
	if tooLarge(err) {
		r.tooSmall++
	}
}

// failure is why a job was not solved at the node with an address.
type failure struct {
	address string
	err     error
}

func (f failure) String() string {
	return fmt.Sprintf("the last try was at %s: %v", f.address, wire.Decoded(f.err))
}

func tooLarge(err error) bool { return connect.CodeOf(err) == connect.CodeResourceExhausted }

// whyNone explains why a job has found no node. Its last failure is the zero value if it never had one to try.
func (s *Solvers) whyNone(last failure) string {
	s.mu.Lock()
	defer s.mu.Unlock()
	switch {
	case last.err != nil:
		return last.String()
	case !s.routes.anyAnswers() && s.lastSurvey.err != nil:
		return s.lastSurvey.String()
	}
	return "every node is draining, or runs an older release"
}

// tryEach sends a job to one node after another that the round has not tried. If none is left, the error is errNoRoute or errTriedAll.
func (s *Solvers) tryEach(ctx context.Context, j *job.Job, r *round) (*job.Result, error) {
	for {
		way, stub, err := s.await(ctx, r.tried)
		if err != nil {
			return nil, err
		}
		response, err := send(ctx, stub, way.node.id, j)
		crowded := s.finish(way, err)
		switch {
		case ctx.Err() != nil:
			return nil, ctx.Err()
		case err == nil:
			result, err := response.Model(j)
			if err != nil {
				return nil, fmt.Errorf("the answer of the node at %s does not fit its job: %w", way.address, err)
			}
			return result, nil
		case !transient(err) && !tooLarge(err) && !unknownCall(err):
			return nil, fmt.Errorf("the node at %s: %w", way.address, wire.Decoded(err))
		case !crowded:
			r.note(way, err)
		}
	}
}

// await waits for a place at a node that a job has not tried.
func (s *Solvers) await(ctx context.Context, tried []*solverNode) (route, wire.KmstClient, error) {
	for {
		s.mu.Lock()
		way, err := s.routes.take(tried, time.Now())
		if err == nil && s.transports[way.node] == nil {
			s.transports[way.node] = NewTransport(s.client.credential)
		}
		transport, changed := s.transports[way.node], s.changed
		s.mu.Unlock()
		if err == nil {
			return way, s.client.newStub(transport, s.client.servers[way.entry]), nil
		} else if !errors.Is(err, errNoPlace) {
			return route{}, nil, err
		}
		select {
		case <-changed:
		case <-ctx.Done():
			return route{}, nil, ctx.Err()
		}
	}
}

// finish frees a job's place, and learns from its error. It reports whether the node refused
// the job while it had others of this client's, for which the job may wait however long they take.
func (s *Solvers) finish(way route, err error) (crowded bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	defer s.announce()
	s.routes.giveBack(way)
	switch node := way.node; {
	case err == nil:
		node.succeeded()
	case tooLarge(err):
	case connect.IsWireError(err) && connect.CodeOf(err) == connect.CodeUnavailable && node.running > 0:
		node.places = node.running
		return true
	default:
		node.failed(time.Now())
		// A load balancer may lead a new connection to a better server.
		s.transports[node].CloseIdleConnections()
		if !connect.IsWireError(err) {
			s.routes.learn(way.entry, nil)
		}
	}
	return false
}

// announce wakes the jobs that wait for a place. The caller holds mu.
func (s *Solvers) announce() {
	close(s.changed)
	s.changed = make(chan struct{})
}

// send has the node with an id solve a job.
func send(ctx context.Context, stub wire.KmstClient, node string, j *job.Job) (*wire.SolveResponse, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	ctx, info := connect.NewClientContext(ctx)
	info.RequestHeader().Set(wire.NodeHeader, node)
	stream, err := stub.Solve(ctx)
	if err != nil {
		return nil, err
	}
	// The end of the stream means that the call has ended early, and receiving gives the reason.
	if err := wire.SendJob(j, stream.Send); err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	return stream.CloseAndReceive()
}
