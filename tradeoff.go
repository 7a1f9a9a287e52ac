package kmst

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"sort"

	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/model"
)

// Corner is the two costs of a forest: the sums of its W and of its Slope, each
// exact and then rounded once.
type Corner struct{ Cost1, Cost2 float64 }

// Curve is the trade-off between two costs. It is safe for concurrent use.
type Curve struct {
	// Corners are the forests that are best for some positive mix of the costs, from
	// the best first cost to the best second. Those between two on a line are left out.
	Corners []Corner

	curve   *graph.Curve
	maximum bool
}

// Tradeoff takes each edge's W and Slope as two costs, and finds the curve by a
// sweep from t = 0. Corners whose mixes differ by less than a float64 can tell are
// found as one. Of the options, From and Engine cannot be set.
func Tradeoff(ctx context.Context, source *Source, opts Options) (*Curve, error) {
	if err := opts.checkCosts(); err != nil {
		return nil, err
	}
	traced, err := trace(ctx, source, opts, func(graph.Corner) float64 { return math.Inf(1) })
	if err != nil {
		return nil, err
	}
	c := &Curve{curve: traced, maximum: opts.Maximum}
	for _, corner := range traced.Corners {
		c.Corners = append(c.Corners, Corner{corner.W, corner.Slope})
	}
	return c, nil
}

func (o Options) checkCosts() error {
	if o.From != 0 || !o.clustered() {
		return fmt.Errorf("%w: two costs take no starting time, and need the default engine, %s", ErrInvalid, Clusters)
	}
	return nil
}

func trace(ctx context.Context, source *Source, opts Options, until func(graph.Corner) float64) (*graph.Curve, error) {
	loaded, err := load(ctx, source, opts)
	if err != nil {
		return nil, err
	}
	defer loaded.Close()
	return loaded.state.Trace(ctx, until)
}

// Forest lists the edges of the corner with an index, in order of age.
func (c *Curve) Forest(corner int) []Edge { return publicEdges(c.curve.Forest(corner)) }

// Within returns the index of the corner with the least first cost among those whose
// second is at most the budget. No forest within the budget, corner or not, has a first
// cost below bound. It reports false if none is within it. For a maximum, all is reversed.
func (c *Curve) Within(budget float64) (corner int, bound float64, found bool) {
	corner = sort.Search(len(c.Corners), func(i int) bool {
		return c.Corners[i].Cost2 == budget || c.Corners[i].Cost2 < budget != c.maximum
	})
	if corner == len(c.Corners) || math.IsNaN(budget) {
		return 0, 0, false
	}
	a, b := c.Corners[max(corner-1, 0)], c.Corners[corner]
	if corner == 0 || slices.ContainsFunc([]float64{a.Cost1, a.Cost2, b.Cost1, b.Cost2}, func(x float64) bool { return !model.Finite(x) }) {
		return corner, a.Cost1, true
	}
	// All forests lie on one side of the line through two neighbouring corners.
	rational := func(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }
	minus := func(x, y float64) *big.Rat { return new(big.Rat).Sub(rational(x), rational(y)) }
	exact := new(big.Rat).Mul(minus(b.Cost1, a.Cost1), minus(budget, a.Cost2))
	exact.Add(exact.Quo(exact, minus(b.Cost2, a.Cost2)), rational(a.Cost1))
	if bound, _ = exact.Float64(); rational(bound).Cmp(exact) != 0 && rational(bound).Cmp(exact) > 0 != c.maximum {
		bound = math.Nextafter(bound, a.Cost1)
	}
	return corner, bound, true
}
