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
	{name: "UTF-16LE without a mark", in: inUTF16(binary.LittleEndian, "a é 2\n")[2:], want: "a|é|2|0"},
	{name: "UTF-16BE without a mark", in: inUTF16(binary.BigEndian, "a é 2\n")[2:], want: "a|é|2|0"},
	{name: "Windows-1252", in: "a b\n\xe9 \x80\n\xe9 a\n", want: "a|b|1|0 / é|€|1|0 / é|a|1|0 / warning g:2: " + guessedEncoding},
	{name: "not Windows-1252", in: "a \x81\n", want: "g:1: " + string(errEncoding)},
	{name: "UTF-8 and then not", in: "a é\n\xe9 c\n", want: "g:2: " + string(errMixed)},
	{name: "a stray byte", in: "é \xe9\n", want: "g:1: " + string(errEncoding)},
	{name: "UTF-8 only later", in: "a \xe9\né c\n", want: "g:2: " + string(errMixed)},
	{name: "named encoding", in: "\xcc\xe8\xf0 b\n", opts: Options{Encoding: "cp1251"}, want: "Мир|b|1|0"},
	{name: "Shift JIS with a backslash byte", in: "\"\x95\\\" b\n", opts: Options{Encoding: "shift_jis"}, want: "表|b|1|0"},
	{name: "a mark beats the name", in: "\ufeffé b\n", opts: Options{Encoding: "cp1251"}, want: "é|b|1|0"},
	{name: "wrongly named", in: "a b\n\xe9 b\n", opts: Options{Encoding: "utf-8"}, want: "g:2: " + string(errNamed)},
	{name: "unknown encoding", opts: Options{Encoding: "morse"}, want: `g: unknown encoding "morse"…`},
	{name: "no-break space", in: "a\u00a0b 1\n", want: "a\u00a0b|1|1|0 / " + `warning g:1: "a\u00a0b" is read as one name…`},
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
