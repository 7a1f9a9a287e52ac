package history

import (
	"cmp"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/flat"
	framefiles "github.com/kinetic-mst/kmst/internal/files/frames"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/questions/frames"
	"github.com/kinetic-mst/kmst/internal/questions/frames/job"
)

// TestPublicFilesReplay replays the records of real files. At random times, the forest must weigh what Kruskal's does.
func TestPublicFilesReplay(t *testing.T) {
	if testing.Short() {
		t.Skip("the files take a while")
	}
	for _, c := range []struct {
		name            string
		series, maximum bool
		columns         text.Options
	}{
		{name: "ucy_students003.txt", columns: text.Options{Time: "1", ID: "2", Position: "3,4"}},
		{name: "boat-positions.csv"}, {name: "bats_movebank.csv"}, {name: "spatsoc_DT.csv"},
		{name: "bonnmotion_scenario.movements"}, {name: "rwp_10.movements.gz"}, {name: "rwp_10.ns_movements"}, {name: "sumoTrace.xml.gz"},
		{name: "manhattan_weekday.csv", series: true}, {name: "grenoble.k7.gz", series: true, maximum: true},
	} {
		t.Run(c.name, func(t *testing.T) {
			file, err := os.Open(filepath.Join("../../../../../shared/data/frames", c.name))
			if err != nil {
				t.Skip("the public data sets are not here:", err)
			}
			defer file.Close()
			read := framefiles.ReadTrack
			if c.series {
				read = framefiles.ReadSeries
			}
			table, err := read(file, c.name, c.columns)
			must(t, err)
			timeline, err := frames.NewTimeline(table, frames.Sampling{})
			must(t, err)
			checkReplay(t, timeline, c.maximum)
		})
	}
}

func checkReplay(t *testing.T, timeline *frames.Timeline, maximum bool) {
	random, times := rand.New(rand.NewPCG(1, 2)), timeline.Times
	probes := make([]float64, 40)
	for i := range probes {
		k := random.IntN(len(times) - 1)
		probes[i] = times[k] + (0.01+0.98*random.Float64())*(times[k+1]-times[k])
	}
	slices.Sort(probes)

	forest := map[job.Edge]bool{}
	must(t, Run(t.Context(), timeline, job.Local(), Options{Forest: true, Maximum: maximum}, func(r *Record) error {
		for ; len(probes) > 0 && probes[0] < r.T; probes = probes[1:] {
			if got, want := weighBoth(edgesAt(timeline, probes[0]), len(timeline.Table.Names), forest, maximum); !slices.EqualFunc(got, want, agree) {
				t.Fatalf("at %v, the forest has %d edges and Kruskal's %d, and their weights differ", probes[0], len(got), len(want))
			}
		}
		for _, e := range r.Out {
			delete(forest, e)
		}
		for _, e := range r.In {
			forest[e] = true
		}
		return nil
	}))
	if len(probes) > 0 {
		t.Errorf("the run ended before %v", probes)
	}
}

// agree allows for the rounding of positions that are as far out as the Earth's surface.
func agree(a, b float64) bool { return math.Abs(a-b) <= 1e-8+1e-12*math.Abs(b) }

type weighedEdge struct {
	edge   job.Edge
	u, v   int32
	weight float64
}

// edgesAt lists the whole graph at a time between two frames, in floats.
func edgesAt(timeline *frames.Timeline, t float64) (edges []weighedEdge) {
	k, _ := slices.BinarySearch(timeline.Times, t)
	var from, to frames.Frame
	cursor := timeline.Cursor()
	cursor.Read(k-1, &from)
	cursor.Read(k, &to)
	x := (t - from.T) / (to.T - from.T)
	positions := map[int32][3]float64{}
	for i, subject := range from.Present {
		next, _ := slices.BinarySearch(to.Present, subject)
		if !from.Continues[i] {
			continue
		}
		if !timeline.Table.IsTrack() {
			link := timeline.Table.Links[subject]
			edges = append(edges, weighedEdge{job.Edge(subject), link.U, link.V, from.Costs[i] + x*(to.Costs[next]-from.Costs[i])})
			continue
		}
		var p [3]float64
		for axis := range p {
			p[axis] = from.Points[i][axis] + x*(to.Points[next][axis]-from.Points[i][axis])
		}
		for other, q := range positions {
			edges = append(edges, weighedEdge{job.Pair(other, subject), other, subject, math.Hypot(math.Hypot(p[0]-q[0], p[1]-q[1]), p[2]-q[2])})
		}
		positions[subject] = p
	}
	return edges
}

// weighBoth lists in order the weights of a forest's edges, and those of Kruskal's forest. An edge that is not in the graph weighs NaN.
func weighBoth(edges []weighedEdge, vertices int, forest map[job.Edge]bool, maximum bool) (got, want []float64) {
	slices.SortFunc(edges, func(a, b weighedEdge) int { return cmp.Compare(a.weight, b.weight) })
	if maximum {
		slices.Reverse(edges)
	}
	theirs, ours := flat.Sets(flat.Identity(nil, vertices)), flat.Sets(flat.Identity(nil, vertices))
	for _, e := range edges {
		if theirs.Join(e.u, e.v) {
			want = append(want, e.weight)
		}
		if forest[e.edge] && ours.Join(e.u, e.v) {
			got = append(got, e.weight)
		}
	}
	return flat.Extended(got, len(forest), math.NaN()), want
}
