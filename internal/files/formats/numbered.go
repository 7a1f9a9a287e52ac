package formats

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/kinetic-mst/kmst/internal/model"
)

// eachLine is for formats whose columns are fixed. It passes on every line,
// blank or not, that isComment does not claim.
func (g *graphFile) eachLine(isComment func(line string) bool, visit func(fields []field) error) error {
	if err := g.opts.requireNone(); err != nil {
		return g.errorAt(g.lines.number+1, err)
	}
	var fields []field
	for line, ok := g.next(); ok; line, ok = g.next() {
		if isComment(line[skipSpace(line, 0):]) {
			continue
		}
		var err error
		if fields, err = splitFields(fields, line); err == nil {
			err = visit(fields)
		}
		if err != nil {
			return g.errorHere(err)
		}
	}
	return g.err
}

func isPercentComment(line string) bool { return line != "" && (line[0] == '%' || line[0] == '#') }

// numbered is a file whose header declares the vertices 1 to n, and a number of edges.
type numbered struct {
	*graphFile
	vertices, edges count
	rows            int
}

func (n *numbered) declared() bool { return n.vertices.line != 0 }

func (n *numbered) declare(vertices, edges field) (err error) {
	if n.vertices, err = parseCount(vertices.text, n.lines.number); err == nil {
		n.edges, err = parseCount(edges.text, n.lines.number)
	}
	return err
}

// vertex returns the one spelling of a vertex's number.
func (n *numbered) vertex(text string) (string, error) {
	if i, err := strconv.Atoi(text); err != nil || !isDigits(text) || i < 1 || i > n.vertices.n {
		return "", fmt.Errorf("vertex %s is not a number from 1 to %d, as line %d declares", show(text), n.vertices.n, n.vertices.line)
	}
	return strings.TrimLeft(text, "0"), nil
}

// edge reads the ends and, unless there is none, the weight. It reports false for a row that is skipped.
func (n *numbered) edge(u, v string, weight []field) (e model.Edge, ok bool, err error) {
	n.rows++
	if e.U, err = n.vertex(u); err != nil {
		return e, false, err
	}
	if e.V, err = n.vertex(v); err != nil {
		return e, false, err
	}
	if len(weight) == 0 {
		e.W = n.defaultWeight(e.Name)
	} else if e.W, err = n.opts.number(weight[0].text); err != nil {
		return e, false, n.reject(n.lines.number, fmt.Errorf("weight: %w", err))
	}
	return e, true, nil
}

func (n *numbered) addEdge(u, v string, weight []field) error {
	e, ok, err := n.edge(u, v, weight)
	if !ok {
		return err
	}
	return n.sink.Edge(e)
}

// addUnused adds the declared vertices that no edge has named.
func (n *numbered) addUnused() error {
	return n.errorAt(n.vertices.line, n.addIsolated(n.vertices.n, 1))
}

func wrongForm(fields []field, form string) error {
	return fmt.Errorf("%s; the form is: %s", counted(len(fields), "field", "fields"), form)
}
