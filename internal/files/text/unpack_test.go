package text_test

import (
	"encoding/binary"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/files/filetest"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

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
	member := filetest.Gzipped(strings.Repeat("#"+strings.Repeat(" ", 1<<16)+"\n", 16))
	const want = "the gzip data unpacks to more than 200 times its size; if that is right, decompress it first"
	if got := linesOf(&cycle{text: member}, text.Options{}); !strings.HasSuffix(got, want) {
		t.Errorf("got %s", got)
	}
}

func TestGzip(t *testing.T) {
	whole := filetest.Gzipped("a b 1\nb c 2\n")
	runLineCases(t, []lineCase{
		{name: "whole", in: whole, want: "a b 1 / b c 2"},
		{name: "two members", in: filetest.Gzipped("a b") + filetest.Gzipped(" 7\n"), want: "a b 7"},
		{name: "UTF-16", in: filetest.Gzipped(filetest.InUTF16(binary.LittleEndian, "from,to\né,b\n")), want: "from,to / é,b"},
		{name: "no header", in: whole[:4], want: "f:1: the gzip data is cut short"},
		{name: "no checksum", in: whole[:len(whole)-8], want: "f:3: the gzip data is cut short"},
		{name: "wrong checksum", in: whole[:len(whole)-8] + "12345678", want: "f:3: cannot unpack the gzip data: gzip: invalid checksum"},
		{name: "twice", in: filetest.Gzipped(whole), want: "a b 1 / b c 2"},
	})
}
