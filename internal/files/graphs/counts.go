package graphs

import (
	"fmt"
	"strconv"

	"github.com/kinetic-mst/kmst/internal/files/text"
)

// maxIsolated bounds the memory that a few bytes of header can claim.
const maxIsolated = 1 << 24

// checkRows warns if the declared number of edges is not the number of rows.
func (g *graphFile) checkRows(edges text.Count, rows int) {
	if edges.Line != 0 && edges.N != rows {
		g.Warn(edges.Line, fmt.Sprintf("the header declares %s but the file has %d", text.Counted(edges.N, "edge", "edges"), rows))
	}
}

// addIsolated adds the unused integers from first up until there are total vertices.
func (g *graphFile) addIsolated(total, first int) error {
	missing := total - g.sink.Vertices()
	if missing > maxIsolated {
		return fmt.Errorf("the header declares %d vertices, which would add more than %d isolated ones", total, maxIsolated)
	}
	for i := first; missing > 0; i++ {
		if name := strconv.Itoa(i); !g.sink.HasVertex(name) {
			if err := g.sink.Vertex(name); err != nil {
				return err
			}
			missing--
		}
	}
	return nil
}

// excessVertices describes a file that uses more vertices than it declares.
func excessVertices(declared, used int) string {
	return fmt.Sprintf("the header declares %s but the edges use %d", text.Counted(declared, "vertex", "vertices"), used)
}

// parseCounts reads the numbers of vertices and of edges that one line declares.
func parseCounts(first, second text.Field, line int) (vertices, edges text.Count, err error) {
	vertices, err = text.ParseCount(first.Text, line)
	if err != nil {
		return vertices, edges, err
	}
	edges, err = text.ParseCount(second.Text, line)
	return vertices, edges, err
}
