package formats

import (
	"fmt"
	"math"
	"strconv"
)

const (
	maxCount = math.MaxInt32
	// maxIsolated bounds the memory that a few bytes of header can claim.
	maxIsolated = 1 << 24
)

// count is a number of vertices or edges that a file declares.
type count struct {
	n    int
	line int // 0 if nothing is declared
}

func isDigits(s string) bool {
	for i := range len(s) {
		if !isDigit(s[i]) {
			return false
		}
	}
	return s != ""
}

func parseCount(s string, line int) (count, error) {
	if !isDigits(s) {
		return count{}, fmt.Errorf("%s is not a count", show(s))
	}
	n, err := strconv.Atoi(s)
	if err != nil || n > maxCount {
		return count{}, fmt.Errorf("count %s is too large; the limit is %d", show(s), maxCount)
	}
	return count{n, line}, nil
}

// checkRows warns if the declared number of edges is not the number of rows.
func (g *graphFile) checkRows(edges count, rows int) {
	if edges.line != 0 && edges.n != rows {
		g.warn(edges.line, fmt.Sprintf("the header declares %s but the file has %d", counted(edges.n, "edge", "edges"), rows))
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
	return fmt.Sprintf("the header declares %s but the edges use %d", counted(declared, "vertex", "vertices"), used)
}
