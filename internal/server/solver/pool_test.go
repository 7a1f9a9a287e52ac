package solver

import (
	"context"
	"errors"
	"io"
	"math/rand/v2"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"connectrpc.com/connect"
	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/questions/frames/job"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// randomJob has three frames of small whole values, so that there are ties. A subject leaves after the second.
func randomJob(seed uint64, s job.Settings, subjects int) *job.Job {
	random, j := rand.New(rand.NewPCG(seed, 0)), &job.Job{Settings: s, Final: true, Frames: make([]job.Frame, 3)}
	first := &j.Frames[0]
	for i := range subjects {
		first.Subjects = append(first.Subjects, int32(2*i))
		if !s.Track {
			first.Ends = append(first.Ends, random.Int32N(int32(subjects/3)), random.Int32N(int32(subjects/3)))
		}
	}
	for k := range j.Frames {
		f := &j.Frames[k]
		f.T, f.Same = float64(k), k > 0
		for range subjects * s.Width() {
			f.Values = append(f.Values, float64(random.IntN(subjects)))
		}
	}
	j.Frames[1].Leaving = []int32{1}
	return j
}

// partList is a stream of parts that ends with an error, or with nil.
type partList struct {
	parts []*wire.SolveRequest
	read  int
	err   error
}

func partsOf(j *job.Job) *partList {
	list := new(partList)
	list.err = wire.SendJob(j, func(part *wire.SolveRequest) error {
		list.parts = append(list.parts, proto.CloneOf(part))
		return nil
	})
	return list
}

func (l *partList) Receive() bool {
	l.read++
	return l.read <= len(l.parts)
}

func (l *partList) Msg() *wire.SolveRequest { return l.parts[l.read-1] }
func (l *partList) Err() error              { return l.err }

// poolWithHeap has two actors, and takes the live heap to be what the test stores.
func poolWithHeap(t *testing.T, budget int64) (*Pool, *atomic.Int64) {
	p, heap := NewPool(2, budget), new(atomic.Int64)
	t.Cleanup(p.Close)
	p.memory.live, p.memory.collect = heap.Load, func() {}
	return p, heap
}

func TestPoolAnswersAsAWorkerDoes(t *testing.T) {
	p, _ := poolWithHeap(t, 0)
	ctx, answered := context.WithCancel(t.Context())
	const jobs = 8
	var all sync.WaitGroup
	for seed := range uint64(jobs) {
		all.Go(func() {
			j := randomJob(seed, job.Settings{Track: seed%2 == 0, Grouped: true, Threshold: 9}, 30)
			want, err := new(job.Worker).Solve(ctx, j)
			if err != nil || want.Swaps == 0 {
				t.Errorf("seed %d: the worker gives %+v and %v", seed, want, err)
				return
			}
			if got, err := p.Serve(ctx, partsOf(j)); err != nil || !proto.Equal(got, wire.FromResult(want)) {
				t.Errorf("seed %d: the pool gives another result, or the error %v", seed, err)
			}
		})
	}
	all.Wait()
	if p.Solved.Load() != jobs || p.Reserved() == 0 {
		t.Errorf("it counts %d jobs, and keeps %d bytes while their answers are sent", p.Solved.Load(), p.Reserved())
	}
	answered()
	for deadline := time.Now().Add(time.Minute); p.Reserved() != 0; time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("%d bytes are still set aside", p.Reserved())
		}
	}
}

func TestFailedJobsKeepNoMemory(t *testing.T) {
	const budget = 1 << 20
	small, broken := randomJob(1, job.Settings{}, 30), partsOf(randomJob(1, job.Settings{}, 30))
	broken.err = io.ErrUnexpectedEOF
	endless := &partList{parts: make([]*wire.SolveRequest, budget>>10)}
	for i := range endless.parts {
		endless.parts[i] = new(wire.SolveRequest)
	}
	for name, c := range map[string]struct {
		parts *partList
		heap  int64
		want  error
	}{
		"too large to read":   {partsOf(randomJob(1, job.Settings{}, 30_000)), 0, model.ErrLimit},
		"too large to solve":  {partsOf(randomJob(1, job.Settings{}, 3000)), 0, model.ErrLimit},
		"endless empty parts": {endless, 0, model.ErrLimit},
		"beside large graphs": {partsOf(small), budget - 100, model.ErrUnavailable},
		"broken off":          {broken, 0, io.ErrUnexpectedEOF},
		"no frames":           {partsOf(new(job.Job)), 0, model.ErrInvalid},
	} {
		p, heap := poolWithHeap(t, budget)
		heap.Store(c.heap)
		if _, err := p.Serve(t.Context(), c.parts); !errors.Is(err, c.want) || p.Reserved() != 0 || p.Solved.Load() != 0 {
			t.Errorf("%s: got %v, with %d bytes set aside", name, err, p.Reserved())
		}
	}
}

