package engines_test

import (
	"cmp"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/engines"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/messages"
)

const now = 0.5

type edge struct {
	u, v int32
	exact.Line
}

func byAge(a, b edge) int { return cmp.Compare(a.ID, b.ID) }

func unpacked(list *messages.Edges) (edges []edge) {
	for i := range columns.Len(list) {
		edges = append(edges, edge{list.U[i], list.V[i], columns.Line(list, i)})
	}
	return edges
}

// trial is an engine beside a plain list of its edges, from which the test recomputes every answer.
type trial struct {
	*testing.T
	engine   *engines.Engine
	seed     uint64
	random   *rand.Rand
	vertices int32
	edges    []edge // in order of age
	lastAge  uint64
}

// eachTrial loads a seeded graph into every engine. The pipeline's filters take from one to three roots.
func eachTrial(t *testing.T, seeds uint64, size func(*rand.Rand) (vertices int32, edges int), test func(*trial)) {
	for _, name := range []string{"kruskal", "filter-kruskal", "pipeline", "sqrt"} {
		t.Run(name, func(t *testing.T) {
			for seed := range seeds {
				engine, found := engines.Start(name, now, func(vertices int) int { return 1 + int(seed%3) + vertices/50 })
				if !found {
					t.Fatal("there is no such engine")
				}
				r := &trial{T: t, engine: engine, seed: seed, random: rand.New(rand.NewPCG(seed, 0))}
				r.load(size(r.random))
				test(r)
				engine.Stop()
			}
		})
	}
}

func small(random *rand.Rand) (vertices int32, edges int) {
	vertices = 2 + random.Int32N(40)
	return vertices, random.IntN(3 * int(vertices))
}

func (r *trial) ask(request *messages.Request) *messages.Response {
	response, err := r.engine.Ask(request)
	if err != nil {
		r.Fatalf("seed %d: %v", r.seed, err)
	}
	return response
}

func (r *trial) want(what string, got, want []edge) {
	r.Helper()
	if !slices.Equal(got, want) {
		r.Fatalf("seed %d: %s:\n got %v\nwant %v", r.seed, what, got, want)
	}
}

func (r *trial) drawPair() (u, v int32) {
	u = r.random.Int32N(r.vertices)
	return u, (u + 1 + r.random.Int32N(r.vertices-1)) % r.vertices
}

// drawLine draws from few values, so that most weights tie.
func (r *trial) drawLine(age uint64) exact.Line {
	return exact.Line{W: float64(r.random.IntN(9)-4) / 2, Slope: float64(r.random.IntN(3) - 1), ID: age}
}

func (r *trial) addEdge() edge {
	r.lastAge++
	u, v := r.drawPair()
	e := edge{u, v, r.drawLine(r.lastAge)}
	r.edges = append(r.edges, e)
	return e
}

// kruskal returns the forest in order of weight.
func (r *trial) kruskal() (forest []edge) {
	sorted := slices.SortedFunc(slices.Values(r.edges), func(a, b edge) int {
		return cmp.Or(cmp.Compare(a.At(now), b.At(now)), cmp.Compare(a.Slope, b.Slope), byAge(a, b)) // halves do not round
	})
	joined := flat.Sets(flat.Identity(nil, int(r.vertices)))
	for _, e := range sorted {
		if joined.Join(e.u, e.v) {
			forest = append(forest, e)
		}
	}
	return forest
}

func (r *trial) forest() []edge { return slices.SortedFunc(slices.Values(r.kruskal()), byAge) }

// bottleneck lists the edge with which Kruskal's algorithm joins u to v, if it does.
func (r *trial) bottleneck(u, v int32) []edge {
	joined := flat.Sets(flat.Identity(nil, int(r.vertices)))
	for _, e := range r.kruskal() {
		joined.Join(e.u, e.v)
		if joined.Find(u) == joined.Find(v) {
			return []edge{e}
		}
	}
	return nil
}

// load sends the edges in chunks, twice, as a graph does. The second pass returns the forest.
func (r *trial) load(vertices int32, edges int) {
	r.vertices = vertices
	var chunks []*messages.Edges
	for i := range edges {
		if i%16 == 0 {
			chunks = append(chunks, new(messages.Edges))
		}
		e := r.addEdge()
		columns.Add(chunks[len(chunks)-1], e.u, e.v, e.Line)
	}
	for _, chunk := range chunks {
		r.ask(&messages.Request{Kind: &messages.Request_Span{Span: chunk}})
	}
	r.ask(&messages.Request{Kind: new(messages.Request_Plant)})
	var linked []edge
	for _, chunk := range chunks {
		linked = append(linked, unpacked(r.ask(&messages.Request{Kind: &messages.Request_Fill{Fill: chunk}}).Edges)...)
	}
	r.want("the loaded forest", linked, r.forest())
}

// step is an update or a query, with what the test expects after it.
type step struct {
	actions []messages.Action
	edges   []edge
	answer  []edge // to a query
	forest  []edge
}

