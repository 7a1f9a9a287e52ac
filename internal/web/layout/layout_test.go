package layout

import (
	"math"
	"slices"
	"testing"
)

func apart(a, b Point) float64 { return math.Hypot(a.X-b.X, a.Y-b.Y) }

func lattice(side int32) Graph {
	g := make(Graph, side*side)
	for v := range side * side {
		if v%side > 0 {
			g.Join(v, v-1)
		}
		if v >= side {
			g.Join(v, v-side)
		}
	}
	return g
}

// checkClear also fails on a point that is not a number.
func checkClear(t *testing.T, points []Point, least float64) {
	t.Helper()
	for u, p := range points {
		for v, q := range points[:u] {
			if d := apart(p, q); d < least || math.IsNaN(d) {
				t.Fatalf("vertices %d and %d are %v apart", u, v, d)
			}
		}
	}
}

func TestLatticeIsUnfolded(t *testing.T) {
	for _, side := range []int32{3, 40} { // in the second, only some vertices are pivots
		g := lattice(side)
		points := Place(g)
		checkClear(t, points, 0.5)
		for u, neighbours := range g {
			for _, v := range neighbours {
				if d := apart(points[u], points[v]); d > 1.6 {
					t.Fatalf("side %d: the edge %d %d is %v long", side, u, v, d)
				}
			}
		}
		if side == 3 && !slices.Equal(points, Place(g)) {
			t.Error("a second layout differs")
		}
	}
}

func TestComponentsStayApart(t *testing.T) {
	g := make(Graph, 24) // a path, a star, a triangle, a pair with parallel edges, a loop, and single vertices
	for _, e := range [][2]int32{{0, 1}, {1, 2}, {2, 3}, {4, 5}, {4, 6}, {4, 7}, {4, 8}, {4, 9}, {10, 11}, {11, 12}, {12, 10}, {13, 14}, {14, 13}, {15, 15}} {
		g.Join(e[0], e[1])
	}
	points := Place(g)
	checkClear(t, points, 0.9)
	if low, high := Bounds(points[:4]); high.Y-low.Y > 0.3 {
		t.Errorf("the path is not flat: %v", points[:4])
	}
	if low, high := Bounds(points); high.X-low.X > 3*(high.Y-low.Y) || high.Y-low.Y > 3*(high.X-low.X) {
		t.Errorf("the components fill a strip, from %v to %v", low, high)
	}
	if points := Place(nil); len(points) != 0 {
		t.Errorf("nothing was placed at %v", points)
	}
}

func TestCompleteKeepsWhatIsKnown(t *testing.T) {
	g := make(Graph, 6)
	g.Join(1, 2)
	g.Join(4, 5)
	points := []Point{{0, 0}, {1, 1}, 5: {}}
	Complete(g, points, []bool{true, true, 5: false})
	checkClear(t, points, 0.05)
	if points[0] != (Point{0, 0}) || points[1] != (Point{1, 1}) || apart(points[1], points[2]) > 0.2 || points[3].Y >= 0 {
		t.Errorf("got %v", points)
	}
}
