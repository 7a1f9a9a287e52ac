package attributed

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/kinetic-mst/kmst/internal/files/text"
)

const adviceJSON = `JSON must have "links", "edges" or "elements", or be a list of objects, as pandas writes with orient="records"`

// part is what an object stands for.
type part int

const (
	vertexPart part = iota
	edgePart
	// eitherPart is an element of Cytoscape, which is an edge if it has a source.
	eitherPart
	// recordPart is an edge, unless it is such an element or holds a whole graph.
	recordPart
)

// field is a member of an object that is read as a vertex or an edge.
type field struct {
	name, text string
	isNumber   bool
	wrapped    bool // it stood in a member "data" of the object
}

// jsonGraph reads node-link data, Cytoscape's elements, and records that are edges. The ends
// are attributes like any other, since programs call them source and target, from and to, and so on.
type jsonGraph struct {
	*Graph
	jsonTokens
	fields    []field
	values    []value
	graphs    int  // counts the objects that have held a list of edges
	hasEdges  bool // the current one does
	isWrapped bool // some element has had its attributes in "data"

	// These show how the ends of the edges refer to the vertices.
	ownNames                   []string // each vertex's attribute name, if it has no id
	hasIDs, hasNumberForID     bool
	hasNumberEnd, hasStringEnd bool
}

// ReadJSON reads one JSON value, or one on each line. No line of f may have been read.
func ReadJSON(f *text.File) (*Graph, error) {
	conventions := Conventions{Format: "json", Weights: []string{"value"}, labels: []string{"name", "label"}, keepsIDs: true, declaresVertices: true}
	j := jsonGraph{Graph: newGraph(f, conventions), jsonTokens: newJSONTokens(f.Lines)}
	for count := 0; ; count++ {
		first, err := j.next()
		if err == io.EOF { //nolint:errorlint // the decoder returns it as it is
			j.settleIDs()
			return j.Graph, nil
		}
		if count > 0 {
			j.Format = "jsonl"
		}
		if err == nil {
			err = j.readTop(first)
		}
		if err != nil {
			return nil, f.ErrorAt(j.line, err)
		}
	}
}

func (j *jsonGraph) readTop(first jsontext.Token) error {
	if first.Kind() == '[' {
		return j.readList(first, recordPart)
	}
	return j.readObject(first, recordPart, "")
}

// readList reads an array of objects, or an object whose members are objects under their ids.
func (j *jsonGraph) readList(first jsontext.Token, p part) error {
	if first.Kind() == '{' {
		return j.members(func(id string, first jsontext.Token) error { return j.readObject(first, p, id) })
	}
	return j.items(func(first jsontext.Token) error { return j.readObject(first, p, "") })
}

// readObject reads a vertex or an edge. id is the vertex's, if its place in the file gives it one.
func (j *jsonGraph) readObject(first jsontext.Token, p part, id string) error {
	line := j.line
	if first.Kind() != '{' {
		if p != vertexPart {
			return fmt.Errorf("an edge is not an object; %s", adviceJSON)
		}
		id, err := j.text(first)
		j.fields = append(j.fields[:0], field{name: "id", text: id})
		return errors.Join(err, j.addNode(line))
	}
	j.fields = j.fields[:0]
	if id != "" {
		j.fields = append(j.fields, field{name: "id", text: id})
	}
	isGraph := false
	err := j.members(func(name string, first jsontext.Token) error {
		if p == recordPart && j.decoder.StackDepth() == 2 && isPartOfGraph(name, first) {
			isGraph = true
			return j.readGraphPart(name, first)
		}
		return j.readField(name, first, false)
	})
	switch {
	case err != nil:
		return err
	case isGraph:
		return j.endGraph()
	}
	return j.addObject(p, line)
}

// isPartOfGraph reports whether a member of an outermost object shows it to be a whole graph.
func isPartOfGraph(name string, first jsontext.Token) bool {
	return (first.Kind() == '[' || first.Kind() == '{') && slices.Contains([]string{"nodes", "vertices", "links", "edges", "elements", "graph"}, name)
}