func TestJobsShareTheBudget(t *testing.T) {
	p, heap := poolWithHeap(t, 100)
	p.memory.collect = func() { heap.Store(10) }
	heap.Store(95) // as an earlier job has left it
	first, second := &reservation{memory: p.memory}, &reservation{memory: p.memory}
	if err := first.grow(60); err != nil {
		t.Fatalf("garbage keeps a job out: %v", err)
	}
	if err := second.grow(31); !errors.Is(err, model.ErrUnavailable) {
		t.Errorf("beside the first job and the graphs, the second gets %v", err)
	}
	first.release()
	if err := second.grow(90); err != nil {
		t.Errorf("after the first job, the second gets %v", err)
	}
}

func TestJobThatOutgrowsTheBudgetIsGivenUp(t *testing.T) {
	p, heap := poolWithHeap(t, 100)
	ctx, cancel := context.WithCancelCause(t.Context())
	go p.memory.guard(ctx, cancel)
	heap.Store(101)
	<-ctx.Done()
	if err := context.Cause(ctx); !errors.Is(err, model.ErrUnavailable) {
		t.Errorf("got %v", err)
	}
}

func TestActorsOutlastCancelledAndFaultyJobs(t *testing.T) {
	p, _ := poolWithHeap(t, 0)
	gone, cancel := context.WithCancel(t.Context())
	cancel()
	for range 2 * p.Size() {
		if _, err := p.Serve(gone, partsOf(randomJob(1, job.Settings{}, 30))); !errors.Is(err, context.Canceled) {
			t.Errorf("a job whose client has gone gives %v", err)
		}
		// Serve would refuse a job without frames.
		if _, err := p.solve(t.Context(), new(job.Job)); connect.CodeOf(err) != connect.CodeInternal {
			t.Errorf("a job that makes the worker panic gives %v", err)
		}
	}
	if _, err := p.Serve(t.Context(), partsOf(randomJob(1, job.Settings{}, 30))); err != nil {
		t.Error(err)
	}
}

// FuzzServe checks that any request is either refused as the client's fault, or answered with a result that a client accepts.
func FuzzServe(f *testing.F) {
	for seed, s := range []job.Settings{
		{}, {Maximum: true, ClusterSize: 2, Batch: 1, Grouped: true, Threshold: 3}, {Quiet: true},
		{Track: true}, {Track: true, Globe: true, Grouped: true, Threshold: 3},
	} {
		encoded, err := proto.Marshal(partsOf(randomJob(uint64(seed), s, 6)).parts[0])
		if err != nil {
			f.Fatal(err)
		}
		f.Add(encoded)
	}
	p := NewPool(1, 0)
	f.Cleanup(p.Close)
	f.Fuzz(func(t *testing.T, encoded []byte) {
		request := new(wire.SolveRequest)
		if proto.Unmarshal(encoded, request) != nil {
			return
		}
		response, err := p.Serve(t.Context(), &partList{parts: []*wire.SolveRequest{request}})
		if errors.Is(err, model.ErrInvalid) || connect.CodeOf(err) == connect.CodeUnimplemented {
			return
		}
		var gathered wire.JobParts
		err = errors.Join(err, gathered.Add(request))
		j, refusal := gathered.Job()
		if err != nil || refusal != nil {
			t.Fatalf("%v gives %v and %v", request, err, refusal)
		}
		if _, err := response.Model(j); err != nil {
			t.Errorf("the result of %v: %v", request, err)
		}
	})
}
