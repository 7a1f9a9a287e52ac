package graphs

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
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
	*text.XMLReader
	names    []string
	defaults []string
	columns  map[string]int // by the id of a key
	cells    []string
	keys     int
	graphs   int // counts those at the top level
}

func (g *graphFile) readGraphML() error {
	m := &graphML{graphFile: g, XMLReader: text.NewXMLReader(g.Lines), columns: map[string]int{}}
	m.names, m.defaults = slices.Clone(graphMLColumns), make([]string, len(graphMLColumns))
	err := m.Children(func(root xml.StartElement) error {
		if root.Name.Local != "graphml" {
			return fmt.Errorf("this XML file holds %s, not GraphML; %s", text.Quote(root.Name.Local), text.AdviceConvert)
		}
		return m.Children(m.readTop)
	})
	if _, placed := errors.AsType[*text.Error](err); placed {
		return err
	} else if !errors.Is(err, io.EOF) {
		return g.ErrorAt(m.Line, err)
	}
	if m.graphs == 0 {
		return g.ErrorAt(0, errors.New("there is no GraphML graph element"))
	}
	return g.layout.decimal.Finish(g.File, tables.Spaces)
}

func (m *graphML) readTop(e xml.StartElement) error {
	switch e.Name.Local {
	case "key":
		return m.readKey(e)
	case "graph":
		m.graphs++
		if m.graphs > 1 {
			return errors.New("a second graph; put each in a file of its own")
		}
		if err := m.setLayout(); err != nil {
			return err
		}
		return m.Children(m.readPart)
	}
	return m.Skip()
}

// readKey gives keys of one name one column, as NetworkX writes a key for each type of value.
func (m *graphML) readKey(e xml.StartElement) error {
	if scope := text.Attribute(e, "for"); scope != "edge" && scope != "all" && scope != "" {
		return m.Skip()
	}
	m.keys++
	switch {
	case m.graphs > 0:
		return errors.New("a key for edges comes after the graph, and must come before it")
	case m.keys > maxKeys:
		return fmt.Errorf("more than %d keys for edges", maxKeys)
	}
	name, fixed := cmp.Or(text.Attribute(e, "attr.name"), text.Attribute(e, "id"), "unnamed"), len(graphMLColumns)
	if !slices.Contains(m.names[fixed:], name) {
		m.names = append(m.names, name)
		m.defaults = append(m.defaults, "")
	}
	column := fixed + slices.Index(m.names[fixed:], name)
	m.columns[text.Attribute(e, "id")] = column
	return m.Children(func(child xml.StartElement) (err error) {
		if child.Name.Local != "default" {
			return m.Skip()
		}
		m.defaults[column], err = m.Text()
		return err
	})
}

func (m *graphML) setLayout() (err error) {
	if m.Options.Source != "" || m.Options.Target != "" {
		return errors.New("GraphML gives the ends of each edge, so --source and --target do not apply")
	}
	if len(strings.Join(m.defaults, "")) > maxDefaultBytes {
		return fmt.Errorf("the defaults of the keys for edges are longer than %d KiB", maxDefaultBytes>>10)
	}
	h := tables.NewHeader(m.names)
	for i := len(graphMLColumns); i < len(h.Names); i++ {
		if slices.Contains(graphMLColumns, tables.Fold(h.Names[i])) {
			h.SetAside(i, "data "+h.Names[i])
		}
	}
	m.layout, err = namedLayout(h, &m.Options, weightNames)
	if err == nil {
		m.layout.firstData = len(graphMLColumns)
	}
	return err
}

// readPart reads what a graph or a node holds. Nested graphs are part of the whole.
func (m *graphML) readPart(e xml.StartElement) error {
	switch e.Name.Local {
	case "node":
		id := text.Attribute(e, "id")
		if id == "" {
			return errors.New("a node has no id")
		}
		if err := m.sink.Vertex(id); err != nil {
			return err
		}
		return m.Children(m.readPart)
	case "graph":
		return m.Children(m.readPart)
	case "edge":
		return m.readEdge(e)
	case "hyperedge":
		return errors.New("hyperedges are not supported")
	}
	return m.Skip()
}

func (m *graphML) readEdge(e xml.StartElement) error {
	line := m.Line
	m.cells = append(m.cells[:0], m.defaults...)
	for i, name := range graphMLColumns {
		m.cells[i] = text.Attribute(e, name)
	}
	err := m.Children(func(child xml.StartElement) (err error) {
		switch child.Name.Local {
		case "graph":
			return errors.New("a graph inside an edge is not supported")
		case "data":
			column, declared := m.columns[text.Attribute(child, "key")]
			if !declared {
				return fmt.Errorf("no key for edges has the id %s", text.Quote(text.Attribute(child, "key")))
			}
			m.cells[column], err = m.Text()
			return err
		}
		return m.Skip()
	})
	if err != nil {
		return err
	}
	return m.addCells(m.cells, line)
}
