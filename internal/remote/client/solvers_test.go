package client

import (
	"context"
	"errors"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"connectrpc.com/connect"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/questions/frames/job"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// mockSolver is the server of the node a. It lists some nodes, and plays each of them.
type mockSolver struct {
	wire.UnimplementedKmstHandler
	list atomic.Pointer[wire.SolversResponse]
	// work is given the id of the node that a job names. If it succeeds, the job is answered.
	work func(ctx context.Context, node string) error
	jobs atomic.Int32
}

func newMockSolver(nodes string, work func(ctx context.Context, node string) error) *mockSolver {
	m := &mockSolver{work: work}
	m.list.Store(listOf("a", nodes))
	return m
}

func succeed(context.Context, string) error { return nil }

func failWith(code connect.Code, text string) func(context.Context, string) error {
	return func(context.Context, string) error { return connect.NewError(code, errors.New(text)) }
}

func (m *mockSolver) Solvers(context.Context, *wire.SolversRequest) (*wire.SolversResponse, error) {
	return m.list.Load(), nil
}

// Solve answers with the number of values that it received, as the count of swaps.
func (m *mockSolver) Solve(ctx context.Context, parts *connect.ClientStream[wire.SolveRequest]) (*wire.SolveResponse, error) {
	m.jobs.Add(1)
	if err := m.work(ctx, parts.RequestHeader().Get(wire.NodeHeader)); err != nil {
		return nil, err
	}
	result := &job.Result{Events: make([]job.Event, 1), Figures: make([]job.Figures, 1)}
	for parts.Receive() {
		result.Swaps += len(parts.Msg().Values)
	}
	return wire.FromResult(result), parts.Err()
}

func solversOf(t *testing.T, patience time.Duration, servers ...wire.KmstHandler) *Solvers {
	t.Helper()
	s, err := clientOf(t, patience, servers...).Solvers(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Close)
	return s
}

// A large job has too many values to be on its way all at once, so an early refusal meets it half sent.
const smallJob, largeJob = 10, 200_000

func solveOne(ctx context.Context, s *Solvers, values int) error {
	result, err := s.Solve(ctx, &job.Job{Final: true, Frames: []job.Frame{{Values: make([]float64, values)}}})
	if err == nil && result.Swaps != values {
		return errors.New("the node did not get the whole job")
	}
	return err
}

func solveAtOnce(t *testing.T, s *Solvers, jobs, values int) {
	var all sync.WaitGroup
	for range jobs {
		all.Go(func() {
			if err := solveOne(t.Context(), s, values); err != nil {
				t.Error(err)
			}
		})
	}
	all.Wait()
}

func TestOneServerKeepsEveryNodeAtWork(t *testing.T) {
	t.Parallel()
	var arrived sync.WaitGroup
	var nodes calls[string]
	s := solversOf(t, 0, newMockSolver("abc", func(_ context.Context, node string) error {
		nodes.note(&node)
		arrived.Done()
		arrived.Wait()
		return nil
	}))
	arrived.Add(s.Slots())
	solveAtOnce(t, s, s.Slots(), smallJob)
	count := map[string]int{}
	for _, node := range nodes.all() {
		count[*node]++
	}
	if count["a"] != 2 || count["b"] != 2 || count["c"] != 2 {
		t.Errorf("the nodes had %v jobs", count)
	}
}

func TestLostJobIsSolvedElsewhere(t *testing.T) {
	t.Parallel()
	for name, fault := range map[string]func(context.Context, string) error{
		"dies":         func(context.Context, string) error { loseAnswer(); return nil },
		"is silent":    func(ctx context.Context, _ string) error { <-ctx.Done(); return ctx.Err() },
		"drains":       failWith(connect.CodeUnavailable, "draining"),
		"is older":     failWith(connect.CodeUnimplemented, "unknown"),
		"is too small": failWith(connect.CodeResourceExhausted, "too large"),
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			faulty := newMockSolver("ab", func(ctx context.Context, node string) error {
				if node == "a" {
					return fault(ctx, node)
				}
				return nil
			})
			patience := time.Minute
			if name == "is silent" {
				patience = 4 * leastSilence // A third of it passes before the node is given up.
			}
			solveAtOnce(t, solversOf(t, patience, faulty), 5, largeJob)
			if jobs := faulty.jobs.Load(); jobs <= 5 {
				t.Errorf("%d jobs were sent, so none met the fault", jobs)
			}
		})
	}
}

