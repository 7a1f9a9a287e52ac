package coordinator

import (
	"maps"
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/messages"
)

// bruteGraph is the graph by age, with answers worked out from nothing each time.
type bruteGraph map[uint64]exact.Edge

func (g bruteGraph) list(ids []uint64) *messages.Edges {
	list := new(messages.Edges)
	for _, id := range ids {
		columns.Add(list, g[id].U, g[id].V, g[id].Line)
	}
	return list
}

// forestAt is Kruskal's algorithm. It lists the ages in order.
func (g bruteGraph) forestAt(t float64) (ids []uint64) {
	edges := slices.SortedFunc(maps.Values(g), func(a, b exact.Edge) int {
		if exact.Less(a.Line, b.Line, t) {
			return -1
		}
		return 1
	})
	parent := map[int32]int32{}
	root := func(v int32) int32 {
		for up, ok := parent[v]; ok; up, ok = parent[v] {
			v = up
		}
		return v
	}
	for _, e := range edges {
		if u, v := root(e.U), root(e.V); u != v {
			parent[u] = v
			ids = append(ids, e.ID)
		}
	}
	slices.Sort(ids)
	return ids
}

// path lists the edges of a forest between two vertices.
func (g bruteGraph) path(forest []uint64, from, to int32, cameBy uint64) (ids []uint64, found bool) {
	if from == to {
		return nil, true
	}
	for _, id := range forest {
		if e := g[id]; id != cameBy && (e.U == from || e.V == from) {
			if rest, found := g.path(forest, e.U+e.V-from, to, id); found {
				return append(rest, id), true
			}
		}
	}
	return nil, false
}

// failureTimes says when each non-tree edge of the forest at now first gets lighter than an edge on its path.
func (g bruteGraph) failureTimes(now float64) map[uint64]float64 {
	forest, times := g.forestAt(now), map[uint64]float64{}
	for id, e := range g {
		if slices.Contains(forest, id) {
			continue
		}
		times[id] = never
		path, _ := g.path(forest, e.U, e.V, 0)
		for _, link := range path {
			if e.Slope < g[link].Slope {
				times[id] = min(times[id], exact.Crossing(g[link].Line, e.Line))
			}
		}
	}
	return times
}

// update is one step: it removes an edge, inserts one, or with both gives it new numbers.
type update struct {
	t              float64
	remove, insert *exact.Edge
}

// driver sends requests to a coordinator, and checks every response against brute force.
type driver struct {
	*coordinator
	t     *testing.T
	host  *testHost
	graph bruteGraph
	// linked is the forest that the events so far have left.
	linked map[uint64]bool
	// onEvent and onWindow, if set, are told of each event and of the end of each window.
	onEvent  func(t float64, out, in []uint64)
	onWindow func(*messages.Response)
	// sweepUntil, if set, is the sweep that the load is told to expect.
	sweepUntil *float64
	// onRefill, if set, is told when the coordinator asks for all the edges.
	onRefill func()
}

func inTurn(here, anywhere func()) {
	here()
	anywhere()
}

func newDriver(t *testing.T, settings *messages.Settings) *driver {
	d := &driver{t: t, host: newTestHost(t), graph: bruteGraph{}, linked: map[uint64]bool{}}
	d.coordinator = newCoordinator(settings, d.host.exchange, d.allEdges, inTurn)
	return d
}

// allEdges gives the youngest first, since a refill may come in any order.
func (d *driver) allEdges(visit func(*messages.Edges)) {
	if d.onRefill != nil {
		d.onRefill()
	}
	ids := slices.Sorted(maps.Keys(d.graph))
	slices.Reverse(ids)
	for some := range slices.Chunk(ids, 50) {
		visit(d.graph.list(some))
	}
}

// load takes edges in order of age.
func (d *driver) load(edges []exact.Edge) {
	chunk := new(messages.Edges)
	for _, e := range edges {
		d.graph[e.ID] = e
		columns.Add(chunk, e.U, e.V, e.Line)
	}
	d.handle(&messages.Request{Kind: &messages.Request_Span{Span: chunk}})
	d.handle(&messages.Request{Kind: &messages.Request_Plant{Plant: &messages.Plant{SweepUntil: d.sweepUntil}}})
	for _, id := range d.handle(&messages.Request{Kind: &messages.Request_Fill{Fill: chunk}}).Edges.Id {
		d.linked[id] = true
	}
	d.checkForest(d.now)
}

func (d *driver) checkForest(t float64) {
	d.t.Helper()
	if got, want := slices.Sorted(maps.Keys(d.linked)), d.graph.forestAt(t); !slices.Equal(got, want) {
		d.t.Fatalf("at t = %v the forest is %v, want %v", t, got, want)
	}
}

// run takes some updates and then goes on to a time, in as many windows as that needs.
func (d *driver) run(updates []update, until float64) {
	d.t.Helper()
	for finished := false; !finished; {
		request := &messages.Window{Until: until, Edges: new(messages.Edges)}
		act := func(step int, action messages.Action, e *exact.Edge) {
			if e != nil {
				columns.Add(request.Edges, e.U, e.V, e.Line)
				request.Action, request.Step = append(request.Action, action), append(request.Step, int32(step))
			}
		}
		for i, u := range updates {
			request.Times = append(request.Times, u.t)
			act(i, messages.Action_ACTION_REMOVE, u.remove)
			act(i, messages.Action_ACTION_INSERT, u.insert)
		}
		response := d.handle(&messages.Request{Kind: &messages.Request_Window{Window: request}})
		d.follow(response, updates[:response.Steps])
		if d.onWindow != nil {
			d.onWindow(response)
		}
		updates, finished = updates[response.Steps:], response.Finished
	}
}

// follow plays a response's events and steps, and checks the forest on both sides of each swap.
func (d *driver) follow(response *messages.Response, taken []update) {
	d.t.Helper()
	ids, done := response.Edges.GetId(), 0
	takeNext := func() {
		if u := taken[done]; u.insert != nil {
			d.graph[u.insert.ID] = *u.insert
		} else {
			delete(d.graph, u.remove.ID)
		}
		done++
	}
	for i, t := range response.Times {
		step := int(response.Step[i])
		for done < len(taken) && (done <= step || taken[done].t < t) {
			takeNext()
		}
		if step < 0 && (done == 0 || taken[done-1].t < exact.Before(t)) {
			d.checkForest(exact.Before(t))
		}
		out, in := ids[:response.Out[i]], ids[response.Out[i]:response.Out[i]+response.In[i]]
		ids = ids[len(out)+len(in):]
		for _, id := range out {
			delete(d.linked, id)
		}
		for _, id := range in {
			d.linked[id] = true
		}
		d.checkForest(t)
		if d.onEvent != nil {
			d.onEvent(t, out, in)
		}
	}
	for done < len(taken) {
		takeNext()
	}
	d.checkForest(response.Now)
}

// next asks for the time of the next swap.
func (d *driver) next() float64 {
	d.t.Helper()
	got, want := never, never
	if times := d.handle(&messages.Request{Kind: &messages.Request_Peek{Peek: new(messages.Peek)}}).Times; len(times) > 0 {
		got = times[0]
	}
	for _, t := range d.graph.failureTimes(d.now) {
		want = min(want, t)
	}
	if got != want {
		d.t.Fatalf("after t = %v the next swap is at %v, want %v", d.now, got, want)
	}
	return got
}

func (d *driver) moveClusters(ids ...int32) {
	d.handle(&messages.Request{Kind: &messages.Request_Move{Move: &messages.Move{Clusters: ids}}})
}
