package expiry

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/model"
)

func sighting(u, v string, w, t float64) Sighting {
	return Sighting{Edge: model.Edge{Name: model.Name{U: u, V: v}, W: w}, T: t}
}

// transcript gives each operation after its line, and marks the sightings that added nothing.
func transcript(opts Options, sightings ...Sighting) string {
	var said []string
	tracker := NewTracker(opts, func(op model.Op, line int) {
		name := strings.TrimSpace(op.U + op.V + " " + op.Key)
		switch op.Kind {
		case model.OpAdvance:
			said = append(said, fmt.Sprint(line, " advance ", op.T))
		case model.OpAdd:
			said = append(said, fmt.Sprint(line, " add ", name, " ", op.W))
		case model.OpDelete:
			said = append(said, fmt.Sprint(line, " del ", name))
		}
	})
	for i, s := range sightings {
		s.Line = i + 1
		added := tracker.See(s)
		if !added {
			said = append(said, fmt.Sprint(s.Line, " repeat"))
		}
	}
	return strings.Join(said, " / ")
}

func TestScenarios(t *testing.T) {
	for _, c := range []struct {
		name      string
		opts      Options
		sightings []Sighting
		want      string
	}{
		{
			"an edge expires at its own time", Options{Lifetime: 10},
			[]Sighting{sighting("a", "b", 1, 1), sighting("c", "d", 1, 20)},
			"1 advance 1 / 1 add ab 1 / 1 advance 11 / 1 del ab / 2 advance 20 / 2 add cd 1",
		},
		{
			"a sighting at the last moment renews it", Options{Lifetime: 10},
			[]Sighting{sighting("a", "b", 1, 0), sighting("b", "a", 1, 10), sighting("a", "b", 1, 21)},
			"1 add ab 1 / 2 advance 10 / 2 repeat / 2 advance 20 / 2 del ab / 3 advance 21 / 3 add ab 1",
		},
		{
			"another weight is a parallel edge", Options{Lifetime: 10},
			[]Sighting{sighting("a", "b", 1, 0), sighting("b", "a", 2, 0), sighting("a", "b", 3, 11)},
			"1 add ab 1 / 2 add ba line2 2 / 1 advance 10 / 1 del ab / 2 del ab line2 / 3 advance 11 / 3 add ab 3",
		},
		{
			"without a lifetime edges stay", Options{},
			[]Sighting{sighting("a", "b", 1, 0), sighting("a", "b", 1, 1e9)},
			"1 add ab 1 / 2 advance 1e+09 / 2 repeat",
		},
		{
			"beside other edges each has a key", Options{Start: 5, Occupied: true},
			[]Sighting{sighting("a", "b", 1, 5)},
			"1 add ab line1 1",
		},
	} {
		if got := transcript(c.opts, c.sightings...); got != c.want {
			t.Errorf("%s\n got: %s\nwant: %s", c.name, got, c.want)
		}
	}
}

// After each sighting, the operations so far leave exactly the edges that were seen within the lifetime.
func TestGraphHoldsTheRecentEdges(t *testing.T) {
	const lifetime = 4
	for seed := range uint64(50) {
		random := rand.New(rand.NewPCG(seed, 0))
		graph, clock := map[model.Name]float64{}, 0.0
		tracker := NewTracker(Options{Lifetime: lifetime}, func(op model.Op, _ int) {
			name := model.Name{U: min(op.U, op.V), V: max(op.U, op.V), Key: op.Key}
			_, present := graph[name]
			switch {
			case op.Kind == model.OpAdvance && op.T > clock:
				clock = op.T
			case op.Kind == model.OpAdd && !present:
				graph[name] = op.W
			case op.Kind == model.OpDelete && present:
				delete(graph, name)
			default:
				t.Fatalf("seed %d: a graph would refuse %+v", seed, op)
			}
		})
		lastSeen, now := map[string]float64{}, 0.0
		for line := range 200 {
			now += float64(random.IntN(3))
			s := sighting(strconv.Itoa(random.IntN(3)), strconv.Itoa(random.IntN(3)), float64(random.IntN(2)), now)
			s.Line = line
			tracker.See(s)
			lastSeen[fmt.Sprint(min(s.U, s.V), max(s.U, s.V), s.W)] = now
			maps.DeleteFunc(lastSeen, func(_ string, seen float64) bool { return seen+lifetime < now })
			var got []string
			for name, w := range graph {
				got = append(got, fmt.Sprint(name.U, name.V, w))
			}
			slices.Sort(got)
			if want := slices.Sorted(maps.Keys(lastSeen)); !slices.Equal(got, want) || clock != now {
				t.Fatalf("seed %d: at %v the graph holds %q, want %q at %v", seed, clock, got, want, now)
			}
		}
	}
}
