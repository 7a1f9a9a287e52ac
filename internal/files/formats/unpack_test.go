package formats

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"io"
	"strings"
	"testing"
)

func gzipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = io.WriteString(w, text) // a Buffer never fails
	w.Close()
	return packed.String()
}

func TestGzip(t *testing.T) {
	whole := gzipped("a b 1\nb c 2\n")
	runGraphCases(t, []graphCase{
		{name: "whole", in: whole, want: "a|b|1|0 / b|c|2|0"},
		{name: "two members", in: gzipped("a b") + gzipped(" 7\n"), want: "a|b|7|0"},
		{name: "UTF-16", in: gzipped(inUTF16(binary.LittleEndian, "from,to\né,b\n")), want: "é|b|1|0"},
		{name: "GraphML", in: gzipped(graphMLOf("", `<edge source="a" target="b"/>`)), want: "a|b|1|0"},
		{name: "no header", in: whole[:4], want: "g:1: the gzip data is cut short"},
		{name: "no checksum", in: whole[:len(whole)-8], want: "g:3: the gzip data is cut short"},
		{name: "wrong checksum", in: whole[:len(whole)-8] + "12345678", want: "g:3: cannot unpack the gzip data: gzip: invalid checksum"},
		{name: "twice", in: gzipped(whole), want: "g:1: twice-compressed files are not supported; decompress it first"},
	})
}

// cycle repeats a text for ever.
type cycle struct {
	text string
	at   int
}

func (c *cycle) Read(p []byte) (int, error) {
	n := copy(p, c.text[c.at:])
	c.at = (c.at + n) % len(c.text)
	return n, nil
}

func TestGzipBomb(t *testing.T) {
	member := gzipped(strings.Repeat("#"+strings.Repeat(" ", 1<<16)+"\n", 16))
	if got := outcome(t, &cycle{text: member}, Options{}); !strings.HasSuffix(got, errBomb.Error()) {
		t.Errorf("got %s", got)
	}
}
