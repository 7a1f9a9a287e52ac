package graphs

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/text"
)

// metisShape is what the header of a METIS file says of the lines below it.
type metisShape struct {
	leading int // numbers about the vertex itself, before its neighbours
	stride  int // numbers to a neighbour: 2 with edge weights, and otherwise 1
}

// parseMETISShape reads the FORMAT and WEIGHTS of a header.
func parseMETISShape(header []text.Field) (metisShape, error) {
	if len(header) < 2 || len(header) > 4 {
		return metisShape{}, text.WrongForm(len(header), "VERTICES EDGES [FORMAT [WEIGHTS]]")
	}
	flags, weights := "000", text.Count{N: 1}
	if len(header) > 2 {
		given := header[2].Text
		if len(given) > len(flags) || strings.Trim(given, "01") != "" {
			return metisShape{}, fmt.Errorf("the format %s is not up to three digits that are 0 or 1", text.Quote(given))
		}
		flags = flags[len(given):] + given
	}
	if len(header) > 3 {
		var err error
		weights, err = text.ParseCount(header[3].Text, 0)
		if err != nil {
			return metisShape{}, err
		}
	}
	has := func(i int) int { return int(flags[i] - '0') }
	return metisShape{leading: has(0) + has(1)*max(weights.N, 1), stride: 1 + has(2)}, nil
}

// neighbours returns the part of a vertex's line that is about its edges.
func (s metisShape) neighbours(fields []text.Field) ([]text.Field, error) {
	switch {
	case len(fields) < s.leading:
		return nil, fmt.Errorf("the header gives each vertex %s before its neighbours", text.Counted(s.leading, "number", "numbers"))
	case (len(fields)-s.leading)%s.stride != 0:
		return nil, errors.New("the last neighbour has no weight")
	}
	return fields[s.leading:], nil
}

// metis reads adjacency lists: after the header, a line for each vertex.
type metis struct {
	numbered
	shape metisShape
	at    int // the vertex whose line was read last
}

func (g *graphFile) readMETIS() error {
	m := metis{numbered: numbered{graphFile: g}}
	err := g.eachLine(text.IsPercentComment, m.readRow)
	switch {
	case err != nil:
		return err
	case !m.declared():
		return g.ErrorAt(0, errors.New("there is no header, VERTICES EDGES [FORMAT [WEIGHTS]]"))
	case m.rows != 2*m.edges.N:
		return g.ErrorAt(m.edges.Line, fmt.Errorf("the header declares %s, each to be listed at both ends, but the file lists %s",
			text.Counted(m.edges.N, "edge", "edges"), text.Counted(m.rows, "neighbour", "neighbours")))
	}
	return m.addUnused()
}

func (m *metis) readRow(fields []text.Field) (err error) {
	switch {
	case len(fields) == 0 && (!m.declared() || m.at == m.vertices.N):
		return nil
	case !m.declared():
		m.shape, err = parseMETISShape(fields)
		if err != nil {
			return err
		}
		return m.declare(fields[0], fields[1])
	case m.at == m.vertices.N:
		return fmt.Errorf("more lines than the %s that line %d declares; a blank line is a vertex without edges",
			text.Counted(m.vertices.N, "vertex", "vertices"), m.vertices.Line)
	}
	m.at++
	fields, err = m.shape.neighbours(fields)
	if err != nil {
		return err
	}
	u := strconv.Itoa(m.at)
	for i := 0; i < len(fields); i += m.shape.stride {
		if err := m.addEdge(u, fields[i].Text, fields[i+1:i+m.shape.stride]); err != nil {
			return err
		}
	}
	return nil
}
