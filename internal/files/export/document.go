package export

import (
	"io"

	"github.com/kinetic-mst/kmst/internal/files/pieces"
	"github.com/kinetic-mst/kmst/internal/model"
)

// document is the shape that GraphML and DOT share: a head, the vertices, the edges and a tail.
type document struct {
	head   string
	vertex func(dst []byte, name string) []byte
	edge   func(dst []byte, e *model.Edge) []byte
	tail   string
}

func (d document) write(w io.Writer, vertices []string, edges []model.Edge) error {
	if _, err := io.WriteString(w, d.head); err != nil {
		return err
	}
	if err := pieces.Write(w, len(vertices), func(dst []byte, i int) []byte { return d.vertex(dst, vertices[i]) }); err != nil {
		return err
	}
	if err := pieces.Write(w, len(edges), func(dst []byte, i int) []byte { return d.edge(dst, &edges[i]) }); err != nil {
		return err
	}
	_, err := io.WriteString(w, d.tail)
	return err
}
