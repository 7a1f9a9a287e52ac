package graph

import (
	"context"

	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/model"
)

// Numbering is the part of a [model.Sink] that checks each edge by itself and numbers
// the vertices. The numbers run from 0 without a gap, in order of first mention.
type Numbering struct {
	ctx      context.Context
	calls    int
	vertices *vertices
}

// NewNumbering returns a numbering without vertices. Its calls fail soon after ctx ends.
func NewNumbering(ctx context.Context) *Numbering {
	return &Numbering{ctx: ctx, vertices: new(vertices)}
}

// HasVertex reports whether the vertex has been mentioned.
func (n *Numbering) HasVertex(name string) bool { return n.vertices.find(name) != flat.None }

// Vertices counts the vertices mentioned so far.
func (n *Numbering) Vertices() int { return n.vertices.count }

// Name returns the name of vertex v.
func (n *Numbering) Name(v int32) string { return n.vertices.name(v) }

// Vertex adds a vertex if it is absent.
func (n *Numbering) Vertex(name string) error {
	_, err := n.number(name)
	return err
}

// Ends checks an edge, makes its zeros positive, and returns the numbers of its ends.
func (n *Numbering) Ends(e *model.Edge) (u, v int32, err error) {
	if err := checkEdge(e); err != nil {
		return flat.None, flat.None, err
	}
	u, err = n.number(e.U)
	if err != nil {
		return flat.None, flat.None, err
	}
	v, err = n.number(e.V)
	return u, v, err
}

func (n *Numbering) number(name string) (int32, error) {
	n.calls++
	if n.calls%4096 == 0 && n.ctx.Err() != nil {
		return flat.None, n.ctx.Err()
	}
	if v := n.vertices.find(name); v != flat.None {
		return v, nil
	}
	if err := model.CheckName(name); err != nil {
		return flat.None, err
	}
	return n.vertices.add(name), nil
}
