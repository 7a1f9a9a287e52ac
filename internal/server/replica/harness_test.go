package replica

import (
	"fmt"
	"log/slog"
	"net"
	"net/netip"
	"sync"
	"testing"
	"time"

	"github.com/hashicorp/raft"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
	"github.com/kinetic-mst/kmst/internal/server/store"
)

const never = 1 << 40

func testConfig(dir string) Config {
	return Config{Dir: dir, SnapshotAfter: never, Log: slog.New(slog.DiscardHandler)}
}

// directory stands in for gossip.
type directory struct {
	mu sync.Mutex
	at map[string]netip.AddrPort
}

func (d *directory) enter(id string, at netip.AddrPort) {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.at == nil {
		d.at = map[string]netip.AddrPort{}
	}
	d.at[id] = at
}

func (d *directory) locate(id string) (netip.AddrPort, bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	at, known := d.at[id]
	return at, known
}

// start returns a running replica, and a function that stops it before the test's end.
func (d *directory) start(t *testing.T, c Config) (r *Replica, stop func()) {
	t.Helper()
	r, err := Open(c)
	must(t, err)
	stop = sync.OnceFunc(r.Close)
	t.Cleanup(stop)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	d.enter(r.ID, netip.MustParseAddrPort(listener.Addr().String()))
	must(t, r.Start(Network{Listener: listener, Address: "node:1", Locate: d.locate}))
	return r, stop
}

// lead starts a replica that is, or becomes, the only voter.
func (d *directory) lead(t *testing.T, c Config) (r *Replica, stop func()) {
	t.Helper()
	r, stop = d.start(t, c)
	if r.Deployment() == "" {
		must(t, r.Found([]Candidate{asCandidate(r)}))
	}
	eventually(t, "it leads", func() bool { return r.Barrier(t.Context()) == nil })
	return r, stop
}

func asCandidate(r *Replica) Candidate { return Candidate{ID: r.ID, Address: "node:1"} }

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}

// loadPath is the command that loads a path of so many edges, whose vertices carry the graph's name.
func loadPath(name string, edges int) *store.Command {
	part := &wire.LoadRequest{Graph: name, Id: "id-" + name, Last: true, Vertices: []string{name + "-0"}}
	for i := range uint32(edges) {
		part.Vertices = append(part.Vertices, fmt.Sprintf("%s-%d", name, i+1))
		part.U, part.V, part.W = append(part.U, i), append(part.V, i+1), append(part.W, float64(i))
	}
	return &store.Command{Kind: &store.Command_Load{Load: part}}
}

// edgesOf lists a stored graph's edges by age, and is nil if there is no such graph.
func edgesOf(t *testing.T, r *Replica, name string) (edges []string) {
	t.Helper()
	g := r.Store.Named(name)
	if g == nil {
		return nil
	}
	view := r.Store.View(g)
	defer view.Release()
	names, err := view.Vertices()
	must(t, err)
	must(t, view.Rows(func(e model.Row) error {
		edges = append(edges, fmt.Sprintf("%s %s %v %v %s", names[e.U], names[e.V], e.W, e.Slope, e.Key))
		return nil
	}))
	return edges
}

// group is a deployment whose first replica led when it was formed.
type group struct {
	network  *directory
	replicas []*Replica
	stops    []func()
}

// newGroup starts the voters and then the non-voters, and waits until all have the whole log.
func newGroup(t *testing.T, voters, nonVoters int) group {
	t.Helper()
	d := new(directory)
	leader, stop := d.lead(t, testConfig(t.TempDir()))
	g := group{d, []*Replica{leader}, []func(){stop}}
	for i := 1; i < voters+nonVoters; i++ {
		r, stop := d.start(t, testConfig(t.TempDir()))
		must(t, r.Adopt(leader.ID))
		add := leader.raft.AddVoter
		if i >= voters {
			add = leader.raft.AddNonvoter
		}
		must(t, add(raft.ServerID(r.ID), serverAddress(r.ID, "node:1"), 0, 0).Error())
		g.replicas = append(g.replicas, r)
		g.stops = append(g.stops, stop)
	}
	for _, r := range g.replicas {
		eventually(t, "each has the whole log", func() bool { return r.Applied() == leader.raft.LastIndex() && r.Leader() == leader.ID })
	}
	return g
}
