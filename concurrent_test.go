package kmst_test

import (
	"errors"
	"fmt"
	"slices"
	"sync"
	"testing"

	"github.com/kinetic-mst/kmst"
)

// Writers grow paths of their own while others race to advance the clock.
func TestConcurrentUse(t *testing.T) {
	const workers, n = 4, 30
	g := open(t, ladder(n), kmst.Options{ClusterSize: 8, Batch: 2})
	var wg sync.WaitGroup
	times := make([][]float64, workers)
	for w := range workers {
		wg.Go(func() {
			for i := range n {
				e := kmst.Edge{U: fmt.Sprint(w, "/", i), V: fmt.Sprint(w, "/", i+1), W: 1}
				records, err := g.Apply(t.Context(), kmst.Add(e), kmst.AskBottleneck(e.U, e.V))
				if err != nil || len(records) != 2 || records[1].(kmst.Bottleneck).Edge != e.Name() {
					t.Errorf("adding %v gave %+v, %v", e, records, err)
				}
			}
		})
		wg.Go(func() {
			for swap, err := range g.Advance(t.Context(), n) {
				if err != nil {
					t.Error(err)
				}
				times[w] = append(times[w], swap.T)
			}
		})
	}
	wg.Wait()

	all := slices.Concat(times...)
	if slices.Sort(all); len(all) != n || len(slices.Compact(slices.Clone(all))) != n {
		t.Errorf("got swaps at %v, want each of %d once", all, n)
	}
	want := kmst.Summary{
		T: n, Vertices: (workers + 1) * (n + 1), Edges: (workers + 2) * n, Components: workers + 1,
		Swaps: n, Weight: n*(n+1)/2 + workers*n,
	}
	if got := summary(t, g); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestUpdateInsideLoop(t *testing.T) {
	edges := ladder(3)
	g := open(t, edges, kmst.Options{Batch: 1})
	var times []float64
	for swap, err := range g.Advance(t.Context(), 5) {
		if err != nil {
			t.Fatal(err)
		}
		if times = append(times, swap.T); swap.T == 1 {
			apply(t, g, kmst.Delete(edges[3].Name())) // it was to enter at 2
		}
	}
	if want := []float64{1, 3}; !slices.Equal(times, want) {
		t.Errorf("got swaps at %v, want %v", times, want)
	}
}

func TestCloseDuringCalls(t *testing.T) {
	g := open(t, triangle, kmst.Options{})
	var started, done sync.WaitGroup
	for range 4 {
		started.Add(1)
		done.Go(func() {
			_, err := g.Forest(t.Context())
			for started.Done(); err == nil; {
				_, err = g.Forest(t.Context())
			}
			if !errors.Is(err, kmst.ErrClosed) {
				t.Errorf("got %v, want ErrClosed", err)
			}
		})
	}
	started.Wait()
	done.Go(func() { g.Close() })
	g.Close()
	done.Wait()
}
