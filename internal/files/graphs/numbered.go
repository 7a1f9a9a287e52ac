package graphs

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

// eachLine passes on the fields of every line, blank or not, that is no comment, and gives an
// error its place. It is for formats whose columns are fixed, so it refuses options that
// choose columns.
func (g *graphFile) eachLine(isComment func(line string) bool, visit func(fields []text.Field) error) error {
	if err := requireNoColumns(&g.Options); err != nil {
		return g.ErrorNext(err)
	}
	var fields []text.Field
	for line := range g.All() {
		if isComment(text.TrimIndent(line)) {
			continue
		}
		var err error
		fields, err = text.SplitFields(fields, line)
		if err == nil {
			err = visit(fields)
		}
		if err != nil {
			return g.ErrorHere(err)
		}
	}
	return g.Err()
}

// numbered is a file whose header declares the vertices 1 to n, and a number of edges.
type numbered struct {
	*graphFile
	vertices, edges text.Count
	rows            int
}

func (n *numbered) declared() bool { return n.vertices.Line != 0 }

func (n *numbered) declare(vertices, edges text.Field) (err error) {
	n.vertices, n.edges, err = parseCounts(vertices, edges, n.Lines.Number())
	return err
}

// vertex returns the one spelling of a vertex's number.
func (n *numbered) vertex(number string) (string, error) {
	if i, err := strconv.Atoi(number); err != nil || !text.IsDigits(number) || i < 1 || i > n.vertices.N {
		return "", fmt.Errorf("vertex %s is not a number from 1 to %d, as line %d declares", text.Quote(number), n.vertices.N, n.vertices.Line)
	}
	return strings.TrimLeft(number, "0"), nil
}

// edge reads the ends and, unless there is none, the weight. It reports false for a row that is skipped.
func (n *numbered) edge(u, v string, weight []text.Field) (e model.Edge, ok bool, err error) {
	n.rows++
	e.U, err = n.vertex(u)
	if err != nil {
		return e, false, err
	}
	e.V, err = n.vertex(v)
	if err != nil {
		return e, false, err
	}
	if len(weight) == 0 {
		e.W = n.defaultWeight(e.Name)
		return e, true, nil
	}
	e.W, err = n.Options.ParseNumber(weight[0].Text)
	if err != nil {
		return e, false, n.Reject(n.Lines.Number(), fmt.Errorf("weight: %w", err))
	}
	return e, true, nil
}

func (n *numbered) addEdge(u, v string, weight []text.Field) error {
	e, ok, err := n.edge(u, v, weight)
	if !ok {
		return err
	}
	return n.sink.Edge(e)
}

// addUnused adds the declared vertices that no edge has named.
func (n *numbered) addUnused() error {
	return n.ErrorAt(n.vertices.Line, n.addIsolated(n.vertices.N, 1))
}
