// Package markup reads XML element by element, within limits on depth and size.
package markup

import (
	"bufio"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
)

const (
	// MaxDepth bounds the nesting of elements, and of whatever nests in the other formats.
	MaxDepth = 100
	// MaxTokenBytes bounds a tag or a text. It leaves room for the pictures that editors embed.
	MaxTokenBytes = 16 << 20
)

// ErrEncoding is the fault of text that is not UTF-8, and does not say what else it is.
var ErrEncoding = errors.New("text is not valid UTF-8; save it as UTF-8, or name its encoding with --encoding")

// limitedReader fails once it has given as many bytes as one token may take.
type limitedReader struct {
	*bufio.Reader
	left int
}

func (r *limitedReader) ReadByte() (byte, error) {
	r.left--
	if r.left < 0 {
		return 0, fmt.Errorf("an XML tag or text is longer than %d MiB", MaxTokenBytes>>20)
	}
	return r.Reader.ReadByte()
}

// Reader is an XML decoder with limits. Entities of a DTD are never expanded.
type Reader struct {
	decoder *xml.Decoder
	source  *limitedReader
	depth   int
	Line    int // on which the last token starts, or an error is
}

// NewReader reads XML from r. If that declares an encoding other than UTF-8, the rest of it
// is passed through transcode. With a nil transcode, such XML is an error.
func NewReader(r io.Reader, transcode func(r io.Reader, encoding string) (io.Reader, error)) *Reader {
	x := &Reader{source: &limitedReader{Reader: bufio.NewReader(r)}}
	x.decoder = xml.NewDecoder(x.source)
	if transcode != nil {
		x.decoder.CharsetReader = func(encoding string, _ io.Reader) (io.Reader, error) {
			text, err := transcode(x.source.Reader, encoding)
			x.source = &limitedReader{Reader: bufio.NewReader(text), left: MaxTokenBytes}
			return x.source, err
		}
	}
	return x
}

// next returns a token that is good until the following one, or io.EOF.
func (x *Reader) next() (xml.Token, error) {
	x.Line, _ = x.decoder.InputPos()
	x.source.left = MaxTokenBytes
	token, err := x.decoder.Token()
	if bad, ok := errors.AsType[*xml.SyntaxError](err); ok {
		x.Line, err = bad.Line, fmt.Errorf("bad XML: %s", bad.Msg)
		if strings.Contains(bad.Msg, "UTF-8") {
			err = ErrEncoding
		}
	}
	switch token.(type) {
	case xml.StartElement:
		x.depth++
		if x.depth > MaxDepth {
			return nil, fmt.Errorf("XML elements are nested more than %d deep", MaxDepth)
		}
	case xml.EndElement:
		x.depth--
	}
	return token, err
}

// Content reads to the end of the current element, and returns its own text as it stands.
// It passes on each element within. visit must read to the child's end.
func (x *Reader) Content(visit func(xml.StartElement) error) (string, error) {
	var text []byte
	err := x.walk(visit, func(data xml.CharData) { text = append(text, data...) })
	return string(text), err
}

// Children is Content for an element whose own text does not matter. Outside any element, it ends with io.EOF.
func (x *Reader) Children(visit func(xml.StartElement) error) error {
	return x.walk(visit, func(xml.CharData) {})
}

func (x *Reader) walk(visit func(xml.StartElement) error, keep func(xml.CharData)) error {
	for {
		token, err := x.next()
		switch token := token.(type) {
		case xml.StartElement:
			err = visit(token)
		case xml.CharData:
			keep(token)
		case xml.EndElement:
			return nil
		}
		if err != nil {
			return err
		}
	}
}

// Skip reads to the end of the current element.
func (x *Reader) Skip() error {
	return x.Children(func(xml.StartElement) error { return x.Skip() })
}

// Text reads to the end of the current element, and returns its own text, trimmed.
func (x *Reader) Text() (string, error) {
	text, err := x.Content(func(xml.StartElement) error { return x.Skip() })
	return strings.TrimSpace(text), err
}

// Find passes on each element of a name that lies at any depth within the current one, but
// not within another of that name. visit must read to its end.
func (x *Reader) Find(name string, visit func(xml.StartElement) error) error {
	return x.Children(func(e xml.StartElement) error {
		if e.Name.Local == name {
			return visit(e)
		}
		return x.Find(name, visit)
	})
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
