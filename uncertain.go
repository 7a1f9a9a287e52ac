package kmst

import (
	"cmp"
	"context"
	"fmt"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/questions/uncertain"
)

// Interval is an edge whose weight is Low if that equals High, and otherwise lies strictly between them.
type Interval struct {
	U, V, Key string
	Low, High float64
}

// Name is the name of e.
func (e Interval) Name() Name { return Name{e.U, e.V, e.Key} }

// Check fails with [ErrInvalid] unless the edge could have the given weight.
func (e Interval) Check(weight float64) error {
	if (uncertain.Interval{Low: e.Low, High: e.High}).Admits(weight) {
		return nil
	}
	allowed := fmt.Sprintf("strictly between %v and %v", e.Low, e.High)
	if e.Low == e.High {
		allowed = fmt.Sprint(e.Low)
	}
	return model.Because(ErrInvalid, fmt.Sprintf("the weight of %s is given as %v, and must be %s", model.Name(e.Name()).Quoted(), weight, allowed))
}

// Proof is a forest that is minimum whatever the values that were not probed.
type Proof struct {
	// Forest is in order of age.
	Forest []Name
	Probes int
	// Overlap names two areas that overlap, if [ProvePoints] was given any. The
	// forest is right all the same, but there is no bound on the probes.
	Overlap []string
}

// ProveEdges finds a minimum spanning forest, with at most twice as many probes as
// any proof needs. Parallel edges need keys. probe is given the index of an edge, at most once, and returns its weight.
//
// If a probe fails or is outside its interval, so does the call. The probes come in
// the same order for the same input, so a callback that remembers its answers resumes.
func ProveEdges(ctx context.Context, edges []Interval, probe func(ctx context.Context, edge int) (float64, error)) (Proof, error) {
	vertices, numbered, err := numberIntervals(edges)
	if err != nil {
		return Proof{}, err
	}
	var proof Proof
	forest, err := uncertain.SolveIntervals(ctx, vertices, numbered, func(i int32) (float64, error) {
		weight, err := probe(ctx, int(i))
		if err != nil {
			return 0, fmt.Errorf("the probe of %s: %w", model.Name(edges[i].Name()).Quoted(), err)
		}
		proof.Probes++
		return weight, edges[i].Check(weight)
	})
	for _, i := range forest {
		proof.Forest = append(proof.Forest, edges[i].Name())
	}
	return proof, err
}

// FewestProbes is how many probes a proof needs at the least, given each edge's true weight.
func FewestProbes(ctx context.Context, edges []Interval, weights []float64) (int, error) {
	vertices, numbered, err := numberIntervals(edges)
	if err == nil && len(weights) != len(edges) {
		err = fmt.Errorf("%w: there are %d edges and %d weights", ErrInvalid, len(edges), len(weights))
	}
	for i := 0; err == nil && i < len(edges); i++ {
		err = edges[i].Check(weights[i])
	}
	if err != nil {
		return 0, err
	}
	return uncertain.Optimum(ctx, vertices, numbered, weights)
}

func numberIntervals(edges []Interval) (vertices int, numbered []uncertain.Interval, err error) {
	numbers, named := map[string]int32{}, make(map[Name]bool, len(edges))
	number := func(name string) int32 {
		if _, known := numbers[name]; !known {
			numbers[name], err = int32(len(numbers)), cmp.Or(err, model.CheckName(name))
		}
		return numbers[name]
	}
	for i, e := range edges {
		if !model.Finite(e.Low) || !model.Finite(e.High) || e.Low > e.High {
			err = fmt.Errorf("%w: the limits are %v and %v; they must be finite and in order", ErrInvalid, e.Low, e.High)
		}
		name := Name{min(e.U, e.V), max(e.U, e.V), e.Key}
		if named[name] {
			err = fmt.Errorf("%w: %s; parallel edges need keys", ErrEdgeExists, model.Name(e.Name()).Quoted())
		}
		named[name] = true
		numbered = append(numbered, uncertain.Interval{U: number(e.U), V: number(e.V), Low: e.Low, High: e.High})
		if err != nil {
			return 0, nil, fmt.Errorf("edge %d: %w", i, err)
		}
	}
	return len(numbers), numbered, nil
}

// Position is a point in space. In the plane, Z is zero.
type Position struct{ X, Y, Z float64 }

func (p Position) internal() [3]float64 { return [3]float64{p.X, p.Y, p.Z} }
func (p Position) finite() bool         { return model.Finite(p.X) && model.Finite(p.Y) && model.Finite(p.Z) }

// Area is a vertex that is at Center if Radius is zero, and otherwise strictly nearer to it than that.
type Area struct {
	Name   string
	Center Position
	Radius float64
}

func (a Area) internal() uncertain.Ball {
	return uncertain.Ball{Centre: a.Center.internal(), Radius: a.Radius}
}

// Check fails with [ErrInvalid] unless the area is well formed and the vertex could be at p.
func (a Area) Check(p Position) error {
	switch {
	case !a.Center.finite() || !model.Finite(a.Radius) || a.Radius < 0:
		return fmt.Errorf("%w: %s needs a finite center, and a finite radius that is not negative", ErrInvalid, model.Quote(a.Name))
	case !p.finite() || !a.internal().Admits(p.internal()):
		dimensions, place := 3, fmt.Sprintf("inside the radius %v of", a.Radius)
		if p.Z == 0 && a.Center.Z == 0 {
			dimensions = 2
		}
		if a.Radius == 0 {
			place = "its known position"
		}
		given, center := p.internal(), a.Center.internal()
		return model.Because(ErrInvalid, fmt.Sprintf("the position of %s is given as %v, which is not %s %v",
			model.Quote(a.Name), given[:dimensions], place, center[:dimensions]))
	}
	return model.CheckName(a.Name)
}

// ProvePoints is [ProveEdges] for the complete graph of up to 50,000 points, whose
// edges weigh their exact lengths and are aged by their first point and then their
// second. A probe gives a point's position. Unless areas overlap, there are at
// most four times as many as any proof from the ranges of the distances needs.
func ProvePoints(ctx context.Context, areas []Area, probe func(ctx context.Context, point int) (Position, error)) (Proof, error) {
	balls, named := make([]uncertain.Ball, len(areas)), map[string]bool{}
	for i, a := range areas {
		err := a.Check(a.Center)
		if named[a.Name] {
			err = fmt.Errorf("%w: the name %s is repeated", ErrInvalid, model.Quote(a.Name))
		}
		if balls[i], named[a.Name] = a.internal(), true; err != nil {
			return Proof{}, fmt.Errorf("point %d: %w", i, err)
		}
	}
	var proof Proof
	forest, err := uncertain.SolvePoints(ctx, balls, func(i int32) (exact.Point, error) {
		p, err := probe(ctx, int(i))
		if err != nil {
			return exact.Point{}, fmt.Errorf("the probe of %s: %w", model.Quote(areas[i].Name), err)
		}
		proof.Probes++
		return p.internal(), areas[i].Check(p)
	})
	for _, ends := range forest.Edges {
		proof.Forest = append(proof.Forest, Name{U: areas[ends[0]].Name, V: areas[ends[1]].Name})
	}
	if pair := forest.Overlap; pair != nil {
		proof.Overlap = []string{areas[pair[0]].Name, areas[pair[1]].Name}
	}
	return proof, err
}
