package report

import (
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/actors"
	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/web/browsertest"
	"github.com/kinetic-mst/kmst/internal/web/layout"
	"github.com/kinetic-mst/kmst/messages"
)

// truth is the edges of the forest and of the graph at a moment, each as its two ends.
type truth struct{ forest, edges [][2]string }

// randomRun makes a history of updates of every kind, and asks the engine for the forest after each.
func randomRun(t *testing.T) (*History, map[int]truth) {
	settings := new(messages.Settings)
	engine := actors.Start(settings)
	defer engine.Stop()
	g, err := graph.Load(t.Context(), engine, settings, func(model.Sink) error { return nil })
	if err != nil {
		t.Fatal(err)
	}
	h, truths, edges, random := NewHistory(), map[int]truth{0: {}}, map[model.Name]bool{}, rand.New(rand.NewPCG(1, 2))
	h.Start(model.Summary{}, nil)
	for line := 1; line <= 600; line++ {
		op := randomOp(random, line, edges)
		for _, r := range recordsOf(g, op, model.Op{Kind: model.OpWeight}, model.Op{Kind: model.OpForest}) {
			switch r.Kind {
			case model.RecordSwap:
				h.Swap(r)
			case model.RecordChange:
				h.Change(r, line)
			case model.RecordWeight:
				h.Applied(op, line, r)
			case model.RecordForest:
				var now truth
				for _, e := range r.Edges {
					now.forest = append(now.forest, [2]string{e.U, e.V})
				}
				for e := range edges {
					now.edges = append(now.edges, [2]string{e.U, e.V})
				}
				truths[len(h.moments)-1] = now
			}
		}
	}
	return h, truths
}

// recordsOf runs operations up to the first that is refused, which changes nothing.
func recordsOf(g *graph.Graph, ops ...model.Op) (all []model.Record) {
	for batch := (&graph.Batch{Ops: ops}); batch.Done < len(ops); {
		records, err := g.Step(batch)
		all = append(all, records...)
		if err != nil {
			break
		}
	}
	return all
}

// randomOp keeps the edges as they will be after it.
func randomOp(random *rand.Rand, line int, edges map[model.Name]bool) model.Op {
	vertex := func() string { return strconv.Itoa(random.IntN(14)) }
	e := model.Edge{Name: model.Name{U: vertex(), V: vertex(), Key: strings.Repeat("k", random.IntN(2))}, W: random.Float64(), Slope: random.NormFloat64()}
	name := model.Name{U: min(e.U, e.V), V: max(e.U, e.V), Key: e.Key}
	switch random.IntN(12) {
	case 0:
		maps.DeleteFunc(edges, func(n model.Name, _ bool) bool { return n.U == e.U || n.V == e.U })
		return model.Op{Kind: model.OpDeleteVertex, Edge: model.Edge{Name: model.Name{U: e.U}}}
	case 1, 2, 3:
		delete(edges, name)
		return model.Op{Kind: model.OpDelete, Edge: model.Edge{Name: e.Name}}
	case 4:
		return model.Op{Kind: model.OpAdvance, T: float64(line) / 300}
	case 5, 6:
		edges[name] = true
		return model.Op{Kind: model.OpAdd, Edge: e}
	}
	edges[name] = true
	return model.Op{Kind: model.OpSet, Edge: e}
}

// among sorts the edges that join two different names of a list.
func among(names []string, edges [][2]string) (kept []string) {
	for _, e := range edges {
		if e[0] != e[1] && slices.Contains(names, e[0]) && slices.Contains(names, e[1]) {
			kept = append(kept, min(e[0], e[1])+"-"+max(e[0], e[1]))
		}
	}
	slices.Sort(kept)
	return kept
}

func checkFrames(t *testing.T, d data, truths map[int]truth) {
	t.Helper()
	shown, checked := [...]map[int32][2]string{forestLayer: {}, edgeLayer: {}}, 0
	for _, f := range d.Frames {
		for l, edges := range shown {
			for _, e := range f.Toggles[l] {
				if _, present := edges[e]; present {
					delete(edges, e)
				} else {
					edges[e] = [2]string{d.Names[d.Ends[2*e]], d.Names[d.Ends[2*e+1]]}
				}
			}
		}
		want, known := truths[f.Step]
		if !known { // a swap in the middle of an advance
			continue
		}
		if checked++; !d.Background {
			want.edges = nil
		}
		for l, edges := range [...][][2]string{forestLayer: want.forest, edgeLayer: want.edges} {
			if got, want := among(d.Names, slices.Collect(maps.Values(shown[l]))), among(d.Names, edges); !slices.Equal(got, want) {
				t.Fatalf("step %d, layer %d: got %v, want %v", f.Step, l, got, want)
			}
		}
	}
	if checked < len(d.Frames)/2 {
		t.Errorf("only %d of %d frames were checked", checked, len(d.Frames))
	}
}

