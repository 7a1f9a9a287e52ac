package text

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

// undividedText reads the text of the input of a Lines without cutting it into lines,
// since XML often has only one.
type undividedText struct {
	*Lines
	pending []byte
}

func (d *undividedText) Read(p []byte) (int, error) {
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

// limitedReader fails once it has given as many bytes as one token may take.
type limitedReader struct {
	*bufio.Reader
	left int
}

func (r *limitedReader) ReadByte() (byte, error) {
	r.left--
	if r.left < 0 {
		return 0, fmt.Errorf("an XML tag or text is longer than %d MiB", maxXMLToken>>20)
	}
	return r.Reader.ReadByte()
}

// XMLReader is an XML decoder with limits. Entities of a DTD are never expanded.
type XMLReader struct {
	decoder *xml.Decoder
	source  *limitedReader
	depth   int
	Line    int // on which the last token starts, or an error is
}

// NewXMLReader takes over the input of lines, from which no line may have been read.
func NewXMLReader(lines *Lines) *XMLReader {
	x := &XMLReader{source: &limitedReader{Reader: bufio.NewReader(&undividedText{Lines: lines})}}
	x.decoder = xml.NewDecoder(x.source)
	x.decoder.CharsetReader = func(name string, r io.Reader) (io.Reader, error) {
		// A file that says UTF-16 and can be read this far has been decoded, or was saved anew.
		if lines.charset.named || lines.decoder.order != nil || strings.HasPrefix(strings.ToLower(name), "utf-16") {
			return r, nil
		}
		text, err := transcode(x.source.Reader, name)
		x.source = &limitedReader{Reader: bufio.NewReader(text), left: maxXMLToken}
		return x.source, err
	}
	return x
}

// next returns a token that is good until the following one, or io.EOF.
func (x *XMLReader) next() (xml.Token, error) {
	x.Line, _ = x.decoder.InputPos()
	x.source.left = maxXMLToken
	token, err := x.decoder.Token()
	if bad, ok := errors.AsType[*xml.SyntaxError](err); ok {
		x.Line, err = bad.Line, fmt.Errorf("bad XML: %s", bad.Msg)
		if strings.Contains(bad.Msg, "UTF-8") {
			err = errEncoding
		}
	}
	switch token.(type) {
	case xml.StartElement:
		x.depth++
		if x.depth > maxXMLDepth {
			return nil, fmt.Errorf("XML elements are nested more than %d deep", maxXMLDepth)
		}
	case xml.EndElement:
		x.depth--
	}
	return token, err
}

// Children passes on each element within the current one, up to its end. visit must read to the child's end.
func (x *XMLReader) Children(visit func(xml.StartElement) error) error {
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

// Skip reads to the end of the current element.
func (x *XMLReader) Skip() error {
	return x.Children(func(xml.StartElement) error { return x.Skip() })
}

// Text reads to the end of the current element, and returns its own text, trimmed.
func (x *XMLReader) Text() (string, error) {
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

// Attribute returns the value of an attribute that has no namespace, or "".
func Attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name && a.Name.Space == "" {
			return a.Value
		}
	}
	return ""
}
