package formats

import (
	"encoding/binary"
	"io"
	"strings"
	"testing"
	"unicode/utf16"
)

func inUTF16(order binary.AppendByteOrder, s string) string {
	var b []byte
	for _, unit := range utf16.Encode([]rune(byteOrderMark + s)) {
		b = order.AppendUint16(b, unit)
	}
	return string(b)
}

var textCases = []graphCase{
	{name: "byte-order marks", in: "\ufeffa b\n\ufeffa c\n", want: "a|b|1|0 / a|c|1|0"},
	{name: "UTF-16LE", in: inUTF16(binary.LittleEndian, "from,to\r\né,😀\r\n"), want: "é|😀|1|0"},
	{name: "UTF-16BE", in: inUTF16(binary.BigEndian, "é 😀 2"), want: "é|😀|2|0"},
	{name: "line ends", in: "a b\r\nb c\rc d\n\r\nd e x", want: `g:5: weight: "x" is not a number`},
	{name: "Latin-1", in: "a b\n\xe9 c\n", want: "g:2: " + string(errEncoding)},
	{name: "NUL", in: "from,to\na,b\nc\x00,d\n", want: "g:3: " + string(errNUL)},
	{name: "lone surrogate", in: inUTF16(binary.BigEndian, "a b\nc ") + "\xd8\x00\x00\n", want: "g:2: " + string(errUTF16)},
	{name: "half a UTF-16 unit", in: inUTF16(binary.LittleEndian, "a b 1") + "2", want: "g:1: " + string(errUTF16)},
	{name: "long text is shortened", in: "a b " + strings.Repeat("é", 99), want: `g:1: weight: "` + strings.Repeat("é", 40) + `"… is not a number`},
}

func TestText(t *testing.T) { runGraphCases(t, textCases) }

func TestLineLimit(t *testing.T) {
	longest := "#" + strings.Repeat("x", maxLineBytes-1)
	runGraphCases(t, []graphCase{
		{name: "at the limit", in: "a b\n" + longest + "\r\nb c", want: "a|b|1|0 / b|c|1|0"},
		{name: "over the limit", in: "a b\n" + longest + "x\nb c", want: "g:2: line is longer than 1 MiB"},
	})
}

// endless repeats a byte for ever.
type endless byte

func (e endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = byte(e)
	}
	return len(p), nil
}

type stalled struct{}

func (stalled) Read([]byte) (int, error) { return 0, nil }

func TestInputWithoutEnd(t *testing.T) {
	for want, r := range map[string]io.Reader{
		"g:1: line is longer than 1 MiB":               endless(0),
		"g:2: column 1: no closing quote within 1 MiB": io.MultiReader(strings.NewReader("from,to\n\""), endless('\n')),
		"g:2: " + io.ErrNoProgress.Error():             io.MultiReader(strings.NewReader("aaaaaaaa bbbbbbbb\n"), stalled{}),
	} {
		if got := outcome(t, r, Options{}); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
