package node

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/actors"
	"github.com/kinetic-mst/kmst/internal/server/store"
	"github.com/kinetic-mst/kmst/messages"
)

// layout is some nodes, and the graphs that they own. The first node leads, and the first three are voters.
type layout struct {
	nodes   []actors.Peer
	graphs  []*store.Graph
	ownerOf map[*store.Graph]actors.Peer
	spread  bool
}

func newLayout(nodes int, spread bool) *layout {
	l := &layout{ownerOf: map[*store.Graph]actors.Peer{}, spread: spread}
	for i := range nodes {
		l.nodes = append(l.nodes, actors.Peer{Member: &messages.Member{Id: fmt.Sprint(i)}})
	}
	return l
}

func (l *layout) newGraph(edges int) *store.Graph {
	g := &store.Graph{Progress: &store.Progress{Edges: uint32(edges), Vertices: uint32(edges / 4)}}
	l.graphs = append(l.graphs, g)
	return g
}

func (l *layout) owners() *owners {
	o := &owners{
		leader: "0", voters: map[string]bool{"0": true, "1": true, "2": true}, members: l.nodes,
		candidates: slices.DeleteFunc(slices.Clone(l.nodes), func(p actors.Peer) bool { return p.Draining }),
		loads:      map[string]uint64{}, memory: map[string]uint64{},
	}
	for g, owner := range l.ownerOf {
		o.loads[owner.Id] += loadOf(g)
		o.memory[owner.Id] += memoryAtOwner(g, l.spread)
	}
	return o
}

// place takes a graph from any owner that it has and chooses another, as the leader does. It returns the id of that node.
func (l *layout) place(g *store.Graph) string {
	delete(l.ownerOf, g)
	l.ownerOf[g], _ = l.owners().choose(g, l.spread)
	return l.ownerOf[g].Id
}

// String lists the owner of each graph.
func (l *layout) String() string {
	var ids []string
	for _, g := range l.graphs {
		ids = append(ids, l.ownerOf[g].Id)
	}
	return fmt.Sprint(ids)
}

// settle moves graphs until none should move, and counts the moves. It fails if the graphs come to be as they once were.
func (l *layout) settle() (moves int, err error) {
	seen := map[string]bool{}
	for before := -1; moves > before; {
		before = moves
		for _, g := range l.graphs {
			if !l.owners().shouldMove(g, l.ownerOf[g], l.spread) {
				continue
			}
			seen[l.String()] = true
			l.place(g)
			if seen[l.String()] {
				return moves, fmt.Errorf("after %d moves, a graph of %d edges brings back the owners %v", moves, g.Progress.Edges, l)
			}
			moves++
		}
	}
	return moves, nil
}

func TestEqualGraphsGoToDifferentNodes(t *testing.T) {
	t.Parallel()
	for _, spread := range []bool{false, true} {
		for _, edges := range []int{0, 1001, 200_000} {
			l, used := newLayout(8, spread), map[string]bool{}
			for range 8 {
				used[l.place(l.newGraph(edges))] = true
			}
			if moves, err := l.settle(); len(used) != 8 || moves > 0 || err != nil {
				t.Errorf("8 graphs of %d edges go to %d nodes, and then make %d moves, %v", edges, len(used), moves, err)
			}
		}
	}
}

func TestFirstGraphGoesWhereItsKindIsBest(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		nodes  int
		spread bool
		want   string
	}{{5, false, "0"}, {ManyNodes, false, "0"}, {1, true, "0"}, {5, true, "1"}, {ManyNodes, true, "3"}} {
		l := newLayout(c.nodes, c.spread)
		if got := l.place(l.newGraph(5000)); got != c.want {
			t.Errorf("%+v: the owner is %s", c, got)
		}
	}
}

func TestMemoryComesBeforeLoad(t *testing.T) {
	t.Parallel()
	l := newLayout(3, false)
	l.nodes[0].MemoryBudget, l.nodes[1].MemoryBudget = 1<<20, 2<<20
	for range 3 {
		if got := l.place(l.newGraph(100_000)); got != "2" {
			t.Errorf("a graph goes to the node %s, which lacks the memory", got)
		}
	}
}

func TestGraphsMoveToNewNodesAndFromDrainingOnes(t *testing.T) {
	t.Parallel()
	l := newLayout(4, false)
	for range 8 {
		l.ownerOf[l.newGraph(10_000)] = l.nodes[0]
	}
	if moves, err := l.settle(); moves != 6 || err != nil || l.owners().loads["3"] != 20_000 {
		t.Fatalf("%d moves lead to the loads %v, %v", moves, l.owners().loads, err)
	}
	l.nodes[1].Draining = true
	if moves, err := l.settle(); moves != 2 || err != nil || l.owners().loads["1"] != 0 {
		t.Fatalf("a drain takes %d moves to the loads %v, %v", moves, l.owners().loads, err)
	}
	for _, p := range l.nodes {
		p.Draining = true
	}
	if moves, err := l.settle(); moves > 0 || err != nil {
		t.Errorf("with nowhere to go, graphs make %d moves, %v", moves, err)
	}
}

func TestMovesEndAndNeverGoBackAndForth(t *testing.T) {
	t.Parallel()
	total := 0
	for seed := range uint64(1000) {
		r := rand.New(rand.NewPCG(seed, 0))
		l := newLayout(2+r.IntN(8), r.IntN(4) == 0)
		for _, p := range l.nodes {
			p.MemoryBudget = seed % 2 * (10 + r.Uint64N(100)) << 20
		}
		for range 1 + r.IntN(12) {
			l.ownerOf[l.newGraph(r.IntN(100_000))] = l.nodes[r.IntN(1+r.IntN(len(l.nodes)))]
		}
		moves, err := l.settle()
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		total += moves
	}
	if total == 0 {
		t.Error("no graph has moved")
	}
}
