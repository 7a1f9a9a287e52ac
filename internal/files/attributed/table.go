package attributed

import (
	"cmp"
	"slices"
	"strconv"
)

// Columns returns the attributes of the edges by kind, and within a kind in order of first mention.
func (g *Graph) Columns() []Column {
	columns := make([]Column, len(g.columns))
	for mentioned, place := range g.places() {
		columns[place] = g.columns[mentioned]
	}
	return columns
}

// places returns where each column stands in a row.
func (g *Graph) places() []int {
	order := make([]int, len(g.columns))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(g.columns[a].Kind, g.columns[b].Kind) })
	places := make([]int, len(order))
	for place, mentioned := range order {
		places[mentioned] = place
	}
	return places
}

// IsRecords reports whether the file is only a table of edges, written as JSON.
func (g *Graph) IsRecords() bool {
	return len(g.vertices) == 0 && (len(g.columns) == 0 || g.columns[0].Kind != End)
}

// ListsVertices reports whether the file gives its vertices apart from the edges, and so vouches for their names.
func (g *Graph) ListsVertices() bool { return len(g.vertices) > 0 || g.numbered > 0 }

// Visitor is shown a graph in the order of its file.
type Visitor struct {
	// Blank is the row of an edge that has no attribute. It may be longer than the columns.
	Blank []string
	// Vertex is given the name of each vertex that the file declares.
	Vertex func(name string, line int) error
	// Edge is given a row that it may change, but not keep. Its ends are ids; see [Graph.NameOf].
	Edge func(cells []string, line int) error
}

// Walk stops at the first error.
func (g *Graph) Walk(v Visitor) error {
	records, places := recordReader(g.edges.String()), g.places()
	cells, vertices := make([]string, len(v.Blank)), g.vertices
	for done := 0; ; done++ {
		for ; len(vertices) > 0 && vertices[0].edgesBefore == done; vertices = vertices[1:] {
			if err := v.Vertex(g.NameOf(vertices[0].id), vertices[0].line); err != nil {
				return err
			}
		}
		if done == g.edgeCount {
			return g.walkUnlisted(v.Vertex)
		}
		copy(cells, v.Blank)
		line := records.number()
		for range records.number() {
			place := places[records.number()]
			cells[place] = records.text()
		}
		if err := v.Edge(cells, line); err != nil {
			return err
		}
	}
}

// walkUnlisted shows the vertices that are only counted.
func (g *Graph) walkUnlisted(visit func(name string, line int) error) error {
	if g.numbered == len(g.vertices) || g.numbered == 0 {
		return nil
	}
	listed := g.index()
	for i := 1; i <= g.numbered; i++ {
		id := strconv.Itoa(i)
		if _, ok := listed[id]; ok {
			continue
		}
		if err := visit(id, 0); err != nil {
			return err
		}
	}
	return nil
}

// recordReader is what is left of a graph's edges.
type recordReader string

func (r *recordReader) number() (n int) {
	for shift := 0; ; shift += 7 {
		c := (*r)[0]
		*r = (*r)[1:]
		n |= int(c&0x7f) << shift
		if c < 0x80 {
			return n
		}
	}
}

func (r *recordReader) text() string {
	size := r.number()
	text := (*r)[:size]
	*r = (*r)[size:]
	return string(text)
}
