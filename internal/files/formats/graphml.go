package formats

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// These bound the work for each edge, which is a row with a cell for every key.
const (
	maxKeys         = 1000
	maxDefaultBytes = 16 << 10
)

// graphMLColumns are the attributes of an edge element. Its data follow them in a row.
var graphMLColumns = []string{"source", "target", "id"}

// graphML reads edges as the rows of a table whose columns are their keys.
type graphML struct {
	*graphFile
	*xmlReader
	names    []string
	defaults []string
	columns  map[string]int // by the id of a key
	cells    []string
	keys     int
	graphs   int // at the top level
}

func (g *graphFile) readGraphML() error {
	m := &graphML{graphFile: g, xmlReader: newXMLReader(g.lines), columns: map[string]int{}}
	m.names, m.defaults = slices.Clone(graphMLColumns), make([]string, len(graphMLColumns))
	err := m.children(func(root xml.StartElement) error {
		if root.Name.Local != "graphml" {
			return fmt.Errorf("this XML file holds %s, not GraphML; %s", show(root.Name.Local), adviceConvert)
		}
		return m.children(m.readTop)
	})
	if _, placed := errors.AsType[*Error](err); placed {
		return err
	} else if !errors.Is(err, io.EOF) {
		return g.errorAt(m.line, err)
	}
	if m.graphs == 0 {
		return g.errorAt(0, errors.New("there is no GraphML graph element"))
	}
	return g.layout.decimal.finish(g.textFile, spaces)
}

func (m *graphML) readTop(e xml.StartElement) error {
	switch e.Name.Local {
	case "key":
		return m.readKey(e)
	case "graph":
		if m.graphs++; m.graphs > 1 {
			return errors.New("a second graph; put each in a file of its own")
		}
		if err := m.setLayout(); err != nil {
			return err
		}
		return m.children(m.readPart)
	}
	return m.skip()
}

// readKey gives keys of one name one column, as NetworkX writes a key for each type of value.
func (m *graphML) readKey(e xml.StartElement) error {
	if scope := attribute(e, "for"); scope != "edge" && scope != "all" && scope != "" {
		return m.skip()
	}
	switch m.keys++; {
	case m.graphs > 0:
		return errors.New("a key for edges comes after the graph, and must come before it")
	case m.keys > maxKeys:
		return fmt.Errorf("more than %d keys for edges", maxKeys)
	}
	name, fixed := cmp.Or(attribute(e, "attr.name"), attribute(e, "id"), "unnamed"), len(graphMLColumns)
	column := fixed + slices.Index(m.names[fixed:], name)
	if column < fixed {
		column, m.names, m.defaults = len(m.names), append(m.names, name), append(m.defaults, "")
	}
	m.columns[attribute(e, "id")] = column
	return m.children(func(child xml.StartElement) (err error) {
		if child.Name.Local != "default" {
			return m.skip()
		}
		m.defaults[column], err = m.text()
		return err
	})
}

func (m *graphML) setLayout() (err error) {
	if m.opts.Source != "" || m.opts.Target != "" {
		return errors.New("GraphML gives the ends of each edge, so --source and --target do not apply")
	}
	if len(strings.Join(m.defaults, "")) > maxDefaultBytes {
		return fmt.Errorf("the defaults of the keys for edges are longer than %d KiB", maxDefaultBytes>>10)
	}
	h := newHeader(m.names)
	for i := len(graphMLColumns); i < len(h.folded); i++ {
		if slices.Contains(graphMLColumns, h.folded[i]) {
			h.names[i], h.folded[i] = "data "+h.names[i], ""
		}
	}
	if m.layout, err = h.layout(&m.opts, weightNames); err == nil {
		m.layout.firstData = len(graphMLColumns)
	}
	return err
}

// readPart reads what a graph or a node holds. Nested graphs are part of the whole.
func (m *graphML) readPart(e xml.StartElement) error {
	switch e.Name.Local {
	case "node":
		id := attribute(e, "id")
		if id == "" {
			return errors.New("a node has no id")
		}
		if err := m.sink.Vertex(id); err != nil {
			return err
		}
		return m.children(m.readPart)
	case "graph":
		return m.children(m.readPart)
	case "edge":
		return m.readEdge(e)
	case "hyperedge":
		return errors.New("hyperedges are not supported")
	}
	return m.skip()
}

func (m *graphML) readEdge(e xml.StartElement) error {
	line := m.line
	m.cells = append(m.cells[:0], m.defaults...)
	for i, name := range graphMLColumns {
		m.cells[i] = attribute(e, name)
	}
	err := m.children(func(child xml.StartElement) (err error) {
		switch child.Name.Local {
		case "graph":
			return errors.New("a graph inside an edge is not supported")
		case "data":
			column, declared := m.columns[attribute(child, "key")]
			if !declared {
				return fmt.Errorf("no key for edges has the id %s", show(attribute(child, "key")))
			}
			m.cells[column], err = m.text()
			return err
		}
		return m.skip()
	})
	if err != nil {
		return err
	}
	return m.addCells(m.cells, line)
}
