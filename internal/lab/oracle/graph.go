// Package oracle is a brute-force model of the contract in exact arithmetic,
// and a source of seeded scenarios, for testing the engines. It shares no code
// with them, so that a mistake has to be made twice to go unnoticed.
package oracle

import (
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/kinetic-mst/kmst/internal/model"
)

var errEmptyName = errors.New("empty vertex name")

// Graph is a graph, its clock and its minimum spanning forest.
type Graph struct {
	now      float64
	swaps    int
	vertices map[string]int       // name to number; numbers are never reused
	numbered int                  // vertex numbers handed out
	edges    []*edge              // in order of age
	byName   map[model.Name]*edge // under the unordered name
	aged     int                  // ages handed out

	// Answers that are kept until what they depend on changes; nil if unknown.
	current  *forest
	upcoming *swap
}

var _ model.Sink = (*Graph)(nil)

// New returns an empty graph whose clock reads from, which must be finite.
func New(from float64) *Graph {
	return &Graph{now: plusZero(from), vertices: map[string]int{}, byName: map[model.Name]*edge{}}
}

// Edge adds an edge of a graph file. One without a key takes the first of the
// keys "", 2, 3, … that is free, unless it meets its own numbers on the way.
// One with a key may be repeated only with the same numbers.
func (g *Graph) Edge(e model.Edge) error {
	if err := checkEdge(e); err != nil {
		return err
	}
	keyed := e.Key != ""
	for key := 2; ; key++ {
		switch old := g.find(e.Name); {
		case old == nil:
			g.insert(e)
			return nil
		case old.W == e.W && old.Slope == e.Slope:
			return nil
		case keyed:
			return fmt.Errorf("edge %q is repeated with other numbers", e.Name)
		}
		e.Key = strconv.Itoa(key)
	}
}

// Vertex adds a vertex if it is absent.
func (g *Graph) Vertex(name string) error {
	if name == "" {
		return errEmptyName
	}
	g.mention(name)
	return nil
}

// HasVertex reports whether the vertex exists.
func (g *Graph) HasVertex(name string) bool {
	_, ok := g.vertices[name]
	return ok
}

// Vertices counts the vertices.
func (g *Graph) Vertices() int { return len(g.vertices) }

// Summary describes the graph at the present time.
func (g *Graph) Summary() model.Summary {
	f := g.forest()
	weight, slope := f.total(g.now)
	return model.Summary{
		T:          g.now,
		Vertices:   len(g.vertices),
		Edges:      len(g.edges),
		Components: len(g.vertices) - len(f.edges),
		Swaps:      g.swaps,
		Weight:     weight,
		Slope:      slope,
	}
}

func checkEdge(e model.Edge) error {
	if e.U == "" || e.V == "" {
		return errEmptyName
	}
	if !finite(e.W) || !finite(e.Slope) {
		return fmt.Errorf("edge %q has weight %v and slope %v; both must be finite", e.Name, e.W, e.Slope)
	}
	return nil
}

func unordered(n model.Name) model.Name {
	return model.Name{U: min(n.U, n.V), V: max(n.U, n.V), Key: n.Key}
}

func (g *Graph) find(n model.Name) *edge { return g.byName[unordered(n)] }

// mention returns the number of a vertex, adding the vertex if it is absent.
func (g *Graph) mention(name string) int {
	if !g.HasVertex(name) {
		g.vertices[name] = g.numbered
		g.numbered++
	}
	return g.vertices[name]
}

func (g *Graph) insert(e model.Edge) {
	fresh := newEdge(e, g.mention(e.U), g.mention(e.V), g.aged)
	g.aged++
	g.edges = append(g.edges, fresh)
	g.byName[unordered(e.Name)] = fresh
	g.forget()
}

func (g *Graph) reweigh(old *edge, w, slope float64) {
	fresh := newEdge(model.Edge{Name: old.Name, W: w, Slope: slope}, old.u, old.v, old.age)
	g.edges[slices.Index(g.edges, old)] = fresh
	g.byName[unordered(old.Name)] = fresh
	g.forget()
}

func (g *Graph) remove(e *edge) {
	i := slices.Index(g.edges, e)
	g.edges = slices.Delete(g.edges, i, i+1)
	delete(g.byName, unordered(e.Name))
	g.forget()
}

func (g *Graph) forget() { g.current, g.upcoming = nil, nil }

func (g *Graph) forest() *forest {
	if g.current == nil {
		g.current = kruskal(g.edges, g.numbered, g.now)
	}
	return g.current
}
