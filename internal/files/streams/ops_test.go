package streams

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/kinetic-mst/kmst/internal/files/filetest"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

func edgeOp(kind model.OpKind, u, v, key string, w, slope float64) model.Op {
	return model.Op{Kind: kind, Edge: model.Edge{Name: model.Name{U: u, V: v, Key: key}, W: w, Slope: slope}}
}

var goodOps = map[string]model.Op{
	"add a b 1":                     edgeOp(model.OpAdd, "a", "b", "", 1, 0),
	"\tadd a b 1 -2 key=k # note":   edgeOp(model.OpAdd, "a", "b", "k", 1, -2),
	`set "a b" "#\t" 0.5 key="c d"`: edgeOp(model.OpSet, "a b", "#\t", "c d", 0.5, 0),
	"del key=x key=y":               edgeOp(model.OpDelete, "key=x", "key=y", "", 0, 0),
	"del a b key=#2":                edgeOp(model.OpDelete, "a", "b", "#2", 0, 0),
	"vertex key=":                   edgeOp(model.OpAddVertex, "key=", "", "", 0, 0),
	"delvertex é":                   edgeOp(model.OpDeleteVertex, "é", "", "", 0, 0),
	"bottleneck a b":                edgeOp(model.OpBottleneck, "a", "b", "", 0, 0),
	"advance -1.5":                  {Kind: model.OpAdvance, T: -1.5},
	"advance inf":                   {Kind: model.OpAdvance, T: math.Inf(1)},
	"weight":                        {Kind: model.OpWeight},
	"forest":                        {Kind: model.OpForest},
	"next":                          {Kind: model.OpNext},
}

var badOps = map[string]string{
	"add a b":              "too few fields; the form is: add U V W [SLOPE] [key=K]",
	"set a b key=k":        "too few fields; the form is: set U V W [SLOPE] [key=K]",
	`del a b "key=k"`:      "too many fields; the form is: del U V [key=K]",
	"bottleneck a b key=k": "too many fields; the form is: bottleneck U V",
	"weight 1":             "too many fields; the form is: weight",
	"del a b key=":         "empty key",
	`del a b key=""`:       "empty key",
	`vertex ""`:            "empty vertex name",
	`del a ""`:             "empty vertex name",
	"add a b inf":          `weight: "inf" is not a finite number`,
	"add a b 1 x":          `slope: "x" is not a number`,
	"advance nan":          `time: "nan" is not a finite number`,
	"advance -inf":         `time: "-inf" is not a finite number`,
	"advance 1e999":        `time: "1e999" is too large for a float64`,
	`vertex "a\"`:          `no closing quote in "\"a\\\""`,
	`vertex "a"b`:          `no space after the closing quote of "a"`,
	`vertex "C:\dir"`:      `bad escape in "C:\\dir"; write a backslash as \\`,
	`vertex "\xff"`:        `bad escape in "\\xff"; write a backslash as \\`,
	"vertex \xff":          "text is not valid UTF-8; save it as UTF-8, or name its encoding with --encoding",
	"vertex \x00":          "NUL byte: this is not text, or it is in an encoding that --encoding must name",
	"insert a b": `unknown operation "insert"; use one of: add U V W [SLOPE] [key=K], set U V W [SLOPE] [key=K], ` +
		"del U V [key=K], vertex V, delvertex V, advance T, weight, forest, next, bottleneck U V",
}

func TestOps(t *testing.T) {
	for how, feed := range filetest.Feeders {
		for in, want := range goodOps {
			if op, line, err := newOpReader(feed("# c\n\n" + in)).Next(); op != want || line != 3 || err != nil {
				t.Errorf("%q, read %s: got %+v, %d, %v", in, how, op, line, err)
			}
		}
	}
}

