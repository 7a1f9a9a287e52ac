package oracle

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/kinetic-mst/kmst/internal/model"
)

// Kinds is the number of combinations of a shape and a family of numbers. Any
// Kinds consecutive seeds cover them all.
const Kinds = 63

// Scenario is a graph and valid operations on it. Its Edges have distinct names.
type Scenario struct {
	Name  string
	From  float64
	Edges []model.Edge
	Ops   []model.Op
}

// A mix gives the relative frequencies of operations.
type mix struct {
	name                      string
	updates, advances, probes int
	// stops are forest, next and advance inf, which end a batch in an engine.
	stops int
}

var mixes = []mix{
	{name: "still", updates: 170, advances: 4, probes: 25, stops: 1},
	{name: "moving", updates: 120, advances: 60, probes: 19, stops: 1},
	{name: "unbroken", updates: 140, advances: 60},
	{name: "inquisitive", updates: 90, advances: 40, probes: 35, stops: 35},
	{name: "sweep", advances: 200},
}

func (m mix) sum() int { return m.updates + m.advances + m.probes + m.stops }

// NewScenario returns the scenario of a seed, with about size edges and twice
// as many operations, though a sweep ends with its last swap. Its Name is
// seed/shape/numbers/mix.
func NewScenario(seed uint64, size int) Scenario {
	kind := int(seed % Kinds)
	r := rand.New(rand.NewPCG(seed, uint64(size)))
	// The two counts are coprime, so a few seeds already vary both.
	a := author{r: r, shape: shapes[kind%len(shapes)], family: families[kind%len(families)], mix: pick(r, mixes)}
	a.Name = fmt.Sprintf("%d/%s/%s/%s", seed, a.shape.name, a.family.name, a.mix.name)
	a.n = a.shape.vertices(size)
	if r.IntN(4) == 0 {
		a.progress = -r.Float64()
		a.From = plusZero(a.scheduled())
	}
	a.stride = (1 - a.progress) / (1 + float64(size*a.mix.advances)/float64(a.mix.sum()))
	if a.mix.updates == 0 {
		a.stride *= pick(r, []float64{1, 4, 32}) // up to a great many swaps to an advance
	}
	a.g = New(a.From)

	if a.shape.grown {
		a.growAndShrink(2 * size)
	} else {
		a.load(size)
		for len(a.Ops) < 2*size && (a.mix.updates > 0 || finite(a.g.nextSwap().t)) {
			a.step()
		}
	}
	if a.mix.updates == 0 || r.IntN(3) == 0 {
		a.advanceTo(math.Inf(1))
	}
	return a.Scenario
}

// An author writes a scenario, and plays it as it goes to learn what is valid
// and when the swaps come.
type author struct {
	Scenario
	r      *rand.Rand
	shape  shape
	family family
	mix    mix
	g      *Graph

	n, made          int          // the shape's vertices, and the edges it has laid out
	progress, stride float64      // in the units of family.time
	deleted          []model.Name // waiting to be added again
	lastSet          model.Name
}

func vertexName(v int) string { return "v" + strconv.Itoa(v) }

func (a *author) load(size int) {
	for range size {
		e := a.weighed(a.freshName())
		a.g.insert(e)
		a.Edges = append(a.Edges, e)
	}
	for i := range a.shape.isolated {
		a.doVertex(model.OpAddVertex, "alone"+strconv.Itoa(i))
	}
}

func (a *author) growAndShrink(ops int) {
	for len(a.Ops) < ops*3/5 {
		if a.r.IntN(5) < 3 {
			a.doEdge(model.OpAdd, a.freshName())
		} else {
			a.step()
		}
	}
	// Deleting the vertices that remain takes an operation each.
	for len(a.Ops)+a.g.Vertices() < ops {
		if len(a.g.edges) > 0 && a.r.IntN(5) < 3 {
			a.deleteEdge()
		} else {
			a.step()
		}
	}
	for a.g.Vertices() > 0 {
		a.doVertex(model.OpDeleteVertex, a.anyVertex())
	}
}

func (a *author) do(op model.Op) {
	if _, err := a.g.Apply(op); err != nil {
		panic(fmt.Sprintf("oracle: scenario %s: %v", a.Name, err))
	}
	a.Ops = append(a.Ops, op)
}

func (a *author) doEdge(kind model.OpKind, name model.Name) {
	a.do(model.Op{Kind: kind, Edge: a.weighed(a.eitherWay(name))})
}

func (a *author) doVertex(kind model.OpKind, name string) {
	a.do(model.Op{Kind: kind, Edge: model.Edge{Name: model.Name{U: name}}})
}

func (a *author) advanceTo(t float64) { a.do(model.Op{Kind: model.OpAdvance, T: t}) }

func (a *author) step() {
	roll := a.r.IntN(a.mix.sum())
	switch {
	case roll < a.mix.updates:
		a.update()
	case roll < a.mix.updates+a.mix.advances:
		a.advanceTo(saturate(a.laterTime()))
	case roll < a.mix.updates+a.mix.advances+a.mix.probes:
		a.probe()
	default:
		a.stop()
	}
}

