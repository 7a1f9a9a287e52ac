package client

import (
	"context"
	"fmt"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/questions/groups"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// Hierarchy returns the single linkage of a named graph as of one moment, and the names of its vertices.
//
// A forest lacks the isolated vertices, and does not tell whether it is a maximum. So this
// reads the whole graph as a backup does, and keeps only as many edges as the vertices need.
func (g *Graph) Hierarchy(ctx context.Context) (*groups.Hierarchy, []string, error) {
	name, err := g.storedName(ctx)
	if err != nil {
		return nil, nil, err
	}
	var received linkage
	err = g.client.retry(ctx, func(stub wire.KmstClient, _ func()) error {
		stream, err := stub.Backup(ctx, &wire.BackupRequest{Graphs: []string{name}})
		if err != nil {
			return err
		}
		defer stream.Close()
		received = linkage{}
		// An older node ignores the name, and sends every graph.
		add := selection{name}.filter(received.add)
		for stream.Receive() {
			if err := add(stream.Msg()); err != nil {
				return err
			}
		}
		return stream.Err()
	})
	if err != nil {
		return nil, nil, err
	}
	// If the graph is gone by now, another may have taken its name before it was read.
	if _, err := g.storedName(ctx); err != nil {
		return nil, nil, err
	}
	if !received.whole {
		return nil, nil, fmt.Errorf("the deployment did not send all of the graph %s", model.Quote(name))
	}
	return received.builder.Finish(), received.vertices, nil
}

func (g *Graph) storedName(ctx context.Context) (string, error) {
	described, err := call(ctx, g.client, wire.KmstClient.Describe, &wire.DescribeRequest{Id: g.id, Brief: true})
	if err != nil {
		return "", err
	}
	name := described.GetInfo().GetGraph()
	if name == "" {
		return "", model.Invalidf("a temporary graph cannot list its vertices; give the graph a name, or open it in this process")
	}
	return name, nil
}

// linkage takes in the parts of one graph, from part 0 on.
type linkage struct {
	builder  *groups.Builder
	vertices []string
	whole    bool // the last part has come
}

func (l *linkage) add(part *wire.LoadRequest) error {
	if part.Part == 0 {
		*l = linkage{builder: groups.NewBuilder(part.Settings.GetFrom(), part.Settings.GetMaximum())}
	}
	l.vertices = append(l.vertices, part.Vertices...)
	l.builder.AddVertices(len(part.Vertices))
	l.whole = part.Last

	count := len(part.U)
	if len(part.V) != count || len(part.W) != count || len(part.Slope) != count {
		return fmt.Errorf("part %d of the graph is damaged: its lists differ in length", part.Part)
	}
	for i := range count {
		if uint64(max(part.U[i], part.V[i])) >= uint64(len(l.vertices)) {
			return fmt.Errorf("part %d of the graph is damaged: an edge ends at no vertex", part.Part)
		}
		l.builder.AddEdge(int32(part.U[i]), int32(part.V[i]), part.W[i], part.Slope[i])
	}
	return nil
}
