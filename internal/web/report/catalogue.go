package report

import (
	"strings"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/web/page"
)

// catalogue numbers every vertex and edge that a run has had.
type catalogue struct {
	vertices []vertexEntry
	edges    []edgeEntry
	keys     []string

	vertexNumbers, keyNumbers map[string]int32
	edgeNumbers               map[edge]int32
}

// edge has its ends as written, so one that comes back the other way round is another.
type edge struct{ u, v, key int32 }

type edgeEntry struct {
	edge
	present bool
}

type vertexEntry struct {
	name    string
	present bool
	edges   []int32 // those that are present, among others
}

func newCatalogue() catalogue {
	return catalogue{keys: []string{""}, vertexNumbers: map[string]int32{}, keyNumbers: map[string]int32{"": 0}, edgeNumbers: map[edge]int32{}}
}

func (c *catalogue) vertex(name string) int32 {
	number, known := c.vertexNumbers[name]
	if !known {
		number, name = int32(len(c.vertices)), strings.Clone(name)
		c.vertexNumbers[name], c.vertices = number, append(c.vertices, vertexEntry{name: name})
	}
	return number
}

func (c *catalogue) key(key string) int32 {
	number, known := c.keyNumbers[key]
	if !known {
		number, key = int32(len(c.keys)), strings.Clone(key)
		c.keyNumbers[key], c.keys = number, append(c.keys, key)
	}
	return number
}

func (c *catalogue) number(e edge) int32 {
	number, known := c.edgeNumbers[e]
	if !known {
		number = int32(len(c.edges))
		c.edgeNumbers[e], c.edges = number, append(c.edges, edgeEntry{edge: e})
	}
	return number
}

// edge numbers an edge of a record.
func (c *catalogue) edge(n model.Name) int32 {
	return c.number(edge{c.vertex(n.U), c.vertex(n.V), c.key(n.Key)})
}

// existing numbers an edge of an operation, which may name its ends in either order.
func (c *catalogue) existing(n model.Name) int32 {
	u, v, key := c.vertex(n.U), c.vertex(n.V), c.key(n.Key)
	if reversed, known := c.edgeNumbers[edge{v, u, key}]; known && c.edges[reversed].present {
		return reversed
	}
	return c.number(edge{u, v, key})
}

// label is the ends of an edge and any key, each short enough to show.
func (c *catalogue) label(number int32) []string {
	e := c.edges[number]
	label := []string{c.name(e.u), c.name(e.v)}
	if e.key != 0 {
		label = append(label, page.Shortened(c.keys[e.key]))
	}
	return label
}

func (c *catalogue) name(vertex int32) string { return page.Shortened(c.vertices[vertex].name) }
