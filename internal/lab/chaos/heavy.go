package chaos

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strconv"

	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/client"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

const (
	megabyte = 1_000_000
	// A heavy graph nearly fills one request, and so makes one large entry of the log.
	heavyBytes, heavyVertices = 7 * megabyte, 500
	// So many are kept while faults are staged. They make up most of a snapshot.
	heavyGraphs = 4
)

// heavy is a graph whose bytes are in the names of its vertices, so that it weighs
// on the log and on snapshots, but not on the engine or the model. It is connected,
// so a check of its forest reads every one of those bytes back.
type heavy struct {
	*bulk
	part *wire.LoadRequest // the whole graph, but for a name and an id
}

// newHeavy makes a ring with chords. The names are random, so that they hardly compress.
func newHeavy(random *rand.Rand) (*heavy, error) {
	part := &wire.LoadRequest{Last: true}
	for range heavyVertices {
		name := make([]byte, heavyBytes/heavyVertices)
		for i := range name {
			name[i] = byte('a' + random.IntN(26))
		}
		part.Vertices = append(part.Vertices, string(name))
	}
	var edges []model.Edge
	for u := range uint32(heavyVertices) {
		for _, step := range []uint32{1, 7} {
			v := (u + step) % heavyVertices
			e := model.Edge{Name: model.Name{U: part.Vertices[u], V: part.Vertices[v]}, W: random.Float64()}
			edges = append(edges, e)
			part.U, part.V, part.W = append(part.U, u), append(part.V, v), append(part.W, e.W)
		}
	}
	b, err := bulkOf(edges)
	return &heavy{b, part}, err
}

// load stores the graph under a name that the run has not used before.
func (h *heavy) load(ctx context.Context, via *client.Client, name string) error {
	part := proto.CloneOf(h.part)
	part.Graph, part.Id = name, name
	return via.Load(ctx, part)
}

func heavyName(i int) string { return "heavy-" + strconv.Itoa(i+1) }

// loadHeavy loads the graphs that are kept to the end of the run.
func (r *run) loadHeavy(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, healPatience)
	defer cancel()
	random := rand.New(rand.NewPCG(r.Seed, 1<<34))
	for i := range heavyGraphs {
		h, err := newHeavy(random)
		if err == nil {
			err = h.load(ctx, r.own, heavyName(i))
		}
		if err != nil {
			return fmt.Errorf("the graph %s: %w", heavyName(i), err)
		}
		r.heavy = append(r.heavy, h)
	}
	return nil
}

// verifyHeavy compares the present leader's copy of each kept graph with the model.
func (r *run) verifyHeavy(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, healPatience)
	defer cancel()
	for i, h := range r.heavy {
		g, err := r.own.Open(ctx, heavyName(i))
		if err == nil {
			err = h.verify(ctx, g)
		}
		if err != nil {
			return fmt.Errorf("the graph %s: %w", heavyName(i), err)
		}
	}
	return nil
}

// padLog adds heavyBytes to the log and leaves the store as it was, by loading a graph and dropping it.
func (r *run) padLog(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, healPatience)
	defer cancel()
	name := "padding-" + strconv.FormatUint(rand.Uint64(), 36)
	err := r.heavy[0].load(ctx, r.own, name)
	if err == nil {
		err = r.own.Drop(ctx, name)
	}
	if err != nil {
		return fmt.Errorf("the graph %s: %w", name, err)
	}
	return nil
}
