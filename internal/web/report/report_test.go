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

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/web/browsertest"
)

// truth is the edges of the forest and of the graph at a moment, each as its two ends.
type truth struct{ forest, edges [][2]string }

// randomRun makes a history of updates of every kind, and asks the engine for the forest after each.
func randomRun(t *testing.T) (*History, map[int]truth) {
	g, err := kmst.Open(t.Context(), nil, kmst.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer g.Close()
	h, truths, edges, random := NewHistory(), map[int]truth{0: {}}, map[kmst.Name]bool{}, rand.New(rand.NewPCG(1, 2))
	h.Start(kmst.Summary{}, nil)
	for line := 1; line <= 600; line++ {
		op := randomOp(random, line, edges)
		records, _ := g.Apply(t.Context(), op, kmst.AskTotal(), kmst.AskForest()) // a refusal changes nothing
		for _, record := range records {
			switch r := record.(type) {
			case kmst.Swap:
				h.Swap(r)
			case kmst.Change:
				h.Change(r, line)
			case kmst.Total:
				h.Applied(op, line, r)
			case kmst.Forest:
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

// randomOp keeps the edges as they will be after it.
func randomOp(random *rand.Rand, line int, edges map[kmst.Name]bool) kmst.Op {
	vertex := func() string { return strconv.Itoa(random.IntN(14)) }
	e := kmst.Edge{U: vertex(), V: vertex(), Key: strings.Repeat("k", random.IntN(2)), W: random.Float64(), Slope: random.NormFloat64()}
	name := kmst.Name{U: min(e.U, e.V), V: max(e.U, e.V), Key: e.Key}
	switch random.IntN(12) {
	case 0:
		maps.DeleteFunc(edges, func(n kmst.Name, _ bool) bool { return n.U == e.U || n.V == e.U })
		return kmst.DeleteVertex(e.U)
	case 1, 2, 3:
		delete(edges, name)
		return kmst.Delete(e.Name())
	case 4:
		return kmst.AdvanceTo(float64(line) / 300)
	case 5, 6:
		edges[name] = true
		return kmst.Add(e)
	}
	edges[name] = true
	return kmst.Set(e)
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
	link := func(i int) []kmst.Name { return []kmst.Name{{U: "hub", V: strconv.Itoa(i % vertices)}} }
	h.Start(kmst.Summary{}, []kmst.Edge{{U: "hub", V: "0"}})
	for i := 1; i <= swaps; i++ {
		swap := kmst.Swap{T: float64(i), Out: link(i - 1), In: link(i), Weight: float64(i % 7)}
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
	if len(g.Components()) != 1 || ends/2 > (sparse+1)*len(g) || len(d.edges) <= (sparse+1)*len(g) {
		t.Errorf("%d of %d edges make %d components", ends/2, len(d.edges), len(g.Components()))
	}
}