// The loss of a job makes its server seem lost until the next survey, by which time the node is no longer shunned.
func TestJobRemembersItsNodesWhileNoServerAnswers(t *testing.T) {
	t.Parallel()
	server := newMockSolver("ab", succeed)
	s, r := solversOf(t, time.Minute, server), new(round)
	s.Close() // No survey may undo what the test does to the routes.
	r.note(route{node: s.routes.nodes[0]}, silence(leastSilence))
	s.routes.learn(0, nil)
	j := &job.Job{Final: true, Frames: make([]job.Frame, 1)}
	if _, err := s.tryEach(t.Context(), j, r); !errors.Is(err, errNoRoute) {
		t.Fatalf("with no server, the error is %v", err)
	}
	s.routes.learn(0, listOf("a", "ab"))
	if _, err := s.tryEach(t.Context(), j, r); err != nil || s.routes.nodes[1].sent != 1 {
		t.Errorf("the other node has had %d jobs, and the error is %v", s.routes.nodes[1].sent, err)
	}
}

func TestOlderServerIsPassedOver(t *testing.T) {
	t.Parallel()
	solveAtOnce(t, solversOf(t, 0, wire.UnimplementedKmstHandler{}, newMockSolver("a", succeed)), 3, smallJob)
	_, err := clientOf(t, wire.AnswerLife/2, wire.UnimplementedKmstHandler{}).Solvers(t.Context())
	if !errors.Is(err, model.ErrUnavailable) || !strings.Contains(err.Error(), "older release") {
		t.Errorf("with no other server, the error is %v", err)
	}
}

func TestJobThatNoNodeSolvesSaysWhy(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		server *mockSolver
		cause  error
		text   string
		jobs   int32 // or 0 for any number
	}{
		{newMockSolver("ab", failWith(connect.CodeInvalidArgument, "not finite")), model.ErrInvalid, "a:1: not finite", 1},
		{newMockSolver("ab", failWith(connect.CodeResourceExhausted, "needs 9 MiB")), model.ErrLimit, "b:1: needs 9 MiB", 2},
		{newMockSolver("a", failWith(connect.CodeUnavailable, "busy")), model.ErrUnavailable, "a:1: busy", 0},
		{newMockSolver("", succeed), model.ErrUnavailable, "every node is draining", 0},
	} {
		err := solveOne(t.Context(), solversOf(t, 100*time.Millisecond, c.server), smallJob)
		if jobs := c.server.jobs.Load(); !errors.Is(err, c.cause) || !strings.Contains(err.Error(), c.text) || c.jobs != 0 && jobs != c.jobs {
			t.Errorf("got %v after %d tries, want %q", err, jobs, c.text)
		}
	}
}

// A node may have the memory for just one job, which may take longer than the client's patience.
func TestJobWaitsForTheClientsOtherJobs(t *testing.T) {
	t.Parallel()
	const patience = 50 * time.Millisecond
	var memory sync.Mutex
	server := newMockSolver("a", func(ctx context.Context, node string) error {
		if !memory.TryLock() {
			return failWith(connect.CodeUnavailable, "busy")(ctx, node)
		}
		defer memory.Unlock()
		time.Sleep(8 * patience)
		return nil
	})
	solveAtOnce(t, solversOf(t, patience, server), 2, smallJob)
}

func TestNodeThatJoinsGetsJobs(t *testing.T) {
	t.Parallel()
	server := newMockSolver("", succeed)
	s := solversOf(t, time.Minute, server)
	server.list.Store(listOf("a", "b"))
	solveAtOnce(t, s, 1, smallJob)
}

func TestCancelledJobEndsAtTheNode(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithCancel(t.Context())
	ended := make(chan struct{})
	s := solversOf(t, wire.AnswerLife/2, newMockSolver("a", func(call context.Context, _ string) error {
		cancel()
		<-call.Done()
		close(ended)
		return call.Err()
	}))
	if err := solveOne(ctx, s, largeJob); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	<-ended
}
