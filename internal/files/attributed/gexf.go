package attributed

import (
	"cmp"
	"encoding/xml"

	"github.com/kinetic-mst/kmst/internal/files/markup"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// gexf reads Gephi's format. An edge has its weight and label as attributes of its
// element, and any other data as attvalue elements, which refer to declarations above.
type gexf struct {
	*Graph
	x *markup.Reader
	// These are the titles of the declared attributes, by id.
	nodeTitles, edgeTitles map[string]string
	values, attvalues      []value
	warnedOfTimes          bool
}

func newGEXF(f *text.File, x *markup.Reader) *gexf {
	g := newGraphWithEnds(f, Conventions{Format: "gexf", MissingWeight: Implied, labels: []string{"label", "name"}, declaresVertices: true})
	return &gexf{Graph: g, x: x, nodeTitles: map[string]string{}, edgeTitles: map[string]string{}}
}

// readPart reads the graph or anything in it. Nested nodes are part of the whole.
func (m *gexf) readPart(e xml.StartElement) error {
	switch e.Name.Local {
	case "graph", "nodes", "edges":
		return m.x.Children(m.readPart)
	case "attributes":
		return m.readDeclarations(markup.Attribute(e, "class") == "edge")
	case "node":
		return m.readNode(e)
	case "edge":
		return m.readEdge(e)
	}
	return m.x.Skip()
}

func (m *gexf) readDeclarations(ofEdges bool) error {
	err := m.x.Find("attribute", func(e xml.StartElement) error {
		id := markup.Attribute(e, "id")
		title := cmp.Or(markup.Attribute(e, "title"), id)
		if !ofEdges {
			m.nodeTitles[id] = title
			return m.x.Skip()
		}
		m.edgeTitles[id] = title
		column, err := m.column(title, kindOf(title), m.x.Line)
		if err != nil {
			return err
		}
		return m.readDefault(m.x, column)
	})
	return cmp.Or(err, m.checkDefaults())
}

// titleOf returns the name of the attribute that an attvalue is for. Early versions of the format say id.
func titleOf(attvalue xml.StartElement, titles map[string]string) string {
	id := cmp.Or(markup.Attribute(attvalue, "for"), markup.Attribute(attvalue, "id"))
	return cmp.Or(titles[id], id)
}

func (m *gexf) readNode(e xml.StartElement) error {
	number, err := m.addXMLVertex(e, m.x.Line)
	if err != nil {
		return err
	}
	return m.x.Children(func(child xml.StartElement) error {
		if child.Name.Local != "attvalues" {
			return m.readPart(child)
		}
		return m.x.Find("attvalue", func(e xml.StartElement) error {
			m.setLabel(number, titleOf(e, m.nodeTitles), markup.Attribute(e, "value"))
			return m.x.Skip()
		})
	})
}

func (m *gexf) readEdge(e xml.StartElement) (err error) {
	line := m.x.Line
	m.values, m.attvalues = m.values[:0], m.attvalues[:0]
	for _, a := range e.Attr {
		switch name := a.Name.Local; name {
		case "source":
			m.values = append(m.values, value{sourceColumn, a.Value})
		case "target":
			m.values = append(m.values, value{targetColumn, a.Value})
		case "id", "weight", "label", "kind":
			m.values, err = m.appendValue(m.values, name, kindOf(name), a.Value, line)
		case "start", "end", "startopen", "endopen", "timestamp", "timestamps":
			m.warnOfTimes()
		}
		if err != nil {
			return err
		}
	}
	if err := m.x.Children(m.readEdgePart); err != nil {
		return err
	}
	// An attribute of a dynamic graph has a value for each period.
	m.addEdge(line, append(m.values, joinRepeats(m.attvalues)...))
	return nil
}

func (m *gexf) readEdgePart(e xml.StartElement) error {
	if e.Name.Local == "spells" || e.Name.Local == "slices" {
		m.warnOfTimes()
	}
	return m.x.Find("attvalue", func(e xml.StartElement) (err error) {
		title := titleOf(e, m.edgeTitles)
		m.attvalues, err = m.appendValue(m.attvalues, title, kindOf(title), markup.Attribute(e, "value"), m.x.Line)
		if err != nil {
			return err
		}
		return m.x.Skip()
	})
}

func (m *gexf) warnOfTimes() {
	if !m.warnedOfTimes {
		m.warnedOfTimes = true
		m.file.Warn(m.x.Line, "the times at which edges exist are ignored, and all the edges are read as one graph")
	}
}
