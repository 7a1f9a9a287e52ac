package kmst_test

import (
	"math"
	"math/rand/v2"
	"os"
	"strconv"
	"testing"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/files/positions"
)

// BenchmarkUncertainEdges has 100,000 intervals of width 1, whose lower limits are spread over a width of 1.
func BenchmarkUncertainEdges(b *testing.B) {
	const count = 100_000
	for _, shape := range []struct {
		name           string
		vertices, path int // the first edges are a path, and the rest are random
		// The random edges are heavier by this much, which keeps a path's tree deep and its cycles long.
		lift float64
	}{{"random", count / 5, 0, 0}, {"path", count / 2, count/2 - 1, 0.75}} {
		random := rand.New(rand.NewPCG(1, 1))
		edges, weights := make([]kmst.Interval, count), make([]float64, count)
		for i := range edges {
			u, v, low := i, i+1, random.Float64()
			if i >= shape.path {
				u, v, low = random.IntN(shape.vertices), random.IntN(shape.vertices), low+shape.lift
			}
			edges[i] = kmst.Interval{U: strconv.Itoa(u), V: strconv.Itoa(v), Key: strconv.Itoa(i), Low: low, High: low + 1}
			weights[i] = low + 0.001 + 0.998*random.Float64()
		}
		b.Run(shape.name+"/prove", func(b *testing.B) {
			for b.Loop() {
				proof, err := kmst.ProveEdges(b.Context(), edges, answering(weights))
				reportProbes(b, proof.Probes, err)
			}
		})
		b.Run(shape.name+"/fewest", func(b *testing.B) {
			for b.Loop() {
				fewest, err := kmst.FewestProbes(b.Context(), edges, weights)
				reportProbes(b, fewest, err)
			}
		})
	}
}

func reportProbes(b *testing.B, probes int, err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
	b.ReportMetric(float64(probes), "probes")
}

// BenchmarkUncertainPoints puts discs on the cities of pr1002, of which the nearest are 100 apart.
func BenchmarkUncertainPoints(b *testing.B) {
	const path = "../shared/data/pr1002.tsp"
	file, err := os.Open(path)
	if err != nil {
		b.Skipf("the public data is not at %s", path)
	}
	defer file.Close()
	cities, err := positions.ReadAreas(file, path, nil)
	if err != nil {
		b.Fatal(err)
	}
	for _, discs := range []struct {
		name   string
		radius float64
	}{{"disjoint", 49}, {"overlapping", 500}} {
		random := rand.New(rand.NewPCG(1, 1))
		var areas []kmst.Area
		var positions []kmst.Position
		for _, city := range cities.Rows {
			x, y, r := city.Center[0], city.Center[1], 0.999*discs.radius*math.Sqrt(random.Float64())
			sin, cos := math.Sincos(2 * math.Pi * random.Float64())
			areas = append(areas, kmst.Area{Name: city.Name, Center: kmst.Position{X: x, Y: y}, Radius: discs.radius})
			positions = append(positions, kmst.Position{X: x + r*cos, Y: y + r*sin})
		}
		b.Run(discs.name, func(b *testing.B) {
			for b.Loop() {
				proof, err := kmst.ProvePoints(b.Context(), areas, answering(positions))
				if reportProbes(b, proof.Probes, err); (proof.Overlap == nil) != (discs.name == "disjoint") {
					b.Fatalf("the overlap is %q", proof.Overlap)
				}
			}
		})
	}
}
