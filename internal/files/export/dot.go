package export

import (
	"cmp"
	"fmt"
	"io"
	"unicode/utf8"

	"github.com/kinetic-mst/kmst/internal/model"
)

// dotNames avoids the attributes that Graphviz would take as orders about the drawing.
var dotNames = map[string]string{"weight": "w", "key": "edge_key"}

// controlPictures is where Unicode has a sign for each control character.
const controlPictures = 0x2400

// appendDOTString appends a name that shows as itself. Graphviz expands backslashes
// and HTML entities when it makes a label of it.
func appendDOTString(dst []byte, s string) []byte {
	dst = append(dst, '"')
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			dst = append(dst, '\\', byte(r))
		case r == '\n':
			dst = append(dst, `\n`...)
		case r == '&':
			dst = append(dst, "&amp;"...)
		case r < ' ':
			dst = fmt.Appendf(dst, "&#%d;", controlPictures+r)
		default:
			dst = utf8.AppendRune(dst, r)
		}
	}
	return append(dst, '"')
}

func appendDOTNumber(dst []byte, x float64) []byte {
	return append(appendNumber(append(dst, '"'), x), '"')
}

func (f *Forest) writeDOT(w io.Writer) error {
	properties := f.properties()
	for i, p := range properties {
		properties[i].name = cmp.Or(dotNames[p.name], p.name)
	}
	return document{
		head:   "graph forest {\n",
		vertex: appendDOTVertex,
		edge:   func(dst []byte, e *model.Edge) []byte { return f.appendDOTEdge(dst, e, properties) },
		tail:   "}\n",
	}.write(w, f.vertices(), f.Edges)
}

func appendDOTVertex(dst []byte, name string) []byte {
	return append(appendDOTString(append(dst, "  "...), name), ";\n"...)
}

func (f *Forest) appendDOTEdge(dst []byte, e *model.Edge, properties []property) []byte {
	dst = appendDOTString(append(dst, "  "...), e.U)
	dst = appendDOTString(append(dst, " -- "...), e.V)
	dst = appendDOTNumber(append(dst, " [label="...), f.weightNow(e))
	for _, p := range properties {
		if p.isBlank(e) {
			continue
		}
		dst = append(dst, ", "...)
		dst = append(dst, p.name...)
		dst = append(dst, '=')
		if p.isKey() {
			dst = appendDOTString(dst, e.Key)
		} else {
			dst = appendDOTNumber(dst, p.number(e))
		}
	}
	return append(dst, "];\n"...)
}
