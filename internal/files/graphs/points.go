package graphs

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/euclid"
	"github.com/kinetic-mst/kmst/internal/engine/globe"
	"github.com/kinetic-mst/kmst/internal/files/frames"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/questions/frames/job"
)

// mostPaired is the most points of which every pair is made an edge. They have 4.5 million.
const mostPaired = 3000

func detectPoints(g *graphFile, _ text.Lines) func() error {
	if choosesColumns(&g.Options) || !frames.DetectPoints(g.File) {
		return nil
	}
	return g.readPoints
}

// readPoints joins the points of a file by their distances: every pair, in order of age, or if
// the options ask for no more, only those of their minimum spanning tree.
func (g *graphFile) readPoints() error {
	if choosesColumns(&g.Options) {
		return g.ErrorNext(requireNoColumns(&g.Options))
	}
	points, err := frames.ReadPoints(g.File, g.sink)
	if err != nil {
		return err
	}
	count := len(points.At)
	g.Describe("edges", "every pair, by distance; the rows are those of their tree", "")
	caller := g.Options.Caller()
	if caller.OnPoints != nil {
		caller.OnPoints(count)
	}
	if g.Options.TreeOnly {
		tree, err := new(euclid.Solver).Tree(cmp.Or(caller.Context, context.Background()), points.At, points.At)
		if err != nil {
			return g.ErrorAt(0, err)
		}
		return g.joinPoints(&points, tree)
	}
	if count > mostPaired {
		return g.ErrorAt(0, fmt.Errorf("this needs an edge for each pair of the %d points, and more than %d have too many; "+
			"kmst forest and kmst groups take any number, without --maximum or --graph", count, mostPaired))
	}
	var pairs []euclid.Pair
	for u := range int32(count) {
		pairs = pairs[:0]
		for v := u + 1; v < int32(count); v++ {
			pairs = append(pairs, euclid.Pair{U: u, V: v})
		}
		if err := g.joinPoints(&points, pairs); err != nil {
			return err
		}
	}
	return nil
}

// joinPoints gives the sink an edge for each pair. The points lie at random in memory, so it
// fetches those of many pairs in loops of their own, in which the processor waits for several at once.
func (g *graphFile) joinPoints(points *frames.Points, pairs []euclid.Pair) error {
	const together = 256
	var lengths [together]float64
	var ends [together][2]int // of the two names in the text
	var buffer []byte
	for run := range slices.Chunk(pairs, together) {
		for i, pair := range run {
			lengths[i] = job.Distance(points.At[pair.U], points.At[pair.V])
		}
		buffer = buffer[:0]
		for i, pair := range run {
			buffer = points.AppendName(buffer, pair.U)
			ends[i][0] = len(buffer)
			buffer = points.AppendName(buffer, pair.V)
			ends[i][1] = len(buffer)
		}
		names, start := string(buffer), 0
		for i, end := range ends[:len(run)] {
			e := model.Edge{Name: model.Name{U: names[start:end[0]], V: names[end[0]:end[1]]}, W: lengths[i]}
			start = end[1]
			if points.Globe {
				e.W = globe.Arc(e.W)
			}
			if !model.Finite(e.W) {
				return g.ErrorAt(0, fmt.Errorf("the distance from %s to %s is too large for a float64", text.Quote(e.U), text.Quote(e.V)))
			}
			if err := g.sink.Edge(e); err != nil {
				return g.ErrorAt(0, err)
			}
		}
	}
	return nil
}
