package kmst

import (
	"fmt"
	"math"
	"math/bits"

	"github.com/kinetic-mst/kmst/actors"
	"github.com/kinetic-mst/kmst/internal/engine/engines"
	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/messages"
)

// Engine names a method of keeping the forest. All give the same records. Only
// [Clusters] can move the clock or run on a [Deployment]: with the others,
// [AdvanceTo] and [AskNext] fail with [ErrInvalid].
type Engine string

const (
	// Clusters is the kinetic engine on actors, and the default.
	Clusters Engine = "clusters"
	// Pipeline is DP_Kruskal: filters that share out the edges, joined by channels.
	Pipeline Engine = "pipeline"
	// Sqrt keeps about √n clusters with sorted lists of edges. It suits dense graphs.
	Sqrt Engine = "sqrt"
	// Kruskal starts afresh for each update, or when quiet, for each query.
	Kruskal Engine = "kruskal"
	// FilterKruskal does so too, and sorts only the edges that may matter.
	FilterKruskal Engine = "filter-kruskal"
)

// Values of [Options.Roots] that follow the number of vertices, n.
const (
	SqrtRoots = 0
	LogRoots  = -1
)

func (o Options) clustered() bool { return o.Engine == "" || o.Engine == Clusters }

func (o Options) roots(vertices int) int {
	switch o.Roots {
	case SqrtRoots:
		return 1 + int(math.Sqrt(float64(vertices)))
	case LogRoots:
		return bits.Len(uint(vertices))
	}
	return o.Roots
}

// engine is one in this process.
type engine interface {
	graph.Engine
	Stop()
}

func (o Options) startEngine(settings *messages.Settings) (engine, error) {
	if o.clustered() {
		return actors.Start(settings), nil
	}
	e, known := engines.Start(string(o.Engine), model.Unsigned(settings.Start), o.roots)
	if !known {
		return nil, fmt.Errorf("%w: there is no engine %s", ErrInvalid, model.Quote(string(o.Engine)))
	}
	return e, nil
}
