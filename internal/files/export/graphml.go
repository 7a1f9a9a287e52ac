package export

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"io"

	"github.com/kinetic-mst/kmst/internal/model"
)

// isOutsideXML reports whether XML 1.0 has no way to write r.
func isOutsideXML(r rune) bool {
	return r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xfffe || r == 0xffff
}

func appendXML(dst []byte, s string) []byte {
	if isOrdinary(s) {
		return append(dst, s...)
	}
	escaped := bytes.NewBuffer(dst)
	_ = xml.EscapeText(escaped, []byte(s)) // a Buffer never fails
	return escaped.Bytes()
}

func (f *Forest) writeGraphML(w io.Writer) error {
	vertices, properties := f.vertices(), f.properties()
	if err := checkNames(f.unusualNames(vertices), "GraphML", isOutsideXML, useDOTOrJSON); err != nil {
		return err
	}
	return document{
		head:   graphMLHead(properties),
		vertex: appendGraphMLVertex,
		edge:   func(dst []byte, e *model.Edge) []byte { return appendGraphMLEdge(dst, e, properties) },
		tail:   "  </graph>\n</graphml>\n",
	}.write(w, vertices, f.Edges)
}

func graphMLHead(properties []property) string {
	head := xml.Header + "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n"
	for _, p := range properties {
		kind := "double"
		if p.isKey() {
			kind = "string"
		}
		head += fmt.Sprintf("  <key id=\"%s\" for=\"edge\" attr.name=\"%[1]s\" attr.type=\"%s\"/>\n", p.name, kind)
	}
	return head + "  <graph id=\"forest\" edgedefault=\"undirected\">\n"
}

func appendGraphMLVertex(dst []byte, name string) []byte {
	return append(appendXML(append(dst, `    <node id="`...), name), "\"/>\n"...)
}

func appendGraphMLEdge(dst []byte, e *model.Edge, properties []property) []byte {
	dst = appendXML(append(dst, `    <edge source="`...), e.U)
	dst = appendXML(append(dst, `" target="`...), e.V)
	dst = append(dst, `">`...)
	for _, p := range properties {
		if p.isBlank(e) {
			continue
		}
		dst = append(dst, `<data key="`...)
		dst = append(dst, p.name...)
		dst = append(dst, `">`...)
		if p.isKey() {
			dst = appendXML(dst, e.Key)
		} else {
			dst = appendNumber(dst, p.number(e))
		}
		dst = append(dst, "</data>"...)
	}
	return append(dst, "</edge>\n"...)
}
