package motion

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/questions/frames"
	"github.com/kinetic-mst/kmst/internal/questions/frames/history"
	"github.com/kinetic-mst/kmst/internal/questions/frames/job"
	"github.com/kinetic-mst/kmst/internal/web/browsertest"
	"github.com/kinetic-mst/kmst/internal/web/page"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// scatter has subjects that come and go, and that miss some samples. Those of a series are the links of a complete graph.
func scatter(t *testing.T, width, vertices, frameCount int) *frames.Table {
	b, random := frames.NewBuilder(width), rand.New(rand.NewPCG(uint64(width), 7))
	follow := func(add func(at float64, value exact.Point) error) {
		first, last := max(random.IntN(frameCount)-frameCount/2, 0), min(random.IntN(frameCount)+frameCount/2, frameCount-1)
		for k := first; k <= last; k++ {
			if k == first || k == last || random.IntN(3) > 0 {
				must(t, add(float64(k), exact.Point{random.Float64(), random.Float64(), random.Float64()}))
			}
		}
	}
	for u := range vertices {
		if width > 1 {
			follow(func(at float64, p exact.Point) error { return b.AddPosition(strconv.Itoa(u), at, p) })
			continue
		}
		for v := range u {
			name := model.Name{U: strconv.Itoa(u), V: strconv.Itoa(v)}
			follow(func(at float64, p exact.Point) error { return b.AddCost(name, at, p[0]) })
		}
	}
	return b.Table(frames.Description{})
}

func record(t *testing.T, table *frames.Table, maximum bool) *Recording {
	timeline, err := frames.NewTimeline(table, frames.Sampling{AllTimes: true})
	must(t, err)
	r, err := NewRecording(timeline, About{Options: history.Options{Maximum: maximum}})
	must(t, err)
	must(t, history.Run(t.Context(), timeline, job.Local(), r.Options(), func(record *history.Record) error {
		r.Add(record)
		return nil
	}))
	return r
}

func decode(t *testing.T, r *Recording, most limits) (d data, bytes int) {
	text, err := r.encode("", most)
	must(t, err)
	must(t, json.Unmarshal(text, &d))
	return d, len(text)
}

// polyline is the value at a time of something with so many samples, or nil outside them.
func polyline(samples int, sample func(i int) (float64, []float64), at float64) (value []float64) {
	for i := range samples {
		t1, to := sample(i)
		if t1 == at {
			return to
		}
		if t1 > at && i > 0 {
			t0, from := sample(i - 1)
			for axis := range from {
				value = append(value, from[axis]+(to[axis]-from[axis])*(at-t0)/(t1-t0))
			}
		}
		if t1 > at {
			break
		}
	}
	return value
}

func distance(a, b []float64) (d float64) {
	for axis := range a {
		d = math.Hypot(d, a[axis]-b[axis])
	}
	return d
}

type weighed struct {
	u, v   int32
	weight float64
}

// kruskal finds the forest at a time from the table's own samples.
func kruskal(table *frames.Table, at float64, maximum bool) (forest []weighed) {
	value := func(subject int) []float64 {
		times, values := table.Samples(int32(subject))
		return polyline(len(times), func(i int) (float64, []float64) { return times[i], values[i*table.Width:][:table.Width] }, at)
	}
	var edges []weighed
	for s := range table.Subjects() {
		own := value(s)
		if own != nil && !table.IsTrack() {
			edges = append(edges, weighed{table.Links[s].U, table.Links[s].V, own[0]})
		}
		for other := 0; own != nil && table.IsTrack() && other < s; other++ {
			if p := value(other); p != nil {
				edges = append(edges, weighed{int32(other), int32(s), distance(p, own)})
			}
		}
	}
	slices.SortFunc(edges, func(a, b weighed) int { return cmp.Compare(a.weight, b.weight) })
	if maximum {
		slices.Reverse(edges)
	}
	sets := flat.Sets(flat.Identity(nil, len(table.Names)))
	return slices.DeleteFunc(edges, func(e weighed) bool { return !sets.Join(e.u, e.v) })
}

// pageWeight is an edge's weight by the page's paths.
func pageWeight(d data, edge int32, at float64) float64 {
	value := func(subject int32) []float64 {
		path, stride := d.Paths[subject], d.Width+1
		return polyline(len(path)/stride, func(i int) (t float64, value []float64) {
			for _, x := range path[i*stride+1:][:d.Width] {
				value = append(value, float64(x))
			}
			return d.Stops[int(path[i*stride])].T, value
		}, at)
	}
	if d.Width == 1 {
		return value(edge)[0]
	}
	return distance(value(d.Ends[2*edge]), value(d.Ends[2*edge+1]))
}

// checkFilm compares the forest and its weights at each stop with figures, and in a whole film also between all stops.
func checkFilm(t *testing.T, table *frames.Table, d data) {
	t.Helper()
	inForest, present, checked := map[int32]bool{}, map[string]bool{}, 0
	check := func(at float64) {
		got := map[[2]string]float64{}
		for edge, in := range inForest {
			if in {
				got[[2]string{d.Names[d.Ends[2*edge]], d.Names[d.Ends[2*edge+1]]}] = pageWeight(d, edge, at)
			}
		}
		for _, e := range kruskal(table, at, d.Maximum) {
			name := [2]string{table.Names[e.u], table.Names[e.v]}
			if !slices.Contains(d.Names, name[0]) || !slices.Contains(d.Names, name[1]) {
				continue
			}
			if weight, drawn := got[name]; !drawn || math.Abs(weight-e.weight) > 1e-6 || !present[name[0]] || !present[name[1]] {
				t.Fatalf("at %v the edge %v weighs %v, and the page has %v among %v", at, name, e.weight, got, present)
			}
			delete(got, name)
			checked++
		}
		if len(got) > 0 {
			t.Fatalf("at %v the page also has %v", at, got)
		}
	}
	for i, s := range d.Stops {
		for _, edge := range s.Forest {
			inForest[edge] = !inForest[edge]
		}
		for _, v := range s.Vertices {
			present[d.Names[v]] = !present[d.Names[v]]
		}
		if s.Kind == "frame" {
			check(s.T)
		} else if s.Figures != nil {
			check(s.T + 1e-9) // at the swap itself, two edges tie
		}
		if d.Whole && i+1 < len(d.Stops) && d.Stops[i+1].T-s.T > 1e-9 {
			check((s.T + d.Stops[i+1].T) / 2)
		}
	}
	if checked < len(d.Stops) {
		t.Errorf("only %d edges were checked at %d stops", checked, len(d.Stops))
	}
}

