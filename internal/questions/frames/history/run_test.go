package history

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"strconv"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/questions/frames"
	"github.com/kinetic-mst/kmst/internal/questions/frames/job"
)

// randomSeries has links among a quarter as many vertices, with a new random cost at each frame.
func randomSeries(t testing.TB, links, frameCount int) *frames.Timeline {
	random, b := rand.New(rand.NewPCG(1, 2)), frames.NewBuilder(1)
	for i := range links {
		name := model.Name{U: strconv.Itoa(random.IntN(links / 4)), V: strconv.Itoa(random.IntN(links / 4)), Key: strconv.Itoa(i)}
		for k := range frameCount {
			must(t, b.AddCost(name, float64(k), random.Float64()))
		}
	}
	timeline, err := frames.NewTimeline(b.Table(frames.Description{}), frames.Sampling{})
	must(t, err)
	return timeline
}

// solverFunc has four slots.
type solverFunc func(ctx context.Context, j *job.Job) (*job.Result, error)

func (solverFunc) Slots() int { return 4 }

func (f solverFunc) Solve(ctx context.Context, j *job.Job) (*job.Result, error) { return f(ctx, j) }

func TestResultsAreToldInOrder(t *testing.T) {
	timeline, local := randomSeries(t, 20, 32), job.Local()
	// The first job waits until all seven others have been solved.
	var others sync.WaitGroup
	others.Add(7)
	var running atomic.Int32
	straggling := solverFunc(func(ctx context.Context, j *job.Job) (*job.Result, error) {
		if running.Add(1) > 4 {
			t.Error("the solver has more jobs than slots")
		}
		defer running.Add(-1)
		if j.Frames[0].T == 0 {
			others.Wait()
		} else {
			defer others.Done()
		}
		return local.Solve(ctx, j)
	})
	if got, want := collect(t, timeline, straggling, Options{}), collect(t, timeline, local, Options{}); !reflect.DeepEqual(got, want) {
		t.Error("the order in which jobs end changes the records")
	}
}

func TestAnErrorEndsTheRunAndItsJobs(t *testing.T) {
	timeline, fault := randomSeries(t, 20, 32), errors.New("a fault")
	for _, ofSolver := range []bool{true, false} {
		var running atomic.Int32
		solver := solverFunc(func(ctx context.Context, j *job.Job) (*job.Result, error) {
			running.Add(1)
			defer running.Add(-1)
			switch {
			case j.Frames[0].T > 0:
				<-ctx.Done()
				return nil, ctx.Err()
			case ofSolver:
				return nil, fault
			}
			return new(job.Worker).Solve(ctx, j)
		})
		err := Run(t.Context(), timeline, solver, Options{}, func(*Record) error { return fault })
		if !errors.Is(err, fault) || running.Load() != 0 {
			t.Errorf("the run ended with %v, and left %d jobs", err, running.Load())
		}
	}
}

func TestACancelledRunHasNoEnd(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	err := Run(ctx, randomSeries(t, 20, 32), job.Local(), Options{}, func(r *Record) error {
		cancel()
		if r.Kind == End {
			t.Error("the run went on to its end")
		}
		return nil
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("the run ended with %v", err)
	}
}

func TestALargeSeriesReplays(t *testing.T) {
	checkReplay(t, randomSeries(t, 2000, 4), false)
}

func BenchmarkSeries(b *testing.B) {
	for _, size := range []struct{ links, frames int }{{20, 20_000}, {50_000, 9}} {
		b.Run(strconv.Itoa(size.links), func(b *testing.B) { benchmarkRun(b, randomSeries(b, size.links, size.frames)) })
	}
}

// BenchmarkTrack has 10,000 points that each move about a twentieth of their spacing a frame.
func BenchmarkTrack(b *testing.B) {
	random, table := rand.New(rand.NewPCG(1, 2)), frames.NewBuilder(2)
	for i := range 10_000 {
		x, y, dx, dy := 100*random.Float64(), 100*random.Float64(), 0.04*random.NormFloat64(), 0.04*random.NormFloat64()
		for k := range 100 {
			t := float64(k)
			must(b, table.AddPosition(strconv.Itoa(i), t, exact.Point{x + dx*t, y + dy*t}))
		}
	}
	timeline, err := frames.NewTimeline(table.Table(frames.Description{}), frames.Sampling{})
	must(b, err)
	benchmarkRun(b, timeline)
}

func benchmarkRun(b *testing.B, timeline *frames.Timeline) {
	b.ReportAllocs()
	for b.Loop() {
		must(b, Run(b.Context(), timeline, job.Local(), Options{Quiet: true}, func(*Record) error { return nil }))
	}
}
