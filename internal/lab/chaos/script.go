package chaos

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"time"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

const (
	// The nodes spread a graph from this many edges, and gather it again below half as many.
	spreadFrom = 32
	// The clusters of a shared graph are this small, so that it has several.
	sharedClusterSize = 8
	// Each update starts by hanging an edge from this vertex and taking it away
	// again. That leaves two events, whose key names the call.
	markVertex = "mark"
)

// shared is a graph that clients share. It is small, so that they contend for its edges and the model is quick.
// It starts with all its edges, and never has more between two calls.
type shared struct {
	name            string
	vertices, edges int
}

// One shared graph has its clusters spread over the nodes, and the other lives whole on its owner.
var spreadGraph, wholeGraph = shared{name: "spread", vertices: 24, edges: 72}, shared{name: "whole", vertices: 12, edges: spreadFrom - 2}

// script makes the requests of clients.
type script struct {
	*rand.Rand
	graph shared
	edges []model.Name // the only ones that come and go
}

func newScript(g shared, seed uint64, client int) script {
	s := script{Rand: rand.New(rand.NewPCG(seed, 0)), graph: g}
	for len(s.edges) < g.edges {
		u, v := s.vertex(), s.vertex()
		name := model.Name{U: min(u, v), V: max(u, v)}
		if slices.Contains(s.edges, name) {
			name.Key = strconv.Itoa(len(s.edges))
		}
		s.edges = append(s.edges, name)
	}
	s.Rand = rand.New(rand.NewPCG(seed, uint64(client)+1))
	return s
}

func (s script) vertex() string { return strconv.Itoa(s.IntN(s.graph.vertices)) }

// edge has coarse numbers, so that there are ties, and is in the running at time t.
func (s script) edge(name model.Name, t float64) model.Edge {
	slope := float64(s.IntN(17)-8) / 8
	return model.Edge{Name: name, W: float64(s.IntN(32))/32 - slope*t, Slope: slope}
}

func (s script) load() *wire.LoadRequest {
	part := &wire.LoadRequest{Graph: s.graph.name, Id: s.graph.name, Last: true, Settings: &wire.Settings{ClusterSize: sharedClusterSize}}
	for v := range s.graph.vertices {
		part.Vertices = append(part.Vertices, strconv.Itoa(v))
	}
	for _, name := range s.edges {
		e := s.edge(name, 0)
		part.U, part.V = append(part.U, uint32(slices.Index(part.Vertices, e.U))), append(part.V, uint32(slices.Index(part.Vertices, e.V)))
		part.W, part.Slope, part.Key = append(part.W, e.W), append(part.Slope, e.Slope), append(part.Key, e.Key)
	}
	part.Vertices = append(part.Vertices, markVertex)
	return part
}

func (g shared) request(ops ...model.Op) *wire.ApplyRequest {
	r := &wire.ApplyRequest{Graph: g.name}
	for i := range ops {
		r.Ops = append(r.Ops, wire.FromOp(&ops[i]))
	}
	return r
}

func (s script) query() model.Op {
	kinds := []model.OpKind{model.OpWeight, model.OpForest, model.OpNext, model.OpBottleneck}
	return model.Op{Kind: kinds[s.IntN(len(kinds))], Edge: model.Edge{Name: model.Name{U: s.vertex(), V: s.vertex()}}}
}

// update is for a client that last saw the clock at t. Some of its operations will be refused.
func (s script) update(client string, sequence uint64, t float64) *wire.ApplyRequest {
	mark := model.Edge{Name: model.Name{U: markVertex, V: client, Key: markOf(client, sequence)}}
	ops := []model.Op{{Kind: model.OpAdd, Edge: mark}, {Kind: model.OpDelete, Edge: mark}}
	for range 1 + s.IntN(4) {
		op := model.Op{Kind: model.OpSet, Edge: s.edge(s.edges[s.IntN(len(s.edges))], t)}
		draw := s.IntN(100)
		switch {
		case draw < 8:
			op.Kind = model.OpAdd
		case draw < 20:
			op.Kind = model.OpDelete
		case draw < 21:
			op.Kind = model.OpDeleteVertex
		case draw < 40:
			t += float64(s.IntN(4)) / 64
			op = model.Op{Kind: model.OpAdvance, T: t}
		case draw < 50:
			op = s.query()
		}
		ops = append(ops, op)
	}
	r := s.graph.request(ops...)
	r.Client, r.Sequence = client, sequence
	return r
}

// pause is the time until a client's next call. Half of the calls wait for a beat that all
// clients have in common, so that they arrive together and share a commit.
func (s script) pause(now time.Duration) time.Duration {
	if s.IntN(2) == 0 {
		return mostThinking - now%mostThinking
	}
	return time.Duration(s.Int64N(int64(mostThinking)))
}

func markOf(client string, sequence uint64) string {
	return client + "#" + strconv.FormatUint(sequence, 10)
}