func (j *jsonGraph) readGraphPart(name string, first jsontext.Token) error {
	switch {
	case !isPartOfGraph(name, first), name == "graph" && first.Kind() == '[':
		return j.skip(first)
	case name == "nodes" || name == "vertices":
		return j.readList(first, vertexPart)
	case name == "links" || name == "edges":
		j.hasEdges = true
		return j.readList(first, edgePart)
	case first.Kind() == '[':
		j.hasEdges = true
		return j.readList(first, eitherPart)
	}
	j.hasEdges = j.hasEdges || name == "elements"
	return j.members(j.readGraphPart)
}

func (j *jsonGraph) endGraph() error {
	if !j.hasEdges {
		return fmt.Errorf("the graph has no list of edges; %s", adviceJSON)
	}
	j.hasEdges = false
	j.graphs++
	if j.graphs > 1 {
		return errSecondGraph
	}
	return nil
}

// readField takes the members of "data" and its like for the object's own, and
// names those of any other object by both names, as in cost.day.
func (j *jsonGraph) readField(name string, first jsontext.Token, wrapped bool) error {
	if first.Kind() == '{' {
		prefix := name + "."
		if slices.Contains([]string{"data", "attributes", "properties", "metadata"}, name) {
			prefix, wrapped = "", wrapped || name == "data"
		}
		return j.members(func(inner string, first jsontext.Token) error { return j.readField(prefix+inner, first, wrapped) })
	}
	if len(j.fields) > MaxAttributes || len(name) > MaxDefaultBytes {
		return fmt.Errorf("an object has more than %d attributes, or one with too long a name; %s", MaxAttributes, adviceJSON)
	}
	isNumber := first.Kind() == '0'
	content, err := j.text(first)
	j.fields = append(j.fields, field{name, content, isNumber, wrapped})
	return err
}

// find returns the first field that has one of the names, by the order of the names.
func (j *jsonGraph) find(names ...string) (field, bool) {
	for _, name := range names {
		if i := slices.IndexFunc(j.fields, func(f field) bool { return f.name == name }); i >= 0 {
			return j.fields[i], true
		}
	}
	return field{}, false
}

func (j *jsonGraph) addObject(p part, line int) (err error) {
	source, hasSource := j.find("source", "from")
	id, _ := j.find("id")
	if source.wrapped || id.wrapped {
		// Outside its data, an element of Cytoscape says only how it is drawn.
		j.isWrapped = true
		j.fields = slices.DeleteFunc(j.fields, func(f field) bool { return !f.wrapped })
	}
	if p == vertexPart || !hasSource && (p == eitherPart || p == recordPart && id.wrapped) {
		return j.addNode(line)
	}
	j.hasNumberEnd, j.hasStringEnd = j.hasNumberEnd || source.isNumber, j.hasStringEnd || hasSource && !source.isNumber
	j.values = j.values[:0]
	for _, f := range j.fields {
		if j.values, err = j.appendValue(j.values, f.name, kindOf(f.name), f.text, line); err != nil {
			return err
		}
	}
	j.addEdge(line, j.values)
	return nil
}

func (j *jsonGraph) addNode(line int) error {
	id, hasID := j.find("id", "key")
	name, _ := j.find("name")
	switch {
	case !hasID:
		id.text = strconv.Itoa(len(j.vertices))
	case id.text == "":
		return text.ErrEmptyName
	}
	j.hasIDs, j.hasNumberForID = j.hasIDs || hasID, j.hasNumberForID || hasID && (id.isNumber || text.IsDigits(id.text))
	if !j.hasIDs {
		j.ownNames = append(j.ownNames, name.text)
	}
	number := j.addVertex(id.text, line)
	for _, f := range j.fields {
		j.setLabel(number, f.name, f.text)
	}
	return nil
}

// settleIDs makes the ids what the edges use. In D3's older data, that is the place
// of a vertex in its list, or else its name. In Cytoscape's it is an id, and the name is what people see.
func (j *jsonGraph) settleIDs() {
	switch {
	case !j.hasIDs && j.hasStringEnd && !slices.Contains(j.ownNames, ""):
		for i, name := range j.ownNames {
			j.vertices[i].id = name
		}
	case j.hasIDs && !j.hasNumberForID && j.hasNumberEnd && !j.hasStringEnd:
		for i := range j.vertices {
			j.setLabel(i, "name", j.vertices[i].id)
			j.vertices[i].id = strconv.Itoa(i)
		}
		j.keepsIDs = false
	case !j.hasIDs || j.isWrapped:
		j.keepsIDs = false
	}
}
