package kmst_test

import (
	"errors"
	"math"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst"
)

func TestBadOptions(t *testing.T) {
	for _, opts := range []kmst.Options{
		{From: math.NaN()}, {From: math.Inf(1)}, {From: math.Inf(-1)}, {ClusterSize: 1}, {ClusterSize: -1}, {Batch: -1},
	} {
		if g, err := kmst.Open(t.Context(), nil, opts); g != nil || !errors.Is(err, kmst.ErrInvalid) {
			t.Errorf("%+v: got %v, want ErrInvalid", opts, err)
		}
	}
}

func TestTheTreeOfPointsGivesNoMaximumForest(t *testing.T) {
	points := kmst.FromReader(strings.NewReader("x,y\n0,0\n3,4\n3,0\n"), "points.csv", kmst.ReadOptions{TreeOnly: true})
	if g, err := kmst.Open(t.Context(), points, kmst.Options{Maximum: true}); g != nil || !errors.Is(err, kmst.ErrInvalid) {
		t.Errorf("got %v, want ErrInvalid", err)
	}
}

func TestExtremeOptions(t *testing.T) {
	const n = 10
	for _, opts := range []kmst.Options{{From: -math.MaxFloat64}, {ClusterSize: 2, Batch: 1}, {ClusterSize: math.MaxInt, Batch: math.MaxInt}} {
		g := open(t, ladder(n), opts)
		if records, s := apply(t, g, kmst.AdvanceTo(math.Inf(1))), summary(t, g); len(records) != n || s.T != n {
			t.Errorf("%+v: %d swaps end in %+v, want %d at t = %[4]d", opts, len(records), s, n)
		}
	}
}

func TestStarRespectsClusterSize(t *testing.T) {
	const spokes, size = 100_000, 500
	star := make([]kmst.Edge, spokes)
	for i := range star {
		star[i] = kmst.Edge{U: "hub", V: strconv.Itoa(i), W: 1, Slope: 1}
	}
	g := open(t, star, kmst.Options{ClusterSize: size})
	apply(t, g, kmst.Add(kmst.Edge{U: "0", V: "99999", W: 2}), kmst.AdvanceTo(2), kmst.Delete(star[7].Name()))
	want := kmst.Summary{T: 2, Vertices: spokes + 1, Edges: spokes, Components: 2, Swaps: 1, Weight: 3*(spokes-2) + 2, Slope: spokes - 2}
	if got := summary(t, g); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	stats, err := g.Stats(t.Context())
	if err != nil || stats.ClusterSize != size || stats.LargestCluster > size || stats.Clusters*stats.LargestCluster < spokes {
		t.Errorf("got %+v, %v; want clusters of at most %d that cover the star", stats, err, size)
	}
}

// The graph fills several pages of the table, which a fixed one frees as it plants its clusters.
func TestAFixedGraphSweepsAlikeAndRefusesUpdates(t *testing.T) {
	edges := ladder(5000)
	edges[3].Key = "keyed"
	ops := []kmst.Op{kmst.AskForest(), kmst.AdvanceTo(4000), kmst.AskBottleneck(edges[0].U, edges[9].V), kmst.AskNext(), kmst.AskForest()}
	usual, fixed := open(t, edges, kmst.Options{}), open(t, edges, kmst.Options{Lazy: true, Fixed: true})
	wantRefusals := func() {
		for _, op := range []kmst.Op{kmst.Add(kmst.Edge{U: "x", V: "y"}), kmst.Set(edges[1]), kmst.Delete(edges[1].Name()), kmst.AddVertex("x"), kmst.DeleteVertex(edges[1].U)} {
			if _, err := fixed.Apply(t.Context(), kmst.AskTotal(), op, op); !errors.Is(err, kmst.ErrInvalid) {
				t.Errorf("%+v: got %v, want ErrInvalid", op, err)
			}
		}
	}
	wantRefusals()
	if got, want := apply(t, fixed, ops...), apply(t, usual, ops...); !reflect.DeepEqual(got, want) {
		t.Errorf("the fixed graph gives %d records that differ from the usual %d", len(got), len(want))
	}
	wantRefusals()
	if got, want := summary(t, fixed), summary(t, usual); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}
