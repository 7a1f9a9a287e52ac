package workload

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"math/rand/v2"

	"github.com/kinetic-mst/kmst/internal/model"
)

const (
	// Points stand at whole ticks, of which so many make their spacing.
	spacingTicks = 1_000_000
	// Clumps lie in a field that is so many times as wide as uniform points would fill.
	clumpSpread = 10
	longestStep = 1000
	mostFrames  = 50_000 // so that a row of a series fits in the longest line that is read
	costTicks   = 1_000_000_000
)

// Points describes points that wander. Each has about one unit of area, or of volume, to itself, so their spacing is 1.
type Points struct {
	Count, Frames, Dimensions int
	// Clumps is how many crowds they start in, or 0 for one even spread.
	Clumps int
	// Step is how far each moves in a frame, in a new random direction.
	Step float64
	Seed uint64
}

// Position is where a point is at a frame.
type Position struct {
	Point, Frame int
	At           [3]float64
}

// Positions returns those of all the points, frame by frame.
func (p Points) Positions() (iter.Seq[Position], error) {
	switch {
	case p.Count < 1 || p.Count > limit:
		return nil, fmt.Errorf("--vertices is %d, but must be from 1 to %d", p.Count, limit)
	case p.Dimensions != 2 && p.Dimensions != 3:
		return nil, errors.New("--dimensions must be 2 or 3")
	case p.Clumps < 0 || p.Clumps > p.Count:
		return nil, fmt.Errorf("--clumps is %d, but there are only %d points", p.Clumps, p.Count)
	case !(p.Step >= 0 && p.Step <= longestStep):
		return nil, fmt.Errorf("--step must be from 0 to %d", longestStep)
	}
	return func(yield func(Position) bool) {
		random := rand.New(rand.NewPCG(p.Seed, graphSequence))
		ticks := p.scatter(random)
		for frame := range p.Frames {
			for i := range ticks {
				if frame > 0 {
					p.move(random, &ticks[i])
				}
				position := Position{Point: i, Frame: frame}
				for axis, at := range ticks[i] {
					position.At[axis] = float64(at) / spacingTicks
				}
				if !yield(position) {
					return
				}
			}
		}
	}, checkFrames(p.Frames)
}

func checkFrames(frames int) error {
	if frames < 1 || frames > mostFrames {
		return fmt.Errorf("--frames is %d, but must be from 1 to %d", frames, mostFrames)
	}
	return nil
}

// side returns the ticks along a square or a cube that has a unit of room for each of so many points.
func (p Points) side(points int) int64 {
	const parts = 16 // of a unit, to which the side is rounded up
	side, room := int64(0), int64(0)
	for room < int64(points)*parts*parts*parts {
		side++
		room = side * side * parts
		if p.Dimensions == 3 {
			room = side * side * side
		}
	}
	return side * spacingTicks / parts
}

// scatter returns the first positions. A clump thins out toward its edge, as a sum of three uniform numbers does.
func (p Points) scatter(random *rand.Rand) [][3]int64 {
	uniform := func(count int, side int64) [][3]int64 {
		ticks := make([][3]int64, count)
		for i := range ticks {
			for axis := range p.Dimensions {
				ticks[i][axis] = random.Int64N(side)
			}
		}
		return ticks
	}
	if p.Clumps == 0 {
		return uniform(p.Count, p.side(p.Count))
	}
	corners, side := uniform(p.Clumps, clumpSpread*p.side(p.Count)), p.side(p.Count/p.Clumps)*2/3
	ticks := make([][3]int64, p.Count)
	for i := range ticks {
		corner := corners[random.IntN(p.Clumps)]
		for axis := range p.Dimensions {
			ticks[i][axis] = corner[axis] + random.Int64N(side) + random.Int64N(side) + random.Int64N(side)
		}
	}
	return ticks
}

// move takes a step toward a random point of a ball. No sum of products is rounded, so no architecture can fuse one.
func (p Points) move(random *rand.Rand, at *[3]int64) {
	const radius = 1 << 20
	var direction [3]int64
	square := int64(0)
	for square == 0 || square > radius*radius {
		square = 0
		for axis := range p.Dimensions {
			direction[axis] = random.Int64N(2*radius+1) - radius
			square += direction[axis] * direction[axis]
		}
	}
	scale := p.Step * spacingTicks / math.Sqrt(float64(square))
	for axis, part := range direction {
		at[axis] += int64(math.Round(float64(part) * scale))
	}
}

// Costs is a link with its cost at each frame. The slice is used again for the next link.
type Costs struct {
	model.Name
	At []float64
}

// Series returns the links of a graph, with costs that are independent and uniform in [0, 1).
func Series(spec Spec, frames int) (iter.Seq[Costs], error) {
	edges, err := Graph(spec)
	if err != nil {
		return nil, err
	}
	return func(yield func(Costs) bool) {
		random, costs := rand.New(rand.NewPCG(spec.Seed, updateSequence)), make([]float64, frames)
		for e := range edges {
			for i := range costs {
				costs[i] = float64(random.Int64N(costTicks)) / costTicks
			}
			if !yield(Costs{e.Name, costs}) {
				return
			}
		}
	}, checkFrames(frames)
}
