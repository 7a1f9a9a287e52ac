package formats

import (
	"bufio"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
)

const (
	maxXMLDepth = 100
	// maxXMLToken leaves room for the pictures that editors embed.
	maxXMLToken = 16 << 20
)

var xmlStart = regexp.MustCompile(`^\x{feff}?\s*<(?:\?xml|!--|!DOCTYPE|(?:\w+:)?graphml|gexf)`)

func isXML(start []byte) bool { return xmlStart.Match(new(decoder).decode(nil, start, false)) }

// decoded reads the text of a lineReader's input without cutting it into lines,
// since XML often has only one.
type decoded struct {
	*lineReader
	pending []byte
}

func (d *decoded) Read(p []byte) (int, error) {
	for len(d.pending) == 0 {
		if d.err != nil {
			return 0, d.err
		}
		var n int
		n, d.err = d.read()
		d.partial = d.decoder.decode(d.partial[:0], d.block[:n], errors.Is(d.err, io.EOF))
		d.pending = d.partial
	}
	n := copy(p, d.pending)
	d.pending = d.pending[n:]
	return n, nil
}

// rationed fails once it has given what one token may take.
type rationed struct {
	*bufio.Reader
	left int
}

func (r *rationed) ReadByte() (byte, error) {
	if r.left--; r.left < 0 {
		return 0, fmt.Errorf("an XML tag or text is longer than %d MiB", maxXMLToken>>20)
	}
	return r.Reader.ReadByte()
}

// xmlReader is an XML decoder with limits. Entities of a DTD are never expanded.
type xmlReader struct {
	decoder *xml.Decoder
	source  *rationed
	depth   int
	line    int // on which the last token starts, or an error is
}

func newXMLReader(lines *lineReader) *xmlReader {
	x := &xmlReader{source: &rationed{Reader: bufio.NewReader(&decoded{lineReader: lines})}}
	x.decoder = xml.NewDecoder(x.source)
	x.decoder.CharsetReader = func(name string, r io.Reader) (io.Reader, error) {
		// A file that says UTF-16 and can be read this far has been decoded, or was saved anew.
		if lines.charset.named || lines.decoder.order != nil || strings.HasPrefix(strings.ToLower(name), "utf-16") {
			return r, nil
		}
		text, err := transcode(x.source.Reader, name)
		x.source = &rationed{Reader: bufio.NewReader(text), left: maxXMLToken}
		return x.source, err
	}
	return x
}

// next returns a token that is good until the following one, or io.EOF.
func (x *xmlReader) next() (xml.Token, error) {
	x.line, _ = x.decoder.InputPos()
	x.source.left = maxXMLToken
	token, err := x.decoder.Token()
	if bad, ok := errors.AsType[*xml.SyntaxError](err); ok {
		x.line, err = bad.Line, fmt.Errorf("bad XML: %s", bad.Msg)
		if strings.Contains(bad.Msg, "UTF-8") {
			err = errEncoding
		}
	}
	switch token.(type) {
	case xml.StartElement:
		if x.depth++; x.depth > maxXMLDepth {
			return nil, fmt.Errorf("XML elements are nested more than %d deep", maxXMLDepth)
		}
	case xml.EndElement:
		x.depth--
	}
	return token, err
}

// children passes on each element within the current one, up to its end. visit must read to the child's end.
func (x *xmlReader) children(visit func(xml.StartElement) error) error {
	for {
		token, err := x.next()
		switch token := token.(type) {
		case xml.StartElement:
			err = visit(token)
		case xml.EndElement:
			return nil
		}
		if err != nil {
			return err
		}
	}
}

// skip reads to the end of the current element.
func (x *xmlReader) skip() error {
	return x.children(func(xml.StartElement) error { return x.skip() })
}

// text reads to the end of the current element, and returns its own text, trimmed.
func (x *xmlReader) text() (string, error) {
	var text []byte
	for depth := x.depth; x.depth >= depth; {
		token, err := x.next()
		if err != nil {
			return "", err
		}
		if data, ok := token.(xml.CharData); ok && x.depth == depth {
			text = append(text, data...)
		}
	}
	return strings.TrimSpace(string(text)), nil
}

func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name && a.Name.Space == "" {
			return a.Value
		}
	}
	return ""
}