func TestEveryFrameIsExact(t *testing.T) {
	h, truths := randomRun(t)
	whole := h.data(About{}, pageLimits)
	if checkFrames(t, whole, truths); len(whole.Frames) != len(h.moments) || len(whole.Names) != 14 || !whole.Background {
		t.Errorf("a small run has been summarised to %d frames and %d vertices", len(whole.Frames), len(whole.Names))
	}
	few := h.data(About{Chosen: 77}, limits{vertices: 14, edges: 1000, frames: 200, toggles: 700})
	if checkFrames(t, few, truths); len(few.Frames) > 100 || !slices.ContainsFunc(few.Frames, func(f frame) bool { return f.Step == 77 }) {
		t.Errorf("got %d frames, or not the chosen one", len(few.Frames))
	}
	part := h.data(About{}, limits{vertices: 10, patch: 8, edges: 5, frames: 60, toggles: 1000})
	if checkFrames(t, part, truths); len(part.Names) != 8 || part.Background {
		t.Errorf("got %d vertices, and the background is %v", len(part.Names), part.Background)
	}
}

// longSweep has one vertex that hops along the others, and a spike in its weight.
func longSweep(swaps, vertices int) *History {
	h := NewHistory()
	link := func(i int) []model.Name { return []model.Name{{U: "hub", V: strconv.Itoa(i % vertices)}} }
	h.Start(model.Summary{}, []model.Edge{{Name: link(0)[0]}})
	for i := 1; i <= swaps; i++ {
		swap := model.Record{T: float64(i), Out: link(i - 1), In: link(i), Weight: float64(i % 7)}
		if i == swaps/3 {
			swap.Weight = 12345
		}
		h.Swap(swap)
	}
	return h
}

func TestAMillionSwapsMakeASmallPage(t *testing.T) {
	if testing.Short() {
		t.Skip("not in the short core")
	}
	text, err := json.Marshal(longSweep(1_000_000, 50).data(About{}, pageLimits))
	if err != nil || len(text) > 3<<20 {
		t.Fatalf("%d bytes, %v", len(text), err)
	}
	for _, want := range []string{`"swaps":1000000`, `"step":1000000`, `"weight":12345`} {
		if !strings.Contains(string(text), want) {
			t.Errorf("the page lacks %s", want)
		}
	}
}

func TestASummaryKeepsAQuietSpellLevel(t *testing.T) {
	h := longSweep(5000, 50)
	level := h.last().weight
	h.close(moment{t: 9000, weight: level, cause: advanced})
	for i := range 5000 {
		h.close(moment{t: 9000 + float64(i), weight: float64(i % 7), cause: edgeSet})
	}
	chosen := h.sample(200, 0)
	if i := slices.Index(chosen, 5000); i < 0 || chosen[i+1] != 5001 || len(chosen) > 203 {
		t.Errorf("the moments %v lack an end of the spell, or are too many", chosen)
	}
}

func TestSummaryIsOwnedUpTo(t *testing.T) {
	tab, h, most := browsertest.Start(t), longSweep(5000, 50), limits{vertices: 40, patch: 30, edges: 10, frames: 600, toggles: 10_000}
	page, err := h.page(About{Name: "long"}, most)
	if err != nil {
		t.Fatal(err)
	}
	tab.Show(t, page)
	frames := len(h.data(About{}, most).Frames)
	for _, want := range []string{fmt.Sprintf("%d of 5,001 steps", frames), fmt.Sprintf("%d of the 5,000 changes", frames-1), "30 of 51 vertices", "too many to draw"} {
		if notes := tab.Texts(t, "#notes:not([hidden])"); len(notes) != 1 || !strings.Contains(notes[0], want) {
			t.Errorf("the notes are %q, and lack %q", notes, want)
		}
	}
	// Between two frames the forest is unknown, so the page must name the time that it does show.
	tab.Press(t, "#time", "1.5\r")
	tab.Await(t, `document.querySelector("#reading").textContent.startsWith("t = 0 ")`)
	tab.Press(t, "#later", "\r")
	if got, want := tab.Texts(t, "#range")[0], fmt.Sprintf("101–200 of %d", frames-1); got != want {
		t.Errorf("the second page of the list is %q, want %q", got, want)
	}
	tab.CheckConsole(t)
}

func TestADenseGraphKeepsItsComponents(t *testing.T) {
	h, _ := randomRun(t)
	d := h.drawing(About{}, pageLimits)
	g, ends := h.shape(d.edges, d.places, len(d.vertices)), 0
	for _, neighbours := range g {
		ends += len(neighbours)
	}
	if len(g.Components()) != 1 || ends/2 > (layout.Sparse+1)*len(g) || len(d.edges) <= (layout.Sparse+1)*len(g) {
		t.Errorf("%d of %d edges make %d components", ends/2, len(d.edges), len(g.Components()))
	}
}
