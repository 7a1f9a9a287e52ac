package text

import (
	"errors"
	"io"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/markup"
	"github.com/kinetic-mst/kmst/internal/files/pattern"
)

// XML and JSON often have only one line, of any length. So they are recognised
// by their first bytes, and read without being cut into lines.
var (
	xmlStart  = pattern.New(`^\x{feff}?\s*<(?:\?xml|!--|!DOCTYPE|(?:\w+:)?graphml|gexf)`)
	jsonStart = pattern.New(`^\x{feff}?\s*(?:\{\s*"|\[\s*[{"]|\[\s*\[.*,|[{\[]\s*\n|\[\]\s*$)`)
)

func startsLike(mark pattern.Lazy, start []byte) bool {
	return mark().Match(new(decoder).decode(nil, start, false))
}

// IsJSON reports whether a file from [OpenWhole] starts like JSON.
func (f *File) IsJSON() bool { return f.isJSON }

// Undivided takes over the input, from which no line may have been read, and returns its text.
func (l *Lines) Undivided() io.Reader { return &undividedText{Lines: l} }

// undividedText reads the text of the input of a Lines without cutting it into lines.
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

// NewXMLReader takes over the input of lines, from which no line may have been read.
func NewXMLReader(lines *Lines) *markup.Reader {
	return markup.NewReader(lines.Undivided(), func(r io.Reader, encoding string) (io.Reader, error) {
		// A file that says UTF-16 and can be read this far has been decoded, or was saved anew.
		if lines.charset.named || lines.decoder.order != nil || strings.HasPrefix(strings.ToLower(encoding), "utf-16") {
			return r, nil
		}
		return transcode(r, encoding)
	})
}
