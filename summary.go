package kmst

import "context"

// Summary is the state of a graph in a few numbers.
type Summary struct {
	T                           float64
	Vertices, Edges, Components int
	// Swaps counts the edges that have entered the forest as time advanced.
	Swaps int
	// Weight and Slope are as in [Total].
	Weight, Slope float64
}

// Summary describes the graph as it now is.
func (g *Graph) Summary(ctx context.Context) (Summary, error) {
	if err := g.acquire(ctx); err != nil {
		return Summary{}, err
	}
	defer g.release()
	summary, err := g.backend.Summary(ctx)
	return Summary(summary), err
}

// Stats counts the engine's work since the graph was opened, or on a deployment
// since its engine was last built. Unlike answers, it depends on the options and
// on how operations were batched.
type Stats struct {
	// Windows counts the rounds of search, reduction, solving and commit. A window that stays open for many small calls counts once.
	Windows int
	// Messages counts those between the coordinator and the clusters.
	Messages int
	// Clusters is their present number, and ClusterSize the present bound on their size.
	Clusters, ClusterSize int
	// LargestCluster is the greatest size so far, in nodes and ends of non-tree edges.
	LargestCluster int
	// LargestKernel is the most edges that a window has had to solve, and
	// KernelBudget the present bound on that.
	LargestKernel, KernelBudget int
	// The swaps by kind. They add up to Summary.Swaps.
	IntraClusterSwaps, DualClusterSwaps, InterClusterSwaps int
}

// Stats reports on the engine.
func (g *Graph) Stats(ctx context.Context) (Stats, error) {
	if err := g.acquire(ctx); err != nil {
		return Stats{}, err
	}
	defer g.release()
	s, err := g.backend.Stats(ctx)
	if err != nil {
		return Stats{}, err
	}
	return Stats{
		Windows: int(s.Windows), Messages: int(s.Messages),
		Clusters: int(s.Clusters), ClusterSize: int(s.ClusterSize), LargestCluster: int(s.LargestCluster),
		LargestKernel: int(s.LargestKernel), KernelBudget: int(s.KernelBudget),
		IntraClusterSwaps: int(s.IntraSwaps), DualClusterSwaps: int(s.DualSwaps), InterClusterSwaps: int(s.InterSwaps),
	}, nil
}
