package statuspage

import (
	"cmp"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/kinetic-mst/kmst/internal/web/page"
)

const (
	// SampleEvery is how often a leader should call Count and Weigh.
	SampleEvery = time.Second
	window      = 5 * time.Minute
	// An overview has the suspended graphs, and then those that changed last.
	mostGraphs = 48
)

// Counts only rise.
type Counts struct {
	Operations, Commits, Moves uint64
	// Swaps has every graph, by id.
	Swaps map[string]uint64
}

// Recent is the last minutes of a leader's work. Its zero value is empty, and it is safe for concurrent use.
type Recent struct {
	mu          sync.Mutex
	first, last dated[Counts]
	rates       []dated[Rate]
	graphs      map[string]weights // by id
}

type dated[T any] struct {
	at    time.Time
	value T
}

type weights struct {
	version uint64
	samples []dated[float64]
}

// trimmed keeps the window, and the sample that held at its start.
func trimmed[T any](samples []dated[T], now time.Time) []dated[T] {
	for len(samples) > 1 && now.Sub(samples[1].at) >= window {
		samples = samples[1:]
	}
	return samples
}

// Count takes a sample, and forgets the graphs that are gone.
func (r *Recent) Count(now time.Time, c Counts) {
	r.mu.Lock()
	defer r.mu.Unlock()
	before := r.last
	r.last = dated[Counts]{now, c}
	if before.at.IsZero() {
		r.first = r.last
		return
	}
	b := before.value
	rate := Rate{Seconds: now.Sub(before.at).Seconds(), Operations: c.Operations - b.Operations, Commits: c.Commits - b.Commits, Moves: c.Moves - b.Moves}
	for id, swaps := range c.Swaps {
		rate.Swaps += swaps - min(b.Swaps[id], swaps) // The count falls when an id is used again.
	}
	r.rates = trimmed(append(r.rates, dated[Rate]{now, rate}), now)
	maps.DeleteFunc(r.graphs, func(id string, _ weights) bool {
		_, exists := c.Swaps[id]
		return !exists
	})
}

// Weighed reports whether the last weight of a graph is that of a version.
func (r *Recent) Weighed(id string, version uint64) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	w, known := r.graphs[id]
	return known && w.version == version
}

// Weigh takes a sample of a graph.
func (r *Recent) Weigh(now time.Time, id string, version uint64, weight float64) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.graphs == nil {
		r.graphs = map[string]weights{}
	}
	r.graphs[id] = weights{version, trimmed(append(r.graphs[id].samples, dated[float64]{now, weight}), now)}
}

// Overview has all but the members. It takes over the graphs, and adds their weights.
func (r *Recent) Overview(now time.Time, graphs []Graph) Overview {
	r.mu.Lock()
	defer r.mu.Unlock()
	ago := func(at time.Time) float64 { return float64(now.Sub(at).Milliseconds()) / 1000 }
	o := Overview{Window: window.Seconds(), Led: ago(r.first.at), Moves: r.last.value.Moves - r.first.value.Moves, GraphCount: len(graphs)}
	for _, rate := range r.rates {
		rate.value.Ago = ago(rate.at)
		o.Rates = append(o.Rates, rate.value)
	}
	slices.SortStableFunc(graphs, func(a, b Graph) int {
		return cmp.Or(cmp.Compare(urgency(b), urgency(a)), r.changed(b.ID).Compare(r.changed(a.ID)))
	})
	o.Graphs = graphs[:min(len(graphs), mostGraphs)]
	slices.SortFunc(o.Graphs, func(a, b Graph) int { return cmp.Compare(a.Name, b.Name) })
	for i := range o.Graphs {
		g := &o.Graphs[i]
		for _, sample := range trimmed(r.graphs[g.ID].samples, now) {
			g.Weights = append(g.Weights, Weight{ago(sample.at), page.Number(sample.value)})
		}
	}
	return o
}

// urgency puts a suspended graph first, since it waits for an operator and so never changes.
func urgency(g Graph) int {
	if g.Suspended != "" {
		return 1
	}
	return 0
}

func (r *Recent) changed(id string) (at time.Time) {
	if samples := r.graphs[id].samples; len(samples) > 0 {
		at = samples[len(samples)-1].at
	}
	return at
}
