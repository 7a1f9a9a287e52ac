//go:build unix

package e2e

import (
	"context"
	"fmt"
	"iter"
	"math/rand/v2"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/lab/fleet"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// randomSeries is a wide table of random links, four for each vertex, whose costs at each frame are drawn afresh.
func randomSeries(links, frames int) string {
	random := rand.New(rand.NewPCG(1, 1))
	var text strings.Builder
	text.WriteString("source,target")
	for frame := range frames {
		fmt.Fprint(&text, ",", frame)
	}
	vertices, joined := links/4, map[[2]int]bool{}
	for len(joined) < links {
		u, v := random.IntN(vertices), random.IntN(vertices)
		if u >= v || joined[[2]int{u, v}] {
			continue
		}
		joined[[2]int{u, v}] = true
		fmt.Fprintf(&text, "\nv%d,v%d", u, v)
		for range frames {
			fmt.Fprintf(&text, ",%.6f", random.Float64())
		}
	}
	return text.String() + "\n"
}

// randomTrack has objects that wander on a lattice, so that there are ties. Each arrives and leaves at frames of its own.
func randomTrack(objects, frames int) string {
	random := rand.New(rand.NewPCG(2, 2))
	var text strings.Builder
	text.WriteString("id,time,x,y\n")
	for object := range objects {
		x, y := random.IntN(100), random.IntN(100)
		for frame, end := random.IntN(frames/4), frames-random.IntN(frames/4); frame < end; frame++ {
			x += random.IntN(3) - 1
			y += random.IntN(3) - 1
			fmt.Fprintf(&text, "o%d,%d,%d,%d\n", object, frame, x, y)
		}
	}
	return text.String()
}

// foundSolvers returns three nodes, once each lists them all as taking jobs.
func foundSolvers(t *testing.T) deployment {
	t.Helper()
	d := found(t, 3)
	for _, n := range d.Nodes {
		eventually(t, func() error {
			list := parse(t, new(wire.SolversResponse), call(t, n, "Solvers", "{}").body)
			return unless(len(list.Nodes) == len(d.Nodes) && list.Self != "", "%s lists %v", n.Address, list)
		})
	}
	return d
}

type followFunc func(context.Context, *kmst.Samples, kmst.FrameOptions) iter.Seq2[kmst.FrameRecord, error]

func (follow followFunc) records(t *testing.T, path string) (records []kmst.FrameRecord) {
	t.Helper()
	file, err := os.Open(path)
	must(t, err)
	defer file.Close()
	for r, err := range follow(bounded(t), kmst.ReadSamples(file, path, kmst.ReadOptions{}), kmst.FrameOptions{Dwell: true}) {
		must(t, err)
		records = append(records, r)
	}
	return records
}

func TestFramesOnAllNodes(t *testing.T) {
	t.Parallel()
	d := foundSolvers(t)
	series, track := tempFile(t, randomSeries(200, 40)), tempFile(t, randomTrack(60, 40))
	for name, args := range map[string][]string{
		"series":         {"series", series, "--json", "--forest", "--dwell", "--threshold", "0.3"},
		"maximum series": {"series", series, "--maximum", "--cluster-size", "8"},
		"quiet series":   {"series", series, "--json", "--quiet"},
		"track":          {"track", track, "--json", "--forest", "--dwell", "--threshold", "15"},
		"quiet track":    {"track", track, "--quiet"},
	} {
		t.Run(name, func(t *testing.T) {
			var before []float64
			for _, n := range d.Nodes {
				before = append(before, metric(t, n, "kmst_jobs_total"))
			}
			same(t, "the output", through(t, d.Nodes[:1], args...).succeeds(), launch(t, args...).succeeds())
			for i, n := range d.Nodes {
				if metric(t, n, "kmst_jobs_total") == before[i] {
					t.Errorf("%s has solved no job", n.Address)
				}
			}
		})
	}
	t.Run("Go API", func(t *testing.T) {
		client := d.connect(t)
		for file, follow := range map[string][2]followFunc{series: {client.Series, kmst.Series}, track: {client.Track, kmst.Track}} {
			before := d.total(t, "kmst_jobs_total")
			got, want := follow[0].records(t, file), follow[1].records(t, file)
			if !reflect.DeepEqual(got, want) || d.total(t, "kmst_jobs_total") == before {
				t.Errorf("the %d records differ from the %d of this process, or no node has solved a job", len(got), len(want))
			}
		}
	})
	if metric(t, d.Nodes[0], "kmst_relayed_jobs_total") == 0 {
		t.Error("the only server has passed no job on")
	}
	eventually(t, func() error {
		return unless(d.total(t, "kmst_job_bytes") == 0, "memory is still set aside for jobs")
	})
}

// The last node is left without a majority, which jobs do not need.
func TestFramesSurviveTheLossOfNodes(t *testing.T) {
	t.Parallel()
	d := foundSolvers(t)
	args := []string{"series", tempFile(t, randomSeries(1000, 120)), "--json"}
	want := launch(t, args...).succeeds()
	strike := func(servers []*fleet.Node, victim *fleet.Node, fault func(*fleet.Node) error) {
		t.Helper()
		solved := metric(t, victim, "kmst_jobs_total")
		// Nobody reads the output yet, so the run cannot end before the fault.
		run := through(t, servers, args...)
		eventually(t, func() error {
			begun := metric(t, victim, "kmst_job_bytes") > 0 || metric(t, victim, "kmst_jobs_total") > solved
			return unless(begun, "%s has had no job", victim.Address)
		})
		must(t, fault(victim))
		same(t, "the output", run.succeeds(), want)
	}
	strike(d.Nodes, d.Nodes[0], (*fleet.Node).Kill)
	if !testing.Short() { // it takes seconds to give up on a frozen node
		strike(d.Nodes[1:2], d.Nodes[2], (*fleet.Node).Freeze)
	}
}

func TestJobThatFitsNoNodeIsRefused(t *testing.T) {
	long(t)
	t.Parallel()
	d := found(t, 1, "--memory", "64MiB")
	d.kmst(t, "series", tempFile(t, randomSeries(150_000, 2))).fails(1, "--memory is 64 MiB")
}
