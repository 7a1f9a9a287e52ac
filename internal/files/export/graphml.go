package export

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"strings"
)

// isOutsideXML reports whether XML 1.0 has no way to write r.
func isOutsideXML(r rune) bool {
	return r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xfffe || r == 0xffff
}

func escapeXML(s string) string {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(s)) // a Builder never fails
	return escaped.String()
}

func (f *Forest) writeGraphML(out *bytes.Buffer) error {
	vertices, properties := f.vertices(), f.properties()
	if err := f.checkNames(vertices, "GraphML", isOutsideXML); err != nil {
		return err
	}
	out.WriteString(xml.Header + "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n")
	for _, p := range properties {
		kind := "string"
		if p.numeric {
			kind = "double"
		}
		fmt.Fprintf(out, "  <key id=\"%s\" for=\"edge\" attr.name=\"%[1]s\" attr.type=\"%s\"/>\n", p.name, kind)
	}
	out.WriteString("  <graph id=\"forest\" edgedefault=\"undirected\">\n")
	for _, name := range vertices {
		fmt.Fprintf(out, "    <node id=\"%s\"/>\n", escapeXML(name))
	}
	for _, e := range f.Edges {
		fmt.Fprintf(out, `    <edge source="%s" target="%s">`, escapeXML(e.U), escapeXML(e.V))
		for _, p := range properties {
			if value := p.of(e); value != "" {
				fmt.Fprintf(out, `<data key="%s">%s</data>`, p.name, escapeXML(value))
			}
		}
		out.WriteString("</edge>\n")
	}
	out.WriteString("  </graph>\n</graphml>\n")
	return nil
}
