package client

import (
	"cmp"
	"errors"
	"slices"
	"time"

	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// A node at which a job has failed is passed over for a time, which doubles with each failure in a row.
const firstShun, mostShun = time.Second, 32 * time.Second

var (
	errNoRoute  = errors.New("no node can be reached")
	errTriedAll = errors.New("the job has tried every node that can be reached")
	errNoPlace  = errors.New("the job must wait for a place")
)

// entry is one of the addresses that the client was given. It may lead to a node, or to a load balancer.
type entry struct {
	// list is its latest answer. It is nil before the first, and from a failure until the next answer.
	list *wire.SolversResponse
	// relayed counts the jobs that it is passing on to other nodes.
	relayed int
}

func (e *entry) lists(id string) bool {
	return slices.ContainsFunc(e.list.GetNodes(), func(n *wire.Solver) bool { return n.Id == id })
}

// relaysBetter reports whether an entry should pass a job on, rather than another. One that does not
// name itself is of an older release. It passes every job to the leader first, and only small ones.
func (e *entry) relaysBetter(other *entry) bool {
	if older, otherOlder := e.list.Self == "", other.list.Self == ""; older != otherOlder {
		return otherOlder
	}
	return e.relayed < other.relayed
}

// solverNode is a node that some entry has listed.
type solverNode struct {
	id, address string
	// running counts the jobs that have been sent to it, and places is how many may be.
	running, places int
	sent            int           // counts all the jobs that it has had
	shun            time.Duration // 0 unless its last job failed
	shunnedUntil    time.Time
}

// route is the way that a job goes: to the entry with an index, and from there to a node.
type route struct {
	entry   int
	node    *solverNode
	relayed bool
	address string // the node's, when the route was taken
}

// routes decides where jobs go. It makes no call and reads no clock. Each route that take returns must be given back once.
type routes struct {
	entries []entry
	nodes   []*solverNode // every node that has ever been listed
}

// learn records an entry's list, or with nil that it does not answer.
func (r *routes) learn(entry int, list *wire.SolversResponse) {
	r.entries[entry].list = list
	for _, listed := range list.GetNodes() {
		i := slices.IndexFunc(r.nodes, func(n *solverNode) bool { return n.id == listed.Id })
		if i < 0 {
			i = len(r.nodes)
			r.nodes = append(r.nodes, &solverNode{id: listed.Id})
		}
		r.nodes[i].address = listed.Address
		// One more job is on its way, so that no processor waits for the network.
		r.nodes[i].places = int(listed.Processors) + 1
	}
}

// to returns the best route to a node: the entry that is the node itself, or else the one that relays least.
func (r *routes) to(node *solverNode) (best route, found bool) {
	for i := range r.entries {
		switch e := &r.entries[i]; {
		case !e.lists(node.id):
		case e.list.Self == node.id:
			return route{entry: i, node: node}, true
		case !found || e.relaysBetter(&r.entries[best.entry]):
			best, found = route{entry: i, node: node, relayed: true}, true
		}
	}
	return best, found
}

// open lists a route to each node that has one.
func (r *routes) open() (open []route) {
	for _, node := range r.nodes {
		if way, found := r.to(node); found {
			open = append(open, way)
		}
	}
	return open
}

// width is the number of jobs that keeps every node at work.
func (r *routes) width() (jobs int) {
	for _, way := range r.open() {
		jobs += way.node.places
	}
	return jobs
}

func (r *routes) anyAnswers() bool {
	return slices.ContainsFunc(r.entries, func(e entry) bool { return e.list != nil })
}

// take returns a route to the least busy node that a job has not tried. It takes a shunned node
// only if all of those are shunned. It fails with errNoRoute, errTriedAll or errNoPlace.
func (r *routes) take(tried []*solverNode, now time.Time) (route, error) {
	open := r.open()
	if len(open) == 0 {
		return route{}, errNoRoute
	}
	open = slices.DeleteFunc(open, func(way route) bool { return slices.Contains(tried, way.node) })
	if len(open) == 0 {
		return route{}, errTriedAll
	}
	shunned := func(way route) bool { return now.Before(way.node.shunnedUntil) }
	if trusted := slices.DeleteFunc(slices.Clone(open), shunned); len(trusted) > 0 {
		open = trusted
	}
	best := slices.MinFunc(open, func(a, b route) int { return a.node.compareLoad(b.node) })
	if best.node.running >= best.node.places {
		return route{}, errNoPlace
	}
	best.address = best.node.address
	best.node.running++
	best.node.sent++
	if best.relayed {
		r.entries[best.entry].relayed++
	}
	return best, nil
}

// giveBack frees the place of a job that has ended, however it did.
func (r *routes) giveBack(way route) {
	way.node.running--
	if way.relayed {
		r.entries[way.entry].relayed--
	}
}

// compareLoad compares the shares of their places that two nodes have filled. Nodes with equal shares take turns.
func (n *solverNode) compareLoad(other *solverNode) int {
	return cmp.Or(cmp.Compare(n.running*other.places, other.running*n.places), cmp.Compare(n.sent, other.sent))
}

func (n *solverNode) succeeded() { n.shun, n.shunnedUntil = 0, time.Time{} }

// failed shuns the node. Jobs that were under way together fail together, and count as one failure.
func (n *solverNode) failed(now time.Time) {
	if now.After(n.shunnedUntil) {
		n.shun = min(max(2*n.shun, firstShun), mostShun)
		n.shunnedUntil = now.Add(n.shun)
	}
}
