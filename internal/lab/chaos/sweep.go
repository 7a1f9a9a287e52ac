package chaos

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strconv"
	"time"

	"github.com/kinetic-mst/kmst/actors"
	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/lab/oracle"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/client"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
	"github.com/kinetic-mst/kmst/messages"
)

const (
	// A sweep of this many edges, from time 0 to sweepEnd, has enough swaps for several eras on each of a few nodes.
	sweptEdges, sweepEnd = 10_000, 1
	// The sweeps that accompany the bursts are this far apart.
	sweepRest = 2 * time.Second
)

// method says who solves a sweep. Its value is the graph's setting of the batch, since a graph that fixes its batch has no eras.
type method uint32

const (
	inEras    method = 0   // The hosts solve it, each era with a coordinator of its own.
	inWindows method = 128 // The graph's own coordinator and clusters solve it.
)

func (m method) String() string {
	if m == inEras {
		return "in eras"
	}
	return "in windows"
}

// course is a graph, and all that a sweep of it must give. The model is too slow to find
// so many swaps, so the events and the summary are those of an engine in this process.
type course struct {
	*bulk
	want outcome
}

// outcome is the events of a sweep, and the graph at its end.
type outcome struct {
	events  []model.Record
	summary model.Summary
	forest  []model.Record
}

func advanceToEnd(quiet bool) *graph.Batch {
	return &graph.Batch{Ops: []model.Op{{Kind: model.OpAdvance, T: sweepEnd}}, Quiet: quiet}
}

func newCourse(ctx context.Context, edges int, seed uint64) (*course, error) {
	b, err := newBulk(edges, seed)
	if err != nil {
		return nil, err
	}
	c, settings := &course{bulk: b}, new(messages.Settings)
	engine := actors.Start(settings)
	defer engine.Stop()
	g, err := graph.Load(ctx, engine, settings, func(sink model.Sink) error { return b.read(sink, func() {}) })
	if err != nil {
		return nil, err
	}
	for advance := advanceToEnd(false); advance.Done == 0; {
		records, err := g.Step(advance)
		if err != nil {
			return nil, err
		}
		c.want.events = append(c.want.events, records...)
	}
	c.want.summary = g.Summary()
	c.want.forest, err = b.forestAt(sweepEnd)
	return c, err
}

// check fails unless an outcome is the course's own.
func (c *course) check(got outcome) error {
	if got.summary != c.want.summary {
		return fmt.Errorf("the sweep ended with %+v, and not %+v", got.summary, c.want.summary)
	}
	if diff := oracle.Diff(got.events, c.want.events); diff != "" {
		return fmt.Errorf("the sweep has the wrong events: %s", diff)
	}
	if diff := oracle.Diff(got.forest, c.want.forest); diff != "" {
		return fmt.Errorf("the sweep ended with the wrong forest: %s", diff)
	}
	return nil
}

// sweep is a stored copy of a course, which one client takes from its start to its end, and then drops.
type sweep struct {
	course *course
	name   string
	// quiet says that the answers have no events, so that those are read as a watcher would read them.
	quiet bool
	via   *client.Client
	graph *client.Graph
}

// newSweep loads the course under a new name, and waits for its engine. Unless it fails, the caller must call finish.
func (r *run) newSweep(ctx context.Context, m method, random *rand.Rand) (*sweep, error) {
	s := &sweep{course: r.course, name: "swept-" + strconv.FormatUint(random.Uint64(), 36), quiet: random.IntN(2) == 0, via: r.connect(random.IntN(r.Nodes))}
	var err error
	s.graph, err = s.course.create(ctx, s.via, s.name, m, func() {})
	if err == nil {
		_, err = s.graph.Summary(ctx)
	}
	if err != nil {
		s.via.Close()
		return nil, fmt.Errorf("the graph %s: %w", s.name, err)
	}
	return s, nil
}

// finish makes the sweep, checks it, and drops the graph. After each answer it tells whether the advance is over.
func (s *sweep) finish(ctx context.Context, answered func(over bool)) error {
	defer s.via.Close()
	got, err := s.advance(ctx, answered)
	if err == nil {
		err = s.course.check(got)
	}
	if err == nil {
		err = s.via.Drop(ctx, s.name)
	}
	if err != nil {
		return fmt.Errorf("the graph %s: %w", s.name, err)
	}
	return nil
}

func (s *sweep) advance(ctx context.Context, answered func(over bool)) (got outcome, err error) {
	for advance := advanceToEnd(s.quiet); advance.Done == 0; {
		records, err := s.graph.Step(ctx, advance)
		if err != nil {
			return got, err
		}
		got.events = append(got.events, records...)
		answered(advance.Done > 0)
	}
	got.summary, err = s.graph.Summary(ctx)
	if err != nil {
		return got, err
	}
	got.forest, err = s.graph.Step(ctx, &graph.Batch{Ops: []model.Op{{Kind: model.OpForest}}})
	if err != nil || !s.quiet {
		return got, err
	}
	err = readEvents(ctx, s.via, s.name, func(_ uint64, r *wire.Record) { got.events = append(got.events, r.Model()) })
	return got, err
}

// sweepOften makes one sweep after another, until the bursts end or a sweep fails. Most are in eras.
func (r *run) sweepOften(ctx, bursts context.Context) {
	random := rand.New(rand.NewPCG(r.Seed, 1<<35))
	methods := []method{inEras, inEras, inWindows}
	for turn := 0; sleep(bursts, sweepRest); turn++ {
		s, err := r.newSweep(ctx, methods[turn%len(methods)], random)
		if err == nil {
			err = s.finish(ctx, func(bool) {})
		}
		if err != nil {
			r.violate(err)
			return
		}
		r.sweeps.Add(1)
	}
}
