package e2e

import (
	"bufio"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"testing"
)

// crowd is points that each move a twentieth of their spacing a frame, in a direction that wanders.
type crowd struct {
	points, frames int
	// A clumped crowd has twenty bell-shaped clumps, of which the widest is thirty times as wide as the narrowest.
	clumped bool
}

// table returns the path of a file with the columns id, time, x and y, in order of time. Without frames, it has just x and y.
func (b bench) table(c crowd) string {
	type walker struct{ x, y, heading, step float64 }
	const side, clumps = 1000.0, 20
	random := rand.New(rand.NewPCG(1, 2))
	var centres [clumps][2]float64
	for i := range centres {
		centres[i] = [2]float64{side * random.Float64(), side * random.Float64()}
	}
	walkers := make([]walker, c.points)
	for i := range walkers {
		w := walker{side * random.Float64(), side * random.Float64(), 2 * math.Pi * random.Float64(), side / math.Sqrt(float64(c.points)) / 20}
		if c.clumped {
			centre, width := centres[i%clumps], math.Pow(30, float64(i%clumps)/(clumps-1))
			w.x, w.y = centre[0]+width*random.NormFloat64(), centre[1]+width*random.NormFloat64()
			w.step = width * math.Sqrt(4*math.Pi*clumps/float64(c.points)) / 20
		}
		walkers[i] = w
	}

	file, err := os.Create(b.save(nil))
	b.must(err)
	out := bufio.NewWriter(file)
	if c.frames == 0 {
		fmt.Fprintln(out, "x,y")
		for _, w := range walkers {
			fmt.Fprintf(out, "%.6f,%.6f\n", w.x, w.y)
		}
	} else {
		fmt.Fprintln(out, "id,time,x,y")
	}
	for frame := range c.frames {
		for i, w := range walkers {
			fmt.Fprintf(out, "%d,%d,%.6f,%.6f\n", i, frame, w.x, w.y)
			walkers[i] = walker{w.x + w.step*math.Cos(w.heading), w.y + w.step*math.Sin(w.heading), w.heading + 0.2*random.NormFloat64(), w.step}
		}
	}
	b.must(errors.Join(out.Flush(), file.Close()))
	return file.Name()
}

func trackOf(table string) []string { return []string{"kmst", "track", table, "--quiet", "--json"} }

// scipy returns a Python that has SciPy, or skips.
func (b bench) scipy() string {
	for _, python := range []string{"python3", "/usr/bin/python3"} {
		if exec.Command(python, "-c", "import scipy").Run() == nil {
			return python
		}
	}
	b.Skip("no python3 has SciPy")
	return ""
}

// BenchmarkBaselineTrack compares finding every swap of 10,000 points over 100 frames with SciPy's trees of the frames alone.
func BenchmarkBaselineTrack(tb *testing.B) {
	b := bench{B: tb}
	table := b.table(crowd{points: 10_000, frames: 100})
	costs := b.sideBySide(trackOf(table), []string{b.scipy(), "../yardstick/perframe.py", table})
	b.compare(costs[0], costs[1])
	b.ReportMetric(float64(b.figures(trackOf(table)...).Swaps), "swaps")
}

// BenchmarkTrackGrowth compares 10,000 points over 100 frames with ten times the points, and with ten times the frames.
func BenchmarkTrackGrowth(tb *testing.B) {
	for _, name := range []string{"uniform", "clumped"} {
		tb.Run(name, func(tb *testing.B) {
			b := bench{B: tb}
			track := func(points, frames int) []string { return trackOf(b.table(crowd{points, frames, name == "clumped"})) }
			costs := b.sideBySide(track(10_000, 100), track(100_000, 100), track(10_000, 1000))
			b.ReportMetric(costs[0].seconds, "base-s")
			b.ReportMetric(costs[1].seconds/costs[0].seconds, "points-ratio")
			b.ReportMetric(costs[2].seconds/costs[0].seconds, "frames-ratio")
			b.ReportMetric(max(costs[1].megabytes, costs[2].megabytes), "peak-MB")
		})
	}
}

// BenchmarkBaselinePoints compares the tree of a million points with one run of Kruskal's algorithm on a million edges.
func BenchmarkBaselinePoints(tb *testing.B) {
	b := bench{B: tb}
	baseline := b.baseline()
	costs := b.sideBySide(
		[]string{"kmst", "forest", b.table(crowd{points: 1_000_000})},
		[]string{baseline, "kruskal", b.output(baseline, "graph", "random", "250000", "1000000", "1")},
		[]string{"kmst", "forest", b.table(crowd{points: 1_000_000, clumped: true})},
	)
	b.compare(costs[0], costs[1])
	b.ReportMetric(costs[2].seconds, "clumped-s")
}