// readOps describes each result of Next up to the end.
func readOps(t *testing.T, r io.Reader) []string {
	t.Helper()
	var results []string
	for ops := newOpReader(r); ; {
		op, line, err := ops.Next()
		switch located, ok := errors.AsType[*text.Error](err); {
		case err == nil:
			results = append(results, fmt.Sprint(line, op))
		case ok && located.Line == line:
			results = append(results, err.Error())
		case errors.Is(err, io.EOF):
			return results
		default:
			t.Fatalf("line %d: unexpected %v", line, err)
		}
	}
}

var nextOnLine2 = fmt.Sprint(2, model.Op{Kind: model.OpNext})

func TestBadOpIsSkipped(t *testing.T) {
	for how, feed := range filetest.Feeders {
		for in, cause := range badOps {
			if got, want := readOps(t, feed(in+"\nnext\n")), []string{"ops:1: " + cause, nextOnLine2}; !slices.Equal(got, want) {
				t.Errorf("%q, read %s:\n got: %q\nwant: %q", in, how, got, want)
			}
		}
	}
}

func TestLongOpIsSkipped(t *testing.T) {
	long := io.MultiReader(io.LimitReader(filetest.Endless('x'), 32*text.MaxLineBytes), strings.NewReader("\r\nnext"))
	if got, want := readOps(t, long), []string{"ops:1: line is longer than 1 MiB", nextOnLine2}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestOpReadFailureRepeats(t *testing.T) {
	broken := errors.New("broken")
	ops := newOpReader(io.MultiReader(strings.NewReader("next\nadvance 1"), iotest.ErrReader(broken)))
	if _, _, err := ops.Next(); err != nil {
		t.Fatal(err)
	}
	for range 2 {
		_, _, err := ops.Next()
		if _, located := errors.AsType[*text.Error](err); located || !errors.Is(err, broken) {
			t.Fatalf("got %#v; a line that was cut short must not be run", err)
		}
	}
}

// peer is the other end of a pipe. A read with nothing sent would block.
type peer struct {
	t    *testing.T
	sent string
}

func (p *peer) Read(b []byte) (int, error) {
	if p.sent == "" {
		p.t.Fatal("waited for input beyond the current line")
	}
	n := copy(b, p.sent)
	p.sent = p.sent[n:]
	return n, nil
}

func TestConversation(t *testing.T) {
	type turn struct {
		send     string
		line     int
		buffered bool // afterwards
	}
	for name, turns := range map[string][]turn{
		"short first line": {{"x\n", 1, false}},
		"CR, then its LF":  {{"next\r", 1, false}, {"\nnext\r\n", 2, false}},
		"UTF-16":           {{filetest.InUTF16(binary.LittleEndian, "next\r"), 1, false}},
		"comments":         {{"next\n\n# c\nnext\n# d\n\n", 1, true}, {"", 4, false}},
		"partial line":     {{"next\nne", 1, false}, {"xt\n", 2, false}},
		"bad line waiting": {{"next\n# \xff\n", 1, true}, {"", 2, false}},
	} {
		t.Run(name, func(t *testing.T) {
			p := &peer{t: t}
			ops := newOpReader(p)
			if ops.Buffered() {
				t.Error("buffered before any input")
			}
			for _, want := range turns {
				p.sent = want.send
				_, line, _ := ops.Next()
				if got := (turn{want.send, line, ops.Buffered()}); got != want {
					t.Fatalf("got %#v, want %#v", got, want)
				}
			}
		})
	}
}

func TestOpStringsStayValid(t *testing.T) {
	ops := newOpReader(iotest.OneByteReader(strings.NewReader("vertex a\nvertex b\n")))
	first, _, _ := ops.Next()
	second, _, _ := ops.Next()
	if first.U != "a" || second.U != "b" {
		t.Errorf("got %q and %q", first.U, second.U)
	}
}

// newOpReader reads kmst's own operations, in UTF-8, whatever the first line looks like.
func newOpReader(r io.Reader) *opReader {
	return &opReader{file: "ops", lines: text.OpenUTF8(r, "ops").Lines}
}
