package e2e

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/kinetic-mst/kmst/internal/lab/oracle"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/backup"
	"github.com/kinetic-mst/kmst/internal/remote/client"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// A ledger keeps this many graphs at a time, of about this many edges. The oracle is slow on more.
const ledgerGraphs, ledgerEdges = 4, 24

var errNotAsAnswered = errors.New("the deployment does not hold what it answered")

// ledger makes random loads, updates, advances and drops, one call at a time, and keeps
// in the oracle what the answers imply. After a call has gone unanswered, check must
// succeed before the next step, so the outcome of at most one call is ever unknown.
type ledger struct {
	chance          *rand.Rand
	graphs          map[string]*ledgerGraph // by name, which is also the id and is never reused
	loads, answered int
}

// callKind is what a call does to a graph.
type callKind int

const (
	noCall callKind = iota
	loadCall
	applyCall
	dropCall
)

// ledgerGraph is a graph and the operations that are still to be applied to it.
type ledgerGraph struct {
	// want has had every answered operation, and no other.
	want       *oracle.Graph
	ops        []model.Op
	advancing  bool // the first of ops is an advance that has begun
	unanswered callKind
	request    *wire.ApplyRequest // the latest
}

func newLedger(seed uint64) *ledger {
	return &ledger{chance: rand.New(rand.NewPCG(seed, 1)), graphs: map[string]*ledgerGraph{}}
}

// step makes one load, drop or call of Apply.
func (l *ledger) step(ctx context.Context, c *client.Client) (err error) {
	names, pick := slices.Sorted(maps.Keys(l.graphs)), l.chance.IntN(ledgerGraphs)
	switch {
	case pick >= len(names):
		err = l.load(ctx, c)
	case len(l.graphs[names[pick]].ops) == 0:
		err = l.drop(ctx, c, names[pick])
	default:
		g := l.graphs[names[pick]]
		g.prepare(names[pick], 1+l.chance.IntN(6))
		err = g.apply(ctx, c)
	}
	if err == nil {
		l.answered++
	}
	return err
}

// load sends the vertices and the edges as two parts, so that a cut can fall between them.
func (l *ledger) load(ctx context.Context, c *client.Client) error {
	l.loads++
	name, scenario := fmt.Sprint("g", l.loads), oracle.NewScenario(l.chance.Uint64(), ledgerEdges)
	g := &ledgerGraph{want: oracle.New(scenario.From), ops: scenario.Ops, unanswered: loadCall}
	vertices := &wire.LoadRequest{Graph: name, Id: name, Settings: &wire.Settings{From: scenario.From}}
	edges := &wire.LoadRequest{Graph: name, Id: name, Part: 1, Last: true}
	number := func(vertex string) uint32 {
		if !slices.Contains(vertices.Vertices, vertex) {
			vertices.Vertices = append(vertices.Vertices, vertex)
		}
		return uint32(slices.Index(vertices.Vertices, vertex))
	}
	for _, e := range scenario.Edges {
		if err := g.want.Edge(e); err != nil {
			return err
		}
		edges.U, edges.V, edges.Key = append(edges.U, number(e.U)), append(edges.V, number(e.V)), append(edges.Key, e.Key)
		edges.W, edges.Slope = append(edges.W, e.W), append(edges.Slope, e.Slope)
	}
	l.graphs[name] = g
	for _, part := range []*wire.LoadRequest{vertices, edges} {
		if err := c.Load(ctx, part); err != nil {
			return err
		}
	}
	g.unanswered = noCall
	return nil
}

func (l *ledger) drop(ctx context.Context, c *client.Client, name string) error {
	l.graphs[name].unanswered = dropCall
	if err := c.Drop(ctx, name); err != nil {
		return err
	}
	delete(l.graphs, name)
	return nil
}

// prepare makes a request of the next few operations.
func (g *ledgerGraph) prepare(id string, count int) {
	g.request = &wire.ApplyRequest{Id: id, Client: "ledger", Sequence: g.request.GetSequence() + 1, Advancing: g.advancing}
	for _, op := range g.ops[:min(count, len(g.ops))] {
		g.request.Ops = append(g.request.Ops, wire.FromOp(&op))
	}
}

