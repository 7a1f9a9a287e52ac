package kmst

import (
	"context"
	"iter"

	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/model"
)

// Analysis is a graph and its forest at one time, ready to say what any one
// update would do. Nothing changes it, so it is safe for concurrent use.
type Analysis struct{ analysis *graph.Analysis }

// Analyze loads a graph at the time opts.From, in time nearly linear in its size.
func Analyze(ctx context.Context, source *Source, opts Options) (*Analysis, error) {
	loaded, err := load(ctx, source, opts)
	if err != nil {
		return nil, err
	}
	defer loaded.Close()
	analysis, err := loaded.state.Analyse()
	if err != nil {
		return nil, err
	}
	return &Analysis{analysis}, nil
}

// Summary describes the graph.
func (a *Analysis) Summary() Summary { return Summary(a.analysis.Summary) }

// Forest lists the forest.
func (a *Analysis) Forest() Forest {
	return Forest{T: a.analysis.Summary.T, Edges: publicEdges(a.analysis.Forest())}
}

// Outcome is what an update would do to the forest.
type Outcome struct {
	// Out is the edge that would leave, with its present numbers, and In the one that
	// would enter, with its new ones. Either is nil if there is none.
	Out, In *Edge
	// Weight is the total that the forest would have, as in [Total].
	Weight float64
}

// WhatIf judges an [Add], a [Set] or a [Delete] in constant time. It fails where that would.
func (a *Analysis) WhatIf(op Op) (Outcome, error) {
	o, err := a.analysis.WhatIf(op.op)
	return Outcome{publicEdge(o.Out), publicEdge(o.In), o.Weight}, err
}

// Sensitivity says how far one edge's weight can move before the forest changes.
type Sensitivity struct {
	Edge     Edge
	InForest bool
	// Rival is the edge that it would then trade places with, and so the rival's
	// weight is the limit: upward for an edge of the forest, and downward for another,
	// or the reverse for a maximum. At the limit itself, slope and age decide. It is nil for a bridge, which is in
	// the forest at any weight, and for a loop, which never is.
	Rival *Edge
}

// Sensitivities lists every edge, in order of age.
func (a *Analysis) Sensitivities() iter.Seq[Sensitivity] {
	return func(yield func(Sensitivity) bool) {
		for s := range a.analysis.Standings() {
			if !yield(Sensitivity{*publicEdge(&s.Edge), s.InForest, publicEdge(s.Rival)}) {
				return
			}
		}
	}
}

func publicEdge(e *model.Edge) *Edge {
	if e == nil {
		return nil
	}
	return &Edge{U: e.U, V: e.V, Key: e.Key, W: e.W, Slope: e.Slope}
}
