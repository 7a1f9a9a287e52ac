package graphs

import (
	"encoding/binary"
	"io"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/files/filetest"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// textCases check that what package text decodes and unpacks reaches each kind of reader.
var textCases = []graphCase{
	{name: "byte-order marks", in: "\ufeffa b\n\ufeffa c\n", want: "a|b|1|0 / a|c|1|0"},
	{name: "UTF-16LE", in: filetest.InUTF16(binary.LittleEndian, "from,to\r\né,😀\r\n"), want: "é|😀|1|0"},
	{name: "UTF-16BE", in: filetest.InUTF16(binary.BigEndian, "é 😀 2"), want: "é|😀|2|0"},
	{name: "line ends", in: "a b\r\nb c\rc d\n\r\nd e x", want: `g:5: weight: "x" is not a number`},
	{name: "Windows-1252, with one warning", in: "a b\n\xe9 \x80\n\xe9 a\n", want: "a|b|1|0 / é|€|1|0 / é|a|1|0 / warning g:2: " +
		"text is not UTF-8, and is read as Windows-1252; if names look wrong, give --encoding"},
	{name: "Shift JIS with a backslash byte", in: "\"\x95\\\" b\n", opts: text.Options{Encoding: "shift_jis"}, want: "表|b|1|0"},
	{name: "no-break space", in: "a\u00a0b 1\n", want: "a\u00a0b|1|1|0 / " + `warning g:1: "a\u00a0b" is read as one name…`},
	{name: "NUL in a table", in: "from,to\na,b\nc\x00,d\n", want: "g:3: NUL byte…"},
	{name: "long text is shortened", in: "a b " + strings.Repeat("é", 99), want: `g:1: weight: "` + strings.Repeat("é", 40) + `"… is not a number`},
	{name: "gzipped list", in: filetest.Gzipped("a b 1\nb c 2\n"), want: "a|b|1|0 / b|c|2|0"},
	{name: "gzipped GraphML", in: filetest.Gzipped(graphMLOf("", plainEdge)), want: "a|b|1|0"},
}

func TestText(t *testing.T) { runGraphCases(t, textCases) }

func TestQuoteWithoutEnd(t *testing.T) {
	r := io.MultiReader(strings.NewReader("from,to\n\""), filetest.Endless('\n'))
	if got, want := outcome(t, r, text.Options{}), "g:2: column 1: no closing quote within 1 MiB"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