func (a *author) update() {
	roll := a.r.IntN(100)
	switch {
	case roll < 16 || len(a.g.edges) == 0:
		a.doEdge(model.OpAdd, a.freshName())
	case roll < 20:
		a.doEdge(model.OpSet, a.freshName())
	case roll < 36:
		a.restore()
	case roll < 64:
		a.deleteEdge()
	case roll < 74 && a.g.find(a.lastSet) != nil:
		a.doEdge(model.OpSet, a.lastSet)
	case roll < 94:
		a.lastSet = a.anyEdge().Name
		a.doEdge(model.OpSet, a.lastSet)
	case roll < 96: // the same numbers again, or a tie with another edge
		e := a.anyEdge().Edge
		e.Name = a.eitherWay(pick(a.r, []*edge{a.g.find(e.Name), a.anyEdge()}).Name)
		a.do(model.Op{Kind: model.OpSet, Edge: e})
	case roll < 98:
		a.doVertex(model.OpAddVertex, vertexName(a.r.IntN(a.n+2)))
	default:
		a.deleteVertex()
	}
}

func (a *author) deleteEdge() {
	name := a.anyEdge().Name
	a.deleted = append(a.deleted, name)
	a.do(model.Op{Kind: model.OpDelete, Edge: model.Edge{Name: a.eitherWay(name)}})
}

func (a *author) deleteVertex() {
	v := pick(a.r, []string{a.busiestVertex(), a.anyVertex()})
	for _, e := range a.g.edges {
		if e.U == v || e.V == v {
			a.deleted = append(a.deleted, e.Name)
		}
	}
	a.doVertex(model.OpDeleteVertex, v)
}

// restore adds the edge deleted last, if its name is still free.
func (a *author) restore() {
	if last := len(a.deleted) - 1; last >= 0 {
		name := a.deleted[last]
		a.deleted = a.deleted[:last]
		if a.g.find(name) == nil {
			a.doEdge(model.OpAdd, name)
		}
	}
}

func (a *author) probe() {
	if a.g.Vertices() == 0 || a.r.IntN(2) == 0 {
		a.do(model.Op{Kind: model.OpWeight})
		return
	}
	a.do(model.Op{Kind: model.OpBottleneck, Edge: model.Edge{Name: model.Name{U: a.anyVertex(), V: a.anyVertex()}}})
}

func (a *author) stop() {
	roll := a.r.IntN(40)
	switch {
	case roll == 0:
		a.advanceTo(math.Inf(1))
	case roll < 20:
		a.do(model.Op{Kind: model.OpForest})
	default:
		a.do(model.Op{Kind: model.OpNext})
	}
}

// laterTime chooses where to advance to: not before the present, perhaps +Inf.
func (a *author) laterTime() float64 {
	now, next := a.g.now, a.g.nextSwap().t
	roll := a.r.IntN(40)
	switch {
	case roll < 2:
		return now
	case roll < 5:
		return math.Nextafter(now, math.Inf(1))
	case roll < 11 && finite(next):
		return next
	case roll < 16 && finite(next):
		return math.Nextafter(next, math.Inf(-1))
	case roll == 16:
		a.progress += float64(10 * a.stride)
	default:
		a.progress += float64(a.r.Float64() * a.stride)
	}
	if t := a.scheduled(); t > now || !finite(next) {
		return max(now, t)
	}
	// The clock is ahead of the schedule, so the swaps set the pace.
	return next + float64(a.r.Float64()*saturate(next-now))
}

// scheduled is the family's time for the progress made, mirrored below zero.
func (a *author) scheduled() float64 {
	return saturate(math.Copysign(a.family.time(math.Abs(a.progress)), a.progress))
}

// saturate returns the nearest finite number, and 0 for NaN.
func saturate(x float64) float64 {
	if math.IsNaN(x) {
		return 0
	}
	return max(-math.MaxFloat64, min(x, math.MaxFloat64))
}

func (a *author) weighed(name model.Name) model.Edge {
	w, slope := a.family.line(a.r, a.g.now)
	return model.Edge{Name: name, W: saturate(w), Slope: saturate(slope)}
}

// freshName names an absent edge: the shape's next, or now and then a self-loop.
func (a *author) freshName() model.Name {
	u, v := a.shape.ends(a.r, a.made, a.n)
	if a.r.IntN(30) == 0 {
		v = u
	} else {
		a.made++
	}
	name := model.Name{U: vertexName(u), V: vertexName(v)}
	if a.r.IntN(12) == 0 {
		name.Key = "k"
	}
	for key := 2; a.g.find(name) != nil; key++ {
		name.Key = strconv.Itoa(key)
	}
	return a.eitherWay(name)
}

func (a *author) eitherWay(name model.Name) model.Name {
	if a.r.IntN(2) == 0 {
		name.U, name.V = name.V, name.U
	}
	return name
}

// anyEdge favours the forest, where an update has most to do. The graph must
// have an edge.
func (a *author) anyEdge() *edge {
	if held := a.g.forest().edges; len(held) > 0 && a.r.IntN(4) == 0 {
		return pick(a.r, held)
	}
	return pick(a.r, a.g.edges)
}

func (a *author) anyVertex() string { return pick(a.r, a.vertexNames()) }

// busiestVertex has the most edges in the forest. The graph must have a vertex.
func (a *author) busiestVertex() string {
	degree := map[string]int{}
	for _, e := range a.g.forest().edges {
		degree[e.U]++
		degree[e.V]++
	}
	return slices.MaxFunc(a.vertexNames(), func(u, v string) int { return degree[u] - degree[v] })
}

func (a *author) vertexNames() []string { return slices.Sorted(maps.Keys(a.g.vertices)) }
