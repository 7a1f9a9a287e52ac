package coordinator

import (
	"cmp"
	"math"

	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/engine/kernel"
	"github.com/kinetic-mst/kmst/internal/engine/partition"
	"github.com/kinetic-mst/kmst/messages"
)

const (
	leastKernelBudget = 1 << 16
	// Beyond this, a larger kernel would cost much memory and save few windows.
	mostKernelBudget  = 1 << 22
	leastSharedBudget = 1 << 18
	leastClusterSize  = 256
	mostSiteCapacity  = 64
	// Subtrees go out in rounds of about this many nodes, which bounds the bytes in flight.
	mostRoundNodes = 1 << 19
)

var never = math.Inf(1)

// coordinator is the state machine behind the actor.
type coordinator struct {
	settings *messages.Settings
	exchange func(*messages.Round) []*messages.Reply
	solving  kernel.Options
	rounds   uint64
	stats    *messages.Stats

	now         float64
	edges       int    // in the graph, loops aside
	youngest    uint64 // the highest age that has been given sites
	clusterSize int32
	hosts       int // as of the last census

	forest   *partition.Forest
	tree     contracted
	reports  reports
	outlook  outlook
	edits    edits
	skeleton skeleton
	kernel   kernel.Kernel
	nameless bool // nobody will ask which vertices the edges of this window's events join
	loading  loading
	// mostRecords is what the latest Window asked for.
	mostRecords int

	// unpublished says that the clusters have yet to hear of the last commit.
	unpublished bool

	nodeFragments []int32 // working memory of replace
}

func newCoordinator(settings *messages.Settings, exchange func(*messages.Round) []*messages.Reply, fork func(a, b func())) *coordinator {
	c := &coordinator{
		settings: settings, exchange: exchange, stats: new(messages.Stats),
		solving: kernel.Options{LeafEdges: int(settings.LeafEdges), Fork: fork},
		now:     settings.Start, outlook: newOutlook(settings.Start),
	}
	// Sites outlive changes of the cluster size, so they must fit the least.
	c.clusterSize = c.idealClusterSize()
	c.forest = partition.New(int8(min(max(c.clusterSize/2-1, 1), mostSiteCapacity)))
	c.forest.Expect(int(settings.Vertices))
	c.forest.Fork, c.skeleton.Fork = fork, fork
	return c
}

func (c *coordinator) handle(request *messages.Request) *messages.Response {
	response := new(messages.Response)
	if request.GetWindow() == nil { // which is all that a Tally needs
		c.catchUp()
	}
	switch r := request.Kind.(type) {
	case *messages.Request_Span:
		c.span(r.Span)
	case *messages.Request_Plant:
		c.plant()
	case *messages.Request_Fill:
		response.Edges = c.fill(r.Fill)
	case *messages.Request_Window:
		c.window(r.Window, response)
		if c.settings.Audit && !c.unpublished {
			c.audit()
		}
	case *messages.Request_Peek:
		c.peek(response)
	case *messages.Request_List:
		response.Edges = c.list()
	case *messages.Request_Census:
		response.Loads, c.hosts = c.forest.Loads(), int(r.Census.Hosts)
	case *messages.Request_Move:
		c.move(r.Move)
	}
	c.stats.Clusters, c.stats.ClusterSize, c.stats.KernelBudget = int64(c.forest.Count()), int64(c.clusterSize), int64(c.kernelBudget())
	response.Now, response.Stats = c.now, proto.CloneOf(c.stats)
	return response
}

// send runs a round and returns a reply for each of its orders.
func (c *coordinator) send(round *messages.Round) []*messages.Reply {
	if len(round.Orders)+len(round.Placements)+len(round.Retired) == 0 {
		return nil
	}
	if round.Scene == nil {
		round.Scene = new(messages.Scene)
	}
	c.rounds++
	round.Number, round.Scene.Clusters = c.rounds, int32(len(c.forest.Clusters))
	c.stats.Messages += int64(2 + 2*len(round.Orders))
	return c.exchange(round)
}

// idealClusterSize is about m^(2/3), where rebuilding a few clusters costs as
// much as going through all pairs of them.
func (c *coordinator) idealClusterSize() int32 {
	if c.settings.ClusterSize > 0 {
		return c.settings.ClusterSize
	}
	root := math.Cbrt(float64(c.edges))
	return max(int32(2*root*root), cmp.Or(c.settings.LeastClusterSize, leastClusterSize))
}

// kernelBudget follows one host's share of the edges, so that more nodes lower the coordinator's memory too.
func (c *coordinator) kernelBudget() int {
	budget := c.wholeBudget()
	return cmp.Or(int(c.settings.KernelBudget), max(budget/max(c.hosts, 1), min(budget, leastSharedBudget)))
}

func (c *coordinator) wholeBudget() int {
	return min(max(c.edges/8, leastKernelBudget), mostKernelBudget)
}
