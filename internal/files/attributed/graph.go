package attributed

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"slices"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/text"
)

// These bound the work for each edge, which is a row with a cell for every attribute.
const (
	MaxAttributes   = 1000
	MaxDefaultBytes = 16 << 10
)

// Kind says how likely an attribute is to be a weight.
type Kind int

// The columns of a graph are in the order of their kinds.
const (
	// End is the source or the target, in a format that fixes them.
	End Kind = iota
	// Bookkeeping is an id or a detail of drawing. It is a weight only if the user says so.
	Bookkeeping
	// Stray is a number where the format keeps no data. It too must be chosen, but is worth a warning.
	Stray
	// Data is any other attribute.
	Data
)

// Column is one attribute of the edges.
type Column struct {
	Name string
	Kind Kind
	// Default is the value of an edge that has none of its own.
	Default string
	// Line is where the attribute was first met.
	Line int
}

// MissingWeight is what a format makes of an edge that lacks the attribute weight, when others have it.
type MissingWeight int

// The weight is then 1, unless the row is invalid.
const (
	Doubtful MissingWeight = iota
	Implied
	Invalid
)

// Conventions are what a format leaves unsaid.
type Conventions struct {
	// Format is the value of --format that reads the file.
	Format string
	// Weights are the format's own names for the weight, which are tried after the usual ones.
	Weights       []string
	MissingWeight MissingWeight
	// labels are the attributes that may name the vertices in place of their ids, best first.
	labels []string
	// keepsIDs says that they do so only on request.
	keepsIDs bool
	// declaresVertices says that a file which lists any vertex should list all.
	declaresVertices bool
}

// Graph is the contents of a file. Its readers add to it, and then it is only read.
type Graph struct {
	Conventions
	file *text.File

	columns  []Column // in order of first mention
	numbers  map[columnKey]int
	vertices []vertex
	// numbered, unless 0, says that the vertices 1 to that number exist, whether or not they are listed.
	numbered int

	// edges holds for each edge its line and how many values it has, and for each value its column,
	// its length and its bytes. The numbers are varints. That is a fraction of the room that slices take.
	edges     strings.Builder
	edgeCount int
	scratch   []byte

	naming
}

// columnKey lets an attribute have the name of one of another kind, such as an end.
type columnKey struct {
	name string
	kind Kind
}

// value is an attribute of an edge. Of two in one column, the later counts.
type value struct {
	column int
	text   string
}

type vertex struct {
	id          string
	labels      []string // by the graph's list of label attributes; nil if it has none of them
	line        int
	edgesBefore int
}

// The columns of the ends, in a format that fixes them.
const (
	sourceColumn = iota
	targetColumn
)

func newGraph(f *text.File, c Conventions) *Graph {
	if asked := f.Options.VertexNames; asked != "" && asked != ByID && asked != ByBestLabel {
		c.labels = []string{asked}
	}
	return &Graph{Conventions: c, file: f, numbers: map[columnKey]int{}}
}

// newGraphWithEnds is for a format in which every edge has a source and a target.
func newGraphWithEnds(f *text.File, c Conventions) *Graph {
	g := newGraph(f, c)
	g.columns = []Column{sourceColumn: {Name: "source", Kind: End}, targetColumn: {Name: "target", Kind: End}}
	return g
}

// column returns the number of an attribute, which it adds if it is new.
func (g *Graph) column(name string, kind Kind, line int) (int, error) {
	name = cmp.Or(name, "unnamed")
	if column, known := g.numbers[columnKey{name, kind}]; known {
		return column, nil
	}
	if len(g.numbers) > MaxAttributes {
		return 0, fmt.Errorf("the edges have more than %d attributes", MaxAttributes)
	}
	name = strings.Clone(name)
	g.numbers[columnKey{name, kind}] = len(g.columns)
	g.columns = append(g.columns, Column{Name: name, Kind: kind, Line: line})
	return len(g.columns) - 1, nil
}

// appendValue appends the value of an attribute, which it adds if it is new.
func (g *Graph) appendValue(values []value, name string, kind Kind, text string, line int) ([]value, error) {
	column, err := g.column(name, kind, line)
	return append(values, value{column, text}), err
}

// kindOf returns the kind of an attribute that the file presents as data.
func kindOf(name string) Kind {
	switch name {
	case "id", "key", "edge_key", "networkx_key", "SUID", "index":
		return Bookkeeping
	}
	return Data
}

// checkDefaults is for a format that declares defaults, once it has.
func (g *Graph) checkDefaults() error {
	size := 0
	for _, c := range g.columns {
		size += len(c.Default)
	}
	if size > MaxDefaultBytes {
		return fmt.Errorf("the defaults of the keys for edges are longer than %d KiB", MaxDefaultBytes>>10)
	}
	return nil
}

func (g *Graph) addEdge(line int, values []value) {
	record := binary.AppendUvarint(g.scratch[:0], uint64(line))
	record = binary.AppendUvarint(record, uint64(len(values)))
	for _, v := range values {
		record = binary.AppendUvarint(record, uint64(v.column))
		record = append(binary.AppendUvarint(record, uint64(len(v.text))), v.text...)
	}
	if g.edges.Cap()-g.edges.Len() < len(record) {
		g.edges.Grow(len(record)) // doubles it
	}
	g.edges.Write(record)
	g.scratch = record
	g.edgeCount++
}

// joinRepeats makes one value of those that share a column, so that no item of a list passes for the whole.
func joinRepeats(values []value) []value {
	slices.SortStableFunc(values, func(a, b value) int { return a.column - b.column })
	joined := values[:0]
	for i := 0; i < len(values); {
		v, end := values[i], i+1
		for end < len(values) && values[end].column == v.column {
			end++
		}
		if end > i+1 {
			var items []string
			for _, item := range values[i:end] {
				items = append(items, item.text)
			}
			v.text = "[" + strings.Join(items, ", ") + "]"
		}
		joined, i = append(joined, v), end
	}
	return joined
}

// addVertex returns the vertex's number, for setLabel.
func (g *Graph) addVertex(id string, line int) int {
	g.vertices = append(g.vertices, vertex{id: strings.Clone(id), line: line, edgesBefore: g.edgeCount})
	return len(g.vertices) - 1
}

// setLabel keeps an attribute of a vertex, if it is one that could name it.
func (g *Graph) setLabel(number int, attribute, label string) {
	i := slices.IndexFunc(g.labels, func(name string) bool { return strings.EqualFold(name, attribute) })
	if i < 0 {
		return
	}
	v := &g.vertices[number]
	if v.labels == nil {
		v.labels = make([]string, len(g.labels))
	}
	v.labels[i] = strings.Clone(label)
}
