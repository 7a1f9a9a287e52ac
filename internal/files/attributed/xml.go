package attributed

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"

	"github.com/kinetic-mst/kmst/internal/files/markup"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

var errSecondGraph = errors.New("a second graph; put each in a file of its own")

// ReadXML reads GraphML or GEXF, whichever the root of f says that it is. No line of f may have been read.
func ReadXML(f *text.File) (g *Graph, err error) {
	x := text.NewXMLReader(f.Lines)
	graphs := 0
	err = x.Children(func(root xml.StartElement) error {
		if graphs > 0 {
			return errSecondGraph
		}
		var readGraph, readOther func(xml.StartElement) error
		switch root.Name.Local {
		case "graphml":
			m := newGraphML(f, x)
			g, readGraph, readOther = m.Graph, m.readGraph, m.readKey
		case "gexf":
			m := newGEXF(f, x)
			g, readGraph, readOther = m.Graph, m.readPart, func(xml.StartElement) error { return x.Skip() }
		default:
			return fmt.Errorf("this XML file holds %s, not GraphML or GEXF; %s", text.Quote(root.Name.Local), text.AdviceConvert)
		}
		return x.Children(func(e xml.StartElement) error {
			if e.Name.Local != "graph" {
				return readOther(e)
			}
			graphs++
			if graphs > 1 {
				return errSecondGraph
			}
			return readGraph(e)
		})
	})
	switch {
	case !errors.Is(err, io.EOF):
		return nil, f.ErrorAt(x.Line, err)
	case graphs == 0:
		return nil, f.ErrorAt(0, errors.New("there is no GraphML or GEXF graph element"))
	}
	return g, nil
}

// addXMLVertex adds the vertex of a node element, with the element's attributes as its own.
func (g *Graph) addXMLVertex(e xml.StartElement, line int) (int, error) {
	id := markup.Attribute(e, "id")
	if id == "" {
		return 0, errors.New("a node has no id")
	}
	number := g.addVertex(id, line)
	for _, a := range e.Attr {
		g.setLabel(number, a.Name.Local, a.Value)
	}
	return number, nil
}

// readDefault reads the declaration of an attribute to its end, for the default that it may give.
func (g *Graph) readDefault(x *markup.Reader, column int) error {
	return x.Children(func(child xml.StartElement) (err error) {
		if child.Name.Local != "default" {
			return x.Skip()
		}
		g.columns[column].Default, err = x.Text()
		return err
	})
}