func checkCurves(t *testing.T, table *frames.Table, d data) {
	t.Helper()
	peak, between := d.Curves[0][2], 0
	for _, r := range d.Curves {
		if r[2] > peak != d.Maximum {
			peak = r[2]
		}
		at, total := float64(r[0]), 0.0
		if at == math.Floor(at) {
			continue // a frame may have a reading from each side
		}
		forest := kruskal(table, at, d.Maximum)
		for _, e := range forest {
			total += e.weight
		}
		if math.Abs(total-float64(r[1])) > 1e-6 || math.Abs(forest[len(forest)-1].weight-float64(r[2])) > 1e-6 {
			t.Fatalf("the curves have %v, and the forest is %v", r, forest)
		}
		between++
	}
	if want := d.Answers.Peak[1]; math.Abs(float64(peak-want)) > 1e-6 || between < columns/2 {
		t.Errorf("the curve peaks at %v, want %v; it has %d readings between frames", peak, want, between)
	}
}

func TestThePageHasTheTrueForest(t *testing.T) {
	for _, c := range []struct {
		width   int
		maximum bool
	}{{1, false}, {1, true}, {2, false}, {3, false}} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			table := scatter(t, c.width, 12, 20)
			r := record(t, table, c.maximum)
			whole, wholeBytes := decode(t, r, pageLimits)
			checkFilm(t, table, whole)
			checkCurves(t, table, whole)
			if !whole.Whole || whole.Background != (c.width == 1) || len(whole.Stops) < 20+len(r.swaps) {
				t.Errorf("a small run has been cut to %d stops", len(whole.Stops))
			}

			tight := limits{vertices: 12, links: 1000, bytes: wholeBytes - 1, frames: 7}
			sampled, bytes := decode(t, r, tight)
			checkFilm(t, table, sampled)
			hasPeak := slices.ContainsFunc(sampled.Stops, func(s stop) bool { return page.Number(s.T) == sampled.Answers.Peak[0] })
			if sampled.Whole || len(sampled.Stops) > 9 || bytes > tight.bytes || !hasPeak {
				t.Errorf("the sample has %d stops in %d bytes, and the peak: %v", len(sampled.Stops), bytes, hasPeak)
			}

			bare, _ := decode(t, r, limits{vertices: 12, links: 5, bytes: wholeBytes})
			checkFilm(t, table, bare)
			patch, _ := decode(t, r, limits{vertices: 11, patch: 8, links: 5, bytes: wholeBytes, frames: 20})
			checkFilm(t, table, patch)
			if !bare.Whole || bare.Background || len(patch.Names) != 8 || patch.Whole {
				t.Errorf("the background is %v, and the patch has %d vertices", bare.Background, len(patch.Names))
			}
		})
	}
}

func TestAStraightPathHasTwoWaypoints(t *testing.T) {
	b := frames.NewBuilder(2)
	for k := range 300 {
		must(t, b.AddPosition("straight", float64(k), exact.Point{float64(k) / 3, 1}))
		must(t, b.AddPosition("bent", float64(k), exact.Point{math.Abs(float64(k - 100)), 0}))
	}
	d, _ := decode(t, record(t, b.Table(frames.Description{}), false), pageLimits)
	if len(d.Paths[0]) != 2*3 || !slices.Equal(d.Paths[1], []page.Number{0, 100, 0, 100, 0, 0, 299, 199, 0}) {
		t.Errorf("the paths are %v", d.Paths)
	}
}

func TestASampleIsOwnedUpTo(t *testing.T) {
	if testing.Short() {
		t.Skip("a browser is slow")
	}
	tab, r := browsertest.Start(t), record(t, scatter(t, 2, 12, 21), false)
	document, err := r.page("", limits{vertices: 11, patch: 8, bytes: 1 << 20, frames: 3})
	must(t, err)
	tab.Show(t, document)
	for _, want := range []string{"of the 21 frames and at the peak", "8 of 12 objects"} {
		if notes := tab.Texts(t, "#notes:not([hidden])"); len(notes) != 1 || !strings.Contains(notes[0], want) {
			t.Errorf("the notes are %q, and lack %q", notes, want)
		}
	}
	// Between two stops the forest is unknown, so the page must name the time that it does show.
	tab.Press(t, "#time", "0.001\r")
	tab.Await(t, `reading.textContent.startsWith("t = 0 ")`)
	tab.Press(t, "#peak", "\r")
	if got, want := tab.Texts(t, "#reading")[0], fmt.Sprintf("longest edge %.6g", r.summary.Range.Peak); !strings.HasSuffix(got, want) {
		t.Errorf("at the peak the page reads %q, want %q", got, want)
	}
	tab.CheckConsole(t)
}
