package export

import (
	"bytes"
	"cmp"
	"fmt"
	"strings"
)

// dotNames avoids the attributes that Graphviz would take as orders about the drawing.
var dotNames = map[string]string{"weight": "w", "key": "edge_key"}

// controlPictures is where Unicode has a sign for each control character.
const controlPictures = 0x2400

// quoteDOT writes a name that shows as itself. Graphviz expands backslashes
// and HTML entities when it makes a label of it.
func quoteDOT(s string) string {
	text := []byte{'"'}
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			text = append(text, '\\', byte(r))
		case r == '\n':
			text = append(text, `\n`...)
		case r == '&':
			text = append(text, "&amp;"...)
		case r < ' ':
			text = fmt.Appendf(text, "&#%d;", controlPictures+r)
		default:
			text = append(text, string(r)...)
		}
	}
	return string(append(text, '"'))
}

func (f *Forest) writeDOT(out *bytes.Buffer) {
	out.WriteString("graph forest {\n")
	for _, name := range f.vertices() {
		fmt.Fprintf(out, "  %s;\n", quoteDOT(name))
	}
	properties := f.properties()
	for _, e := range f.Edges {
		attributes := []string{"label=" + quoteDOT(f.weightNow(e))}
		for _, p := range properties {
			if value := p.of(e); value != "" {
				attributes = append(attributes, cmp.Or(dotNames[p.name], p.name)+"="+quoteDOT(value))
			}
		}
		fmt.Fprintf(out, "  %s -- %s [%s];\n", quoteDOT(e.U), quoteDOT(e.V), strings.Join(attributes, ", "))
	}
	out.WriteString("}\n")
}
