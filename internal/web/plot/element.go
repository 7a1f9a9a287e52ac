package plot

import (
	"encoding/xml"
	"strconv"
)

// element is a node of the document. The encoder escapes its text and its attributes.
type element struct {
	XMLName    xml.Name
	Attributes []xml.Attr `xml:",attr"`
	Text       string     `xml:",chardata"`
	Children   []*element
}

// newElement takes the attributes' names and values in turn.
func newElement(name string, attributes ...string) *element {
	e := &element{XMLName: xml.Name{Local: name}}
	for i := 0; i < len(attributes); i += 2 {
		e.Attributes = append(e.Attributes, xml.Attr{Name: xml.Name{Local: attributes[i]}, Value: attributes[i+1]})
	}
	return e
}

func (e *element) add(name string, attributes ...string) *element {
	child := newElement(name, attributes...)
	e.Children = append(e.Children, child)
	return child
}

func (e *element) line(x1, y1, x2, y2 float64, attributes ...string) {
	e.add("line", append([]string{"x1", px(x1), "y1", px(y1), "x2", px(x2), "y2", px(y2)}, attributes...)...)
}

func (e *element) text(x, y float64, anchor, text string, attributes ...string) {
	e.add("text", append([]string{"x", px(x), "y", px(y), "text-anchor", anchor}, attributes...)...).Text = text
}

func px(x float64) string { return strconv.FormatFloat(x, 'f', 1, 64) }
