package graphs

import (
	"errors"
	"io"

	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

// LacksColumns reports whether a graph file is no table, so that its [Excerpt] has neither
// columns nor rows. It reads only as far as the first edge, and reports false if it finds none.
func LacksColumns(r io.Reader, file string, opts text.Options) bool {
	g := &graphFile{sink: firstEdge{}}
	opts.Warn = nil
	return errors.Is(g.read(r, file, opts), errFirstEdge) && g.layout == nil
}

// firstEdge is a sink that keeps nothing, and stops the reading at the first edge.
type firstEdge struct{}

var errFirstEdge = errors.New("the first edge has been read")

func (firstEdge) Edge(model.Edge) error { return errFirstEdge }
func (firstEdge) Vertex(string) error   { return nil }
func (firstEdge) HasVertex(string) bool { return false }
func (firstEdge) Vertices() int         { return 0 }
