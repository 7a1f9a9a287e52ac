package solver

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"runtime/metrics"
	"sync"
	"time"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/questions/frames/job"
)

const (
	// All the pieces of a series are solved at once, and take about so many bytes for each link of each.
	bytesPerLink = 400
	// A track's pieces are solved in turn. The largest takes so many bytes for each object, and each leaves some behind.
	bytesPerObject, keptPerObject = 900, 50
	// Unless a job is quiet, its result takes about so many for each link or object of each piece.
	resultBytes = 100

	// A refusal is preceded by a collection, but at most once in so long.
	collectEvery = time.Second
	// The heap is looked at this often while a job is solved.
	guardEvery = 100 * time.Millisecond
)

// workingBytes estimates what a job needs beside its own data.
func workingBytes(j *job.Job) int64 {
	var most, all int64
	// The last frame only ends a piece, unless there is no other.
	for _, f := range j.Frames[:max(len(j.Frames)-1, 1)] {
		subjects := int64(len(f.Values) / j.Width())
		most = max(most, subjects)
		all += subjects
	}
	bytes := all * bytesPerLink
	if j.Track {
		bytes = most*bytesPerObject + all*keptPerObject
	}
	if !j.Quiet {
		bytes += all * resultBytes
	}
	return bytes
}

// memory keeps the jobs within what the node's graphs leave of its budget.
//
// A job is admitted if the live heap and all the reservations fit in the budget together. That counts
// twice whatever the jobs have allocated already, and so errs on the side of the graphs.
type memory struct {
	budget int64
	// live returns the size of the heap after the last collection, and collect makes one.
	live    func() int64
	collect func()

	mu        sync.Mutex
	reserved  int64
	collected time.Time
}

func newMemory(budget int64) *memory {
	if budget == 0 {
		budget = math.MaxInt64
	}
	return &memory{budget: budget, live: liveHeap, collect: runtime.GC}
}

func liveHeap() int64 {
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}

func (m *memory) total() int64 {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.reserved
}

// guard cancels a job if the heap outgrows the budget, until the context ends. Nobody can tell
// beforehand how many swaps a job has, and to lose the job costs less than to lose the node.
func (m *memory) guard(ctx context.Context, cancel context.CancelCauseFunc) {
	for tick := time.Tick(guardEvery); m.live() <= m.budget; {
		select {
		case <-tick:
		case <-ctx.Done():
			return
		}
	}
	cancel(model.Because(model.ErrUnavailable, fmt.Sprintf("the node gave up the job when it had used all its --memory of %d MiB", m.budget>>20)))
}

// reservation is the memory that is set aside for one job.
type reservation struct {
	memory *memory
	bytes  int64
}

// grow sets more aside. It fails with model.ErrLimit if the job could never fit, and with model.ErrUnavailable if it does not fit now.
func (r *reservation) grow(bytes int64) error {
	m := r.memory
	m.mu.Lock()
	defer m.mu.Unlock()
	need := r.bytes + bytes
	if need > m.budget {
		return fmt.Errorf("%w: the job needs over %d MiB, and the node's --memory is %d MiB", model.ErrLimit, need>>20, m.budget>>20)
	}
	fits := func() bool { return m.live()+m.reserved+bytes <= m.budget }
	// The last collection may have counted jobs that have ended since, and an idle node makes no other for minutes.
	if alone := m.reserved == r.bytes; alone && !fits() && time.Since(m.collected) > collectEvery {
		m.collect()
		m.collected = time.Now()
	}
	if !fits() {
		return model.Because(model.ErrUnavailable, fmt.Sprintf(
			"busy: the job needs over %d MiB, and other work leaves less than that of the node's --memory of %d MiB", need>>20, m.budget>>20))
	}
	m.reserved += bytes
	r.bytes = need
	return nil
}

func (r *reservation) release() {
	r.memory.mu.Lock()
	defer r.memory.mu.Unlock()
	r.memory.reserved -= r.bytes
	r.bytes = 0
}
