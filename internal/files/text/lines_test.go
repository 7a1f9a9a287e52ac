package text_test

import (
	"encoding/binary"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/kinetic-mst/kmst/internal/files/filetest"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// linesOf is the error of reading r, or else its lines and then its warnings, joined by " / ".
func linesOf(r io.Reader, opts text.Options) string {
	var lines, warnings []string
	opts.Warn = func(message string) { warnings = append(warnings, "warning "+message) }
	f, _, err := text.OpenWhole(r, "f", opts)
	if err != nil {
		return err.Error()
	}
	for line := range f.All() {
		if text.HasFields(line) {
			lines = append(lines, line)
		}
	}
	if f.Err() != nil {
		return f.Err().Error()
	}
	return strings.Join(slices.Concat(lines, warnings), " / ")
}

type lineCase struct{ name, in, encoding, want string }

func runLineCases(t *testing.T, cases []lineCase) {
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			for how, feed := range filetest.Feeders {
				if got := linesOf(feed(c.in), text.Options{Encoding: c.encoding}); !filetest.Agrees(got, c.want) {
					t.Fatalf("read %s\n got: %s\nwant: %s", how, got, c.want)
				}
			}
		})
	}
}

const (
	notUTF8  = "text is not valid UTF-8; save it as UTF-8, or name its encoding with --encoding"
	notUTF16 = "text is not valid UTF-16; save it as UTF-8"
	mixed    = "some lines are UTF-8 and others are not; save the file as UTF-8, or name its encoding with --encoding"
)

var encodingCases = []lineCase{
	{name: "byte-order marks", in: "\ufeffa b\n\ufeffa c\n", want: "a b / a c"},
	{name: "line ends", in: "a\r\nb\rc\n\r\n\x00", want: "f:5: NUL byte…"},
	{name: "UTF-16LE", in: filetest.InUTF16(binary.LittleEndian, "from,to\r\né,😀\r\n"), want: "from,to / é,😀"},
	{name: "UTF-16BE", in: filetest.InUTF16(binary.BigEndian, "é 😀 2"), want: "é 😀 2"},
	{name: "UTF-16LE without a mark", in: filetest.InUTF16(binary.LittleEndian, "a é 2\n")[2:], want: "a é 2"},
	{name: "UTF-16BE without a mark", in: filetest.InUTF16(binary.BigEndian, "a é 2\n")[2:], want: "a é 2"},
	{name: "Windows-1252", in: "a b\n\xe9 \x80\n\xe9 a\n", want: "a b / é € / é a / warning f:2: text is not UTF-8, and is read as Windows-1252…"},
	{name: "not Windows-1252", in: "a \x81\n", want: "f:1: " + notUTF8},
	{name: "UTF-8 and then not", in: "a é\n\xe9 c\n", want: "f:2: " + mixed},
	{name: "a stray byte", in: "é \xe9\n", want: "f:1: " + notUTF8},
	{name: "UTF-8 only later", in: "a \xe9\né c\n", want: "f:2: " + mixed},
	{name: "named encoding", in: "\xcc\xe8\xf0 b\n", encoding: "cp1251", want: "Мир b"},
	{name: "a mark beats the name", in: "\ufeffé b\n", encoding: "cp1251", want: "é b"},
	{name: "wrongly named", in: "a b\n\xe9 b\n", encoding: "utf-8", want: "f:2: text is not valid in the encoding that --encoding names"},
	{name: "unknown encoding", encoding: "morse", want: `f: unknown encoding "morse"…`},
	{name: "lone surrogate", in: filetest.InUTF16(binary.BigEndian, "a b\nc ") + "\xd8\x00\x00\n", want: "f:2: " + notUTF16},
	{name: "half a UTF-16 unit", in: filetest.InUTF16(binary.LittleEndian, "a b 1") + "2", want: "f:1: " + notUTF16},
}

func TestEncodings(t *testing.T) { runLineCases(t, encodingCases) }

func TestLineLimit(t *testing.T) {
	longest := "#" + strings.Repeat("x", text.MaxLineBytes-1)
	runLineCases(t, []lineCase{
		{name: "at the limit", in: "a b\n" + longest + "\r\nb c", want: "a b / b c"},
		{name: "over the limit", in: "a b\n" + longest + "x\nb c", want: "f:2: line is longer than 1 MiB"},
	})
}

type stalled struct{}

func (stalled) Read([]byte) (int, error) { return 0, nil }

func TestInputWithoutEnd(t *testing.T) {
	for want, r := range map[string]io.Reader{
		"f:1: line is longer than 1 MiB":   filetest.Endless(0),
		"f:2: " + io.ErrNoProgress.Error(): io.MultiReader(strings.NewReader("aaaaaaaa bbbbbbbb\n"), stalled{}),
	} {
		if got := linesOf(r, text.Options{}); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

// The lines of a file do not depend on how it is cut into reads.
func FuzzLines(f *testing.F) {
	for _, c := range encodingCases {
		f.Add(c.in)
	}
	f.Fuzz(func(t *testing.T, in string) {
		whole := linesOf(strings.NewReader(in), text.Options{})
		if got := linesOf(iotest.OneByteReader(strings.NewReader(in)), text.Options{}); got != whole {
			t.Errorf("byte by byte: %s\nwhole: %s", got, whole)
		}
	})
}
