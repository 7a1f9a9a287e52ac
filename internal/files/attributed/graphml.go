package attributed

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/markup"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// idColumn holds the attribute id of an edge element.
const idColumn = targetColumn + 1

// graphML has a column for each key that is declared for edges. Cytoscape and Neo4j also
// give edges data whose key is declared for nodes, or not at all, and those get columns too.
type graphML struct {
	*Graph
	x        *markup.Reader
	keyNames map[string]string // by the key's id, whatever it is for
	edgeKeys map[string]int    // the column of each that is for edges
	declared int               // counts the keys for edges
	started  bool              // the graph element has been met
	values   []value
}

func newGraphML(f *text.File, x *markup.Reader) *graphML {
	g := newGraphWithEnds(f, Conventions{Format: "graphml", MissingWeight: Invalid, labels: []string{"name", "label"}, keepsIDs: true})
	g.columns = append(g.columns, Column{Name: "id", Kind: Bookkeeping})
	return &graphML{Graph: g, x: x, keyNames: map[string]string{}, edgeKeys: map[string]int{}}
}

// readKey gives keys of one name one column, as NetworkX writes a key for each type of value.
func (m *graphML) readKey(e xml.StartElement) error {
	if e.Name.Local != "key" {
		return m.x.Skip()
	}
	id := markup.Attribute(e, "id")
	name := cmp.Or(markup.Attribute(e, "attr.name"), id)
	m.keyNames[id] = name
	if scope := markup.Attribute(e, "for"); scope != "edge" && scope != "all" && scope != "" {
		return m.x.Skip()
	}
	m.declared++
	switch {
	case m.started:
		return errors.New("a key for edges comes after the graph, and must come before it")
	case m.declared > MaxAttributes:
		return fmt.Errorf("more than %d keys for edges", MaxAttributes)
	}
	column, err := m.column(name, Data, m.x.Line)
	if err != nil {
		return err
	}
	m.edgeKeys[id] = column
	return m.readDefault(m.x, column)
}

func (m *graphML) readGraph(xml.StartElement) error {
	m.started = true
	if err := m.checkDefaults(); err != nil {
		return err
	}
	return m.x.Children(m.readPart)
}

// readPart reads what a graph or a node holds. Nested graphs are part of the whole.
func (m *graphML) readPart(e xml.StartElement) error {
	switch e.Name.Local {
	case "node":
		return m.readNode(e)
	case "graph":
		return m.x.Children(m.readPart)
	case "edge":
		return m.readEdge(e)
	case "hyperedge":
		return errors.New("hyperedges are not supported")
	}
	return m.x.Skip()
}

func (m *graphML) keyName(data xml.StartElement) string {
	key := markup.Attribute(data, "key")
	return cmp.Or(m.keyNames[key], key)
}

func (m *graphML) readNode(e xml.StartElement) error {
	number, err := m.addXMLVertex(e, m.x.Line)
	if err != nil {
		return err
	}
	return m.x.Children(func(child xml.StartElement) error {
		if child.Name.Local != "data" {
			return m.readPart(child)
		}
		own, err := m.readNested(func(element, content string) error {
			if element == "NodeLabel" { // of yEd
				m.setLabel(number, "label", content)
			}
			return nil
		})
		m.setLabel(number, m.keyName(child), own)
		return err
	})
}

// readNested reads to the end of the current element, and returns its own text.
// It passes on the name and text of each element within it that has any.
func (m *graphML) readNested(visit func(element, content string) error) (string, error) {
	own, err := m.x.Content(func(e xml.StartElement) error {
		content, err := m.readNested(visit)
		if err != nil || content == "" {
			return err
		}
		return visit(e.Name.Local, content)
	})
	return strings.TrimSpace(own), err
}

func (m *graphML) readEdge(e xml.StartElement) error {
	line := m.x.Line
	m.values = m.values[:0]
	for _, a := range e.Attr {
		switch a.Name {
		case xml.Name{Local: "source"}:
			m.values = append(m.values, value{sourceColumn, a.Value})
		case xml.Name{Local: "target"}:
			m.values = append(m.values, value{targetColumn, a.Value})
		case xml.Name{Local: "id"}:
			m.values = append(m.values, value{idColumn, a.Value})
		case xml.Name{Local: "sourceport"}, xml.Name{Local: "targetport"}, xml.Name{Local: "directed"}:
		default:
			if err := m.addStray(a.Name.Local, a.Value); err != nil {
				return err
			}
		}
	}
	if err := m.x.Children(m.readEdgePart); err != nil {
		return err
	}
	m.addEdge(line, m.values)
	return nil
}

func (m *graphML) readEdgePart(e xml.StartElement) error {
	if e.Name.Local == "graph" {
		return errors.New("a graph inside an edge is not supported")
	}
	own, err := m.readNested(m.addStray)
	if err != nil {
		return err
	}
	if e.Name.Local != "data" {
		return m.addStray(e.Name.Local, own)
	}
	if column, declared := m.edgeKeys[markup.Attribute(e, "key")]; declared {
		m.values = append(m.values, value{column, own})
		return nil
	}
	name := m.keyName(e)
	m.values, err = m.appendValue(m.values, name, kindOf(name), own, m.x.Line)
	return err
}

// addStray keeps what an edge has outside its data, if it starts with a number. Editors put weights in such places.
func (m *graphML) addStray(name, content string) (err error) {
	if first, _, _ := strings.Cut(content, " "); !text.LooksNumeric(first) {
		return nil
	}
	if name == "EdgeLabel" { // of yEd
		name = "label"
	}
	m.values, err = m.appendValue(m.values, name, Stray, content, m.x.Line)
	return err
}
