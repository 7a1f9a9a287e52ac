package kmst

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/model"
)

// BestRatio returns the spanning forest with the least Cost1/Cost2, or for a maximum
// the greatest, to the precision of a float64. The costs are as in [Tradeoff], and
// each second cost must be positive.
func BestRatio(ctx context.Context, source *Source, opts Options) (Corner, []Edge, error) {
	if err := opts.checkCosts(); err != nil {
		return Corner{}, nil, err
	}
	// With W + Slope·t for weights, the best total is zero where −t is the best ratio.
	// The greatest ratio is the least with the first costs negated.
	sign := 1.0
	if opts.Maximum {
		sign, opts.Maximum = -1, false
	}
	var edges []model.Edge
	opts.From = math.MaxFloat64
	read := func(sink model.Sink) error { return source.reader(ctx)(positiveSlopes{sink}) }
	_, err := graph.Scan(ctx, read, func(r model.Row, names []string) error {
		if r.U == r.V {
			return nil
		}
		r.W *= sign
		edges = append(edges, r.Named(names))
		opts.From = min(opts.From, max(math.Nextafter(-r.W/r.Slope, math.Inf(-1)), -math.MaxFloat64))
		return nil
	})
	if err != nil {
		return Corner{}, nil, err
	}
	// The total is concave in t, so Newton's method climbs to that zero, and only moves forward.
	zero := func(c graph.Corner) float64 { return min(-c.W/c.Slope, math.MaxFloat64) }
	traced, err := trace(ctx, &Source{read: func(_ context.Context, sink model.Sink) error { return addAll(sink, edges) }}, opts, zero)
	if err != nil {
		return Corner{}, nil, err
	}
	best := slices.MaxFunc(traced.Corners, func(a, b graph.Corner) int { return cmp.Compare(zero(a), zero(b)) })
	forest := publicEdges(traced.Forest(slices.Index(traced.Corners, best)))
	if len(forest) == 0 || !model.Finite(best.W) || !model.Finite(best.Slope) {
		return Corner{}, nil, fmt.Errorf("%w: there is no ratio, since the forest has no edges or its costs are beyond float64", ErrInvalid)
	}
	for i := range forest {
		forest[i].W = model.Unsigned(sign * forest[i].W)
	}
	return Corner{model.Unsigned(sign * best.W), best.Slope}, forest, nil
}

// positiveSlopes refuses an edge as it is read, so that the error has its line.
type positiveSlopes struct{ model.Sink }

func (s positiveSlopes) Edge(e model.Edge) error {
	if e.Slope <= 0 && e.U != e.V {
		return fmt.Errorf("%w: a ratio needs positive second costs, and that of %s is %v", ErrInvalid, e.Quoted(), e.Slope)
	}
	return s.Sink.Edge(e)
}

func addAll(sink model.Sink, edges []model.Edge) error {
	for _, e := range edges {
		if err := sink.Edge(e); err != nil {
			return err
		}
	}
	return nil
}