func (s *step) add(action messages.Action, e edge) {
	s.actions = append(s.actions, action)
	s.edges = append(s.edges, e)
}

func (s *step) isQuery() bool { return s.actions[0] == messages.Action_ACTION_BOTTLENECK }

// drawStep inserts, deletes or reweighs an edge, or asks for a bottleneck.
func (r *trial) drawStep() (s step) {
	switch kind := r.random.IntN(7); {
	case kind == 0:
		u, v := r.drawPair()
		s.add(messages.Action_ACTION_BOTTLENECK, edge{u: u, v: v})
		s.answer = r.bottleneck(u, v)
	case kind <= 2 || len(r.edges) == 0:
		s.add(messages.Action_ACTION_INSERT, r.addEdge())
	case kind <= 4:
		i := r.random.IntN(len(r.edges))
		s.add(messages.Action_ACTION_REMOVE, r.edges[i])
		r.edges = slices.Delete(r.edges, i, i+1)
	default:
		e := &r.edges[r.random.IntN(len(r.edges))]
		s.add(messages.Action_ACTION_REMOVE, *e)
		e.Line = r.drawLine(e.ID)
		s.add(messages.Action_ACTION_INSERT, *e)
	}
	s.forest = r.forest()
	return s
}

func newWindow(steps []step, quiet bool) *messages.Window {
	w := &messages.Window{Edges: new(messages.Edges), Until: now, Quiet: quiet}
	for i, s := range steps {
		w.Times = append(w.Times, now)
		w.Action = append(w.Action, s.actions...)
		for _, e := range s.edges {
			columns.Add(w.Edges, e.u, e.v, e.Line)
			w.Step = append(w.Step, int32(i))
		}
		if quiet && i%5 == 0 {
			w.Weighed = append(w.Weighed, int32(i))
		}
	}
	return w
}

// window sends some steps, and applies the events of the response to the forest. It
// returns how many steps the engine took. A quiet engine need only be right where it is weighed.
func (r *trial) window(steps []step, quiet bool, forest map[edge]bool) int {
	w := newWindow(steps, quiet)
	response := r.ask(&messages.Request{Kind: &messages.Request_Window{Window: w}})
	done := int(response.Steps)
	if done == 0 || response.Finished != (done == len(steps)) {
		r.Fatalf("seed %d: %d of %d steps are done, and finished is %v", r.seed, done, len(steps), response.Finished)
	}
	edges, event := unpacked(response.Edges), 0
	for i, s := range steps[:done] {
		var out, in []edge
		if event < len(response.Step) && int(response.Step[event]) == i {
			out, in = edges[:response.Out[event]], edges[response.Out[event]:][:response.In[event]]
			edges = edges[len(out)+len(in):]
			event++
		}
		if s.isQuery() {
			r.want("a bottleneck", in, s.answer)
			continue
		}
		for _, e := range out {
			if !forest[e] || slices.Contains(in, e) {
				r.Fatalf("seed %d: %v did not leave the forest", r.seed, e)
			}
			delete(forest, e)
		}
		for _, e := range in {
			if forest[e] {
				r.Fatalf("seed %d: %v was in the forest already", r.seed, e)
			}
			forest[e] = true
		}
		if !quiet || i == done-1 || slices.Contains(w.Weighed, int32(i)) {
			r.want("the forest that the events give", slices.SortedFunc(maps.Keys(forest), byAge), s.forest)
		}
	}
	return done
}

// run makes n random steps, in as many windows as the engine needs.
func (r *trial) run(n int, quiet bool) {
	forest := map[edge]bool{}
	for _, e := range r.forest() {
		forest[e] = true
	}
	steps := make([]step, n)
	for i := range steps {
		steps[i] = r.drawStep()
	}
	for len(steps) > 0 {
		steps = steps[r.window(steps, quiet, forest):]
	}
	r.want("the listed forest", unpacked(r.ask(&messages.Request{Kind: new(messages.Request_List)}).Edges), r.forest())
}

func TestEveryStepMatchesKruskal(t *testing.T) {
	eachTrial(t, 30, small, func(r *trial) {
		r.run(30, false)
		r.vertices += 3 // Later edges may bring new vertices.
		r.run(30, false)
	})
}

func TestQuietWindowIsRightWhereItIsWeighed(t *testing.T) {
	eachTrial(t, 30, small, func(r *trial) { r.run(40, true) })
}

// Filter-Kruskal splits only a list of over two thousand edges. With this many
// vertices, its light part does not span the graph, so the filter has work to do.
func TestLargeGraphMatchesKruskal(t *testing.T) {
	large := func(*rand.Rand) (int32, int) { return 900, 3000 }
	eachTrial(t, 1, large, func(r *trial) { r.run(10, false) })
}

func TestStartRefusesAnUnknownName(t *testing.T) {
	if _, found := engines.Start("prim", now, nil); found {
		t.Error("an engine was started")
	}
}
