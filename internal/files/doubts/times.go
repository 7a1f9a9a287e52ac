package doubts

import (
	"math"
	"slices"

	"github.com/kinetic-mst/kmst/internal/files/tables"
)

// AdviceRun ends a message about a stream that was given as a graph.
const AdviceRun = "read it with kmst run --ops"

// events finds a column of dates or Unix times among those that were given a role.
func (s *sample) events() *finding {
	for i, role := range []string{"one end", "one end", "the weight", "the slope"} {
		c := s.column(s.Source + i)
		dated := c.All(tables.Date)
		if !c.HoldsInstants() || !dated && len(s.Rows) <= enoughRows {
			continue
		}
		if i >= 2 && !areAlike(s.source, s.target) {
			continue
		}
		// Vertices can have numbers that large, or be days, but then both ends do.
		if i < 2 && (s.cells() < 3 || s.source.HoldsInstants() && s.target.HoldsInstants() || !c.Rises() && !dated || !areAlike(s.target, s.weight)) {
			continue
		}
		what := "Unix times"
		if dated {
			what = "dates"
		}
		return findingOf("column %d looks like %s, but is taken for %s; if this is a stream of events, %s", s.Source+i+1, what, role, AdviceRun)
	}
	return nil
}

// trajectories finds rows of a time, an object and its position. The first two columns then
// form a grid, in which one stands still while the other goes round.
func (s *sample) trajectories() *finding {
	slow, fast := s.source, s.target
	numeric := func(c *tables.Column) bool { return c.All(tables.Whole, tables.Fraction) }
	dated := slow.All(tables.Date) != fast.All(tables.Date)
	if s.cells() < 4 || s.cells() > 5 || !numeric(s.weight) || !numeric(s.slope) || !dated && (!numeric(slow) && !numeric(fast) || !goesRound(slow, fast)) {
		return nil
	}
	// The same grid is a bipartite graph, unless the positions move smoothly or one column is plainly times.
	x := s.weight.Numbers()
	withSlow, withFast := meanStep(slow, x), meanStep(fast, x)
	time, id := s.Source, s.Target
	const smooth = 4
	switch {
	case dated && slow.All(tables.Date):
	case dated:
		time, id = id, time
	case smooth*withFast < withSlow && numeric(slow):
	case smooth*withSlow < withFast && numeric(fast):
		time, id = id, time
	case looksSampled(slow) && slow.Overlap(fast) < 0.5:
	case numeric(slow) && len(s.Rows) == s.Edges && slow.Loops(fast) > 0 && slow.Distinct() != fast.Distinct():
		// A bipartite graph has no loops, and a table of all pairs is square.
	case looksSampled(fast) && slow.Overlap(fast) < 0.5:
		time, id = id, time
	default:
		return nil
	}
	position := columnNumber(s.Source+2) + "," + columnNumber(s.Source+3)
	if s.cells() == 5 {
		position += "," + columnNumber(s.Source+4)
	}
	return findingOf("the rows look like trajectories of points, each a time, an object and its position; read them with kmst track --time %d --id %d --position %s",
		time+1, id+1, position)
}

// goesRound reports whether slow comes in several runs of one value, and the values of fast
// come back from one run to the next.
func goesRound(slow, fast *tables.Column) bool {
	runs := 1
	for i := 1; i < len(slow.Cells); i++ {
		if slow.Cells[i] != slow.Cells[i-1] {
			runs++
		}
	}
	rows := len(slow.Cells)
	return rows >= 2*enoughRows && runs >= 2 && 2*runs <= rows && runs == slow.Distinct() && 2*fast.Distinct() <= rows && 4*rows >= 3*(runs-1)*fast.Distinct()
}

// meanStep is how far x moves, on average, between rows that follow each other among those with the same key.
func meanStep(key *tables.Column, x []float64) float64 {
	last, sum, steps := map[string]float64{}, 0.0, 0
	for i, cell := range key.Cells {
		if before, seen := last[cell]; seen {
			sum += math.Abs(x[i] - before)
			steps++
		}
		last[cell] = x[i]
	}
	return sum / float64(max(1, steps))
}

// looksSampled reports whether a column has three numbers or more, in equal steps other than 1.
func looksSampled(c *tables.Column) bool {
	if !c.All(tables.Whole, tables.Fraction) {
		return false
	}
	values := slices.Compact(slices.Sorted(slices.Values(c.Numbers())))
	if len(values) < enoughRows {
		return false
	}
	step := values[1] - values[0]
	for i := 2; i < len(values); i++ {
		if math.Round(10*(values[i]-values[i-1])/step) != 10 {
			return false
		}
	}
	return step != 1
}

// series finds rows of two ends, a time and a cost, in which every pair comes once at each time.
func (s *sample) series() *finding {
	if s.cells() != 4 || s.Weight == tables.Absent || s.Slope == tables.Absent {
		return nil
	}
	for _, columns := range [][2]int{{s.Weight, s.Slope}, {s.Slope, s.Weight}} {
		if times := s.column(columns[0]); times.All(tables.Whole) && s.repeatsPairsAt(times) {
			return findingOf("each pair of vertices comes once for each value in column %d, which looks like a time; read the costs over time with kmst series --source %d --target %d --time %d --weight %d",
				columns[0]+1, s.Source+1, s.Target+1, columns[0]+1, columns[1]+1)
		}
	}
	return nil
}

func (s *sample) repeatsPairsAt(times *tables.Column) bool {
	if times.Distinct() < 2 || enoughRows*times.Distinct() > len(s.Rows) {
		return false
	}
	pairs, samples := map[[2]string]bool{}, map[[3]string]bool{}
	for i, t := range times.Cells {
		u, v := s.source.Cells[i], s.target.Cells[i]
		pairs[[2]string{u, v}], samples[[3]string{u, v, t}] = true, true
	}
	// A sample that is not the whole file may stop part of the way through a pair or a time.
	missing := len(pairs)*times.Distinct() - len(s.Rows)
	return len(samples) == len(s.Rows) && (missing == 0 || len(s.Rows) != s.Edges && len(s.Rows) >= 2*len(pairs) && missing < max(len(pairs), times.Distinct()))
}
