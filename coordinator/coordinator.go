package coordinator

import (
	"math"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/messages"
)

// never is the time of a failure that does not come.
var never = math.Inf(1)

// coordinator is the state machine behind the actor. Between two requests after the
// load, the minimum spanning forest of the graph at the time now is that of open, or if that is nil, forest.
type coordinator struct {
	settings *messages.Settings
	stats    *messages.Stats
	fork     forkFunc

	now float64
	// hosts is how many machines shared the clusters at the last census.
	hosts int

	forest    *forest
	open      *openWindow
	ledger    ledger
	search    *search
	lookahead *lookahead
	loader    loader
	steps     stepReader
	repairer  repairer
	skeleton  skeleton
	solver    solver
}

func newCoordinator(settings *messages.Settings, exchange exchangeFunc, allEdges edgesFunc, fork forkFunc) *coordinator {
	c := &coordinator{settings: settings, stats: new(messages.Stats), fork: fork, now: settings.Start}
	c.forest = newForest(settings, &rounds{exchange: exchange, stats: c.stats}, allEdges, fork)
	c.ledger = ledger{settings: settings, forest: c.forest, since: c.now}
	c.search = &search{forest: c.forest}
	c.lookahead = newLookahead(c.forest, c.search)
	c.loader.vertices = int(settings.Vertices)
	c.repairer.fork = fork
	c.skeleton.Fork = fork
	c.solver = newSolver(settings, c.stats, fork)
	return c
}

// handle answers one request. coordinator.proto says what each means.
func (c *coordinator) handle(request *messages.Request) *messages.Response {
	response := new(messages.Response)
	switch r := request.Kind.(type) {
	case *messages.Request_Span:
		c.loader.hold(c.forest, r.Span)
		c.loader.merge(r.Span, c.now)
	case *messages.Request_Merge:
		c.loader.merge(r.Merge, c.now)
	case *messages.Request_Hold:
		c.loader.hold(c.forest, r.Hold)
	case *messages.Request_Plant:
		c.loader.plant(c.forest, r.Plant.SweepUntil)
	case *messages.Request_Fill:
		response.Edges = c.loader.fill(c.forest, r.Fill)
	case *messages.Request_Window:
		c.serve(r.Window, response)
	case *messages.Request_Peek:
		c.serveNext(response)
	case *messages.Request_List:
		response.Edges = packed(c.treeEdges(), !r.List.GetUnsorted())
	case *messages.Request_Census:
		c.forest.publish()
		response.Loads = c.forest.partition.Loads()
		c.hosts = int(r.Census.Hosts)
	case *messages.Request_Move:
		c.forest.move(r.Move)
	case *messages.Request_Mend:
		c.mend()
	case *messages.Request_Forecast:
		c.forecast(r.Forecast, response)
	case *messages.Request_Leap:
		c.leap(r.Leap)
	case *messages.Request_Tally:
		c.tally()
	}
	c.stats.Clusters, c.stats.ClusterSize = int64(c.forest.partition.Count()), int64(c.forest.clusterSize)
	c.stats.KernelBudget = int64(c.quota(0).kernel)
	response.Now, response.Stats = c.now, copyOf(c.stats)
	return response
}

// tally publishes the forest, so that the stats count the clusters of the last commit. It asks them nothing, so edges may stay cold.
func (c *coordinator) tally() {
	if c.forest.edited {
		defer c.forest.cold.sweepTo(c.now)()
		c.forest.publish()
	}
}

// treeEdges lists the edges of the minimum forest, in no set order.
func (c *coordinator) treeEdges() []exact.Edge {
	switch {
	case c.loader.grown != nil:
		return c.loader.grown.Edges()
	case !c.loader.planted:
		return c.loader.forest
	case c.open != nil:
		return c.open.Edges()
	}
	return c.forest.partition.Edges()
}

// quota is that of a window on the graph as it now is, with the request's own limit on records, or 0.
func (c *coordinator) quota(records int32) quota {
	return newQuota(c.settings, c.forest.edges, c.hosts, records)
}

// copyOf is proto.CloneOf without reflection, which would be a tenth of the cost of a step in an open window.
func copyOf(s *messages.Stats) *messages.Stats {
	return &messages.Stats{
		Windows: s.Windows, OpenWindows: s.OpenWindows, Messages: s.Messages, Eras: s.Eras,
		Clusters: s.Clusters, ClusterSize: s.ClusterSize, LargestCluster: s.LargestCluster, MendedClusters: s.MendedClusters,
		LargestKernel: s.LargestKernel, KernelBudget: s.KernelBudget,
		IntraSwaps: s.IntraSwaps, DualSwaps: s.DualSwaps, InterSwaps: s.InterSwaps,
	}
}