// apply sends the latest request, and gives the oracle as much of it as the answer says was done.
func (g *ledgerGraph) apply(ctx context.Context, c *client.Client) error {
	g.unanswered = applyCall
	response, err := c.Apply(ctx, g.request)
	if err != nil {
		return err
	}
	if response.Refusal != nil {
		return fmt.Errorf("%w: %s refuses a valid operation: %w", errNotAsAnswered, g.request.Id, response.Refusal.Err())
	}
	done := slices.Clone(g.ops[:response.Done])
	if response.Advancing {
		done = append(done, model.Op{Kind: model.OpAdvance, T: response.T})
	}
	for _, op := range done {
		if _, err := g.want.Apply(op); err != nil {
			return err
		}
	}
	g.ops, g.advancing, g.unanswered = g.ops[response.Done:], response.Advancing, noCall
	return nil
}

// check compares all that the deployment holds with the ledger, and learns the outcome of any unanswered call.
func (l *ledger) check(ctx context.Context, c *client.Client) error {
	held, err := heldGraphs(ctx, c)
	if err != nil {
		return err
	}
	for name := range held {
		if l.graphs[name] == nil {
			return fmt.Errorf("%w: %s is back, after it was dropped or found missing", errNotAsAnswered, name)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(l.graphs)) {
		switch g := l.graphs[name]; {
		case held[name] != nil:
			if err := g.check(ctx, c, held[name]); err != nil {
				return fmt.Errorf("%s: %w", name, err)
			}
			if err := g.checkForest(ctx, c, name); err != nil {
				return fmt.Errorf("%s: %w", name, err)
			}
		case g.unanswered == loadCall || g.unanswered == dropCall:
			delete(l.graphs, name)
		default:
			return fmt.Errorf("%w: %s is missing", errNotAsAnswered, name)
		}
	}
	return nil
}

// check repeats an unanswered request. If any of that is held, the repeat gets the stored
// answer, and then exactly what that answer describes must be held.
func (g *ledgerGraph) check(ctx context.Context, c *client.Client, held *oracle.Graph) error {
	asAnswered := held.Equal(g.want)
	if g.unanswered == applyCall {
		if err := g.apply(ctx, c); err != nil {
			return err
		}
	}
	if !asAnswered && !held.Equal(g.want) {
		return fmt.Errorf("%w: it has %+v, want %+v", errNotAsAnswered, held.Summary(), g.want.Summary())
	}
	g.unanswered = noCall
	return nil
}

// checkForest shows that the graph's engine can be built from what is held.
func (g *ledgerGraph) checkForest(ctx context.Context, c *client.Client, id string) error {
	if g.advancing { // the oracle cannot stop between two swaps of one moment
		return nil
	}
	query := model.Op{Kind: model.OpForest}
	response, err := c.Apply(ctx, &wire.ApplyRequest{Id: id, Ops: []*wire.Op{wire.FromOp(&query)}})
	if err != nil {
		return err
	}
	var got []model.Record
	for _, r := range response.Records {
		got = append(got, r.Model())
	}
	want, err := g.want.Apply(query)
	if err != nil {
		return err
	}
	if diff := oracle.Diff(got, want); diff != "" {
		return fmt.Errorf("%w: the forest: %s", errNotAsAnswered, diff)
	}
	return nil
}

// heldGraphs reads every graph from a backup, which unlike a query shows the edges outside the forest too.
func heldGraphs(ctx context.Context, c *client.Client) (map[string]*oracle.Graph, error) {
	var file bytes.Buffer
	if _, err := c.Backup(ctx, &file, nil); err != nil {
		return nil, err
	}
	held := map[string]*oracle.Graph{}
	var g *oracle.Graph
	var vertices []string
	err := backup.Read(&file, func(part *wire.LoadRequest) (err error) {
		if part.Part == 0 {
			g, vertices = oracle.New(part.Settings.GetFrom()), nil
			held[part.Graph] = g
		}
		vertices = append(vertices, part.Vertices...)
		for _, vertex := range part.Vertices {
			err = errors.Join(err, g.Vertex(vertex))
		}
		for i := range part.U {
			e := model.Edge{Name: model.Name{U: vertices[part.U[i]], V: vertices[part.V[i]]}, W: part.W[i]}
			if len(part.Key) > 0 {
				e.Key = part.Key[i]
			}
			if len(part.Slope) > 0 {
				e.Slope = part.Slope[i]
			}
			err = errors.Join(err, g.Edge(e))
		}
		return err
	})
	return held, err
}
