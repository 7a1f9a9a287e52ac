package formats

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/kinetic-mst/kmst/internal/lab/oracle"
	"github.com/kinetic-mst/kmst/internal/model"
)

// drain returns each operation or error as text, and then the warnings. visit may be nil.
func drain(r io.Reader, opts StreamOptions, visit func(model.Op)) string {
	var said, warnings []string
	opts.Text.Warn = func(message string) { warnings = append(warnings, "warning "+message) }
	ops, err := OpenOps(r, "s", opts)
	if err != nil {
		return err.Error()
	}
	for {
		op, line, err := ops.Next()
		if err == nil {
			if said = append(said, fmt.Sprint(line, " ", strings.Replace(spell(op)+" ", " 0 ", " ", 1))); visit != nil {
				visit(op)
			}
		} else if !errors.Is(err, io.EOF) {
			said = append(said, err.Error()+" ")
		}
		if _, placed := errors.AsType[*Error](err); err != nil && !placed {
			break
		}
	}
	if s, ok := ops.(*Stream); ok {
		s.Report()
	}
	return strings.TrimSpace(strings.Join(slices.Concat(said, warnings), "/ "))
}

func holding(u, v string) StreamOptions {
	return StreamOptions{Graph: model.Summary{Edges: 1}, Edges: func(visit func(model.Name)) error {
		visit(model.Name{U: u, V: v})
		return nil
	}}
}

var streamCases = []struct {
	name, in string
	opts     StreamOptions
	want     string
}{
	{name: "native", in: "# 3 2\nadd 1 2 1289241911\n", want: "2 add 1 2 1.289241911e+09"},
	{name: "native with queries", in: "add a b 1\nnext\nadd\n", opts: StreamOptions{Query: true}, want: "1 add a b 1 / 1 weight / 2 next / s:3: too few fields…"},
	{name: "native cannot expire", in: "add a b 1\n", opts: StreamOptions{Expire: 1}, want: "s:1: --expire is for timestamped edges…"},
	{name: "gzip", in: gzipped("weight\n"), want: "1 weight"},
	{name: "gzip cut short", in: gzipped("4\n")[:18], want: "1 weight / s: the gzip data is cut short"},
	{name: "unknown", in: "1 2 3\n", want: `s:1: unknown operation "1"; for another program's stream, give --ops-format…`},

	{
		name: "DynGraphLab", in: "# 9 1\n1 1 2\n1 2 1\n0 2 1\n0 1 2\n\n1 1 2 5\n",
		want: "2 add 1 2 1 / 4 del 2 1 / 7 add 1 2 5 / warning s: 1 insertion of an edge that was present and 1 deletion of an edge that was absent left the graph as it was",
	},
	{name: "DynGraphLab without a header", in: "1 1 2\n0 1 2\n", opts: StreamOptions{Whole: true}, want: "1 add 1 2 1 / 2 del 1 2"},
	{name: "every line is answered", in: "# 9 1\n1 1 2\n1 1 2\n", opts: StreamOptions{Query: true}, want: "2 add 1 2 1 / 2 weight / 3 weight / warning…"},
	{name: "bad updates", in: "# 9 1\n1 1 2\n2 1 2\n1 1\n", want: `2 add 1 2 1 / s:3: unknown DynGraphLab update "2"; the form is: 1 U V [W] to insert, or 0 U V to delete / s:4: 2 fields…`},
	{name: "a known graph", in: "# 9 1\n1 2 1\n0 1 3\n0 1 2\n", opts: holding("1", "2"), want: "4 del 1 2 / warning s: 1 insertion…"},
	{name: "an unknown graph", in: "# 9 1\n0 1 2\n0 1 2\n1 3 4\n1 3 4\n", opts: StreamOptions{Graph: model.Summary{Edges: 1}}, want: "2 del 1 2 / 4 add 3 4 1 / warning…"},
	{name: "deletions cannot expire", in: "# 9 1\n1 1 2\n", opts: StreamOptions{Expire: 1}, want: "s: --expire is for timestamped edges…"},

	{
		name: "requests", in: "1 a b 2\n2 a b 3\n2 b c 4\n1 b c 9\n3 a b 3\n4\n5\nunread\n",
		want: "1 add a b 2 / 1 weight / 2 set a b 3 / 3 set b c 4 / 4 weight / 5 del a b / 5 weight / 6 weight / warning s: 1 insertion…",
	},
	{name: "bad requests", in: "4\n2 a b\n", want: "1 weight / s:2: 3 fields; the form is: 1 U V W to insert…"},
	{name: "invalid weight", in: "2 a b NaN\n", want: `s:1: weight: "NaN" is not a finite number`},
	{name: "invalid weight skipped", in: "2 a b NaN\n4\n", opts: StreamOptions{Text: Options{SkipInvalid: true}}, want: "2 weight / warning s: skipped 1 invalid row, the first on line 1…"},

	{
		name: "KONECT", in: "% asym signed\n1 2 4 10\n2 1 4 10\n2 1 -3 20\n",
		want: "2 advance 10 / 2 add 1 2 4 / 4 advance 20 / 4 add 2 1 -3 key=line4 / warning s: 1 insertion…",
	},
	{name: "KONECT with deletions", in: "% bip dynamic\n1 1 +1 5\n1 1 -1 6\n", want: "2 advance 5 / 2 add L1 R1 1 / 3 advance 6 / 3 del L1 R1"},
	{name: "KONECT without times", in: "% sym unweighted\n1 2\n", want: "2 add 1 2 1"},
	{name: "no times to expire by", in: "% sym unweighted\n1 2\n", opts: StreamOptions{Expire: 1}, want: "s:2: --expire needs a time…"},
	{name: "SNAP", in: "# c\n1 2 1082040961\n", want: "2 advance 1.082040961e+09 / 2 add 1 2 1"},
	{name: "SNAP with commas", in: "1,2,4,1082040961\n", want: "1 advance 1.082040961e+09 / 1 add 1 2 4"},
	{name: "from a spreadsheet", in: "u;v;w;t\n\"a b\";c;0,5;1082040961;\n;;;;\n", opts: StreamOptions{Text: Options{SkipLines: 1, Decimal: "comma"}}, want: `2 advance 1.082040961e+09 / 2 add "a b" c 0.5`},
	{
		name: "titles and a header", in: "sep=;\nCalls made in 2004\n;;\nfrom;to;time\n1;2;1082040961\n", opts: StreamOptions{Whole: true, Expire: 9},
		want: "5 advance 1.082040961e+09 / 5 add 1 2 1…",
	},
	{
		name: "a header", in: "source,target,weight,time\n1,2,4,1082040961\n", opts: StreamOptions{Whole: true},
		want: `2 advance 1.082040961e+09 / 2 add 1 2 4 / warning s:1: skipped "source,target,weight,time" above the first row`,
	},
	{name: "a blank row below a title", in: "Calls,,\n,,\n1,2,1082040961\n", opts: StreamOptions{Whole: true}, want: `3 advance 1.082040961e+09 / 3 add 1 2 1 / warning s:1: skipped "Calls,," above the first row`},
	{name: "a faulty row is not blank", in: "\"1,2,5\n1,2,6\n", opts: StreamOptions{Whole: true, Format: "snap"}, want: "s:1: column 1: no closing quote…"},
	{name: "a header of a named format", in: "t i j\n20 a b\n", opts: StreamOptions{Whole: true, Format: "sociopatterns"}, want: "2 advance 20 / 2 add a b 1 / warning s:1: skipped…"},
	{name: "a title above a comment", in: "Digg\n# 9 1\n1 1 2\n", opts: StreamOptions{Whole: true}, want: "3 add 1 2 1 / warning s:1: skipped…"},
	{name: "a header in another order", in: "id,from,to,time\n7,1,2,1082040961\n", opts: StreamOptions{Whole: true}, want: `s:1: the columns "id", "from", "to", "time" are not in the order…`},
	{name: "a header in a pipe", in: "from,to,time\n", opts: StreamOptions{Expire: 9}, want: "s:1: --expire is for timestamped edges; if these are, name their format with --ops-format, or pass over a header with --skip-lines"},
	{name: "a misspelt operation is no title", in: "wieght\nweight\n", opts: StreamOptions{Whole: true}, want: `s:1: unknown operation "wieght"…`},
	{name: "a time is no vertex", in: "7 8 1082040961 call\n", want: `s:1: unknown operation "7"; for another program's stream…`},
	{name: "a time is no weight", in: "7 8 1082040961 5\n", opts: StreamOptions{Expire: 9}, want: "s:1: --expire is for timestamped edges; if these are…"},
	{name: "a row like a comment", in: "1,2,1082040961\n#N/A,2,1082040962\n", want: `1 advance 1.082040961e+09 / 1 add 1 2 1 / warning s:2: lines like "#N/A,2,1082040962" are skipped…`},
	{name: "contacts", in: "1082040961 7 8\n", want: "1 advance 1.082040961e+09 / 1 add 7 8 1"},
	{name: "beside a graph", in: "20 1 2 A B\n", opts: holding("1", "2"), want: "1 advance 20 / 1 add 1 2 1 key=line1"},
	{
		name: "window", in: "10 a b\n15 c d\n20 b a\n30 e f\n31 a b\n", opts: StreamOptions{Format: "sociopatterns", Expire: 10},
		want: "1 advance 10 / 1 add a b 1 / 2 advance 15 / 2 add c d 1 / 3 advance 20 / 2 advance 25 / 2 del c d / " +
			"4 advance 30 / 4 add e f 1 / 3 del a b / 5 advance 31 / 5 add a b 1 / warning s: 1 insertion…",
	},
	{name: "out of order in a pipe", in: "a b 9\nc d 5\n", opts: StreamOptions{Format: "snap"}, want: "1 advance 9 / 1 add a b 1 / s:2: time cannot go back: this row is at 5 and the clock at 9…"},
	{
		name: "out of order in a file", in: "a b 9\nc d 5\nbad\ne f 1\n", opts: StreamOptions{Format: "snap", Whole: true},
		want: "2 advance 5 / 2 add c d 1 / 1 advance 9 / 1 add a b 1 / s:3: 1 field; the form is: U V [W] TIME / s:4: time cannot go back…",
	},
}

func TestStreams(t *testing.T) {
	for _, c := range streamCases {
		for how, feed := range feeders {
			if got := drain(feed(c.in), c.opts, nil); !agrees(got, c.want) {
				t.Errorf("%s, read %s\n got: %s\nwant: %s", c.name, how, got, c.want)
			}
		}
	}
}

// Reading beyond the line that is to be answered would keep a conversation waiting.
func TestStreamsDoNotReadAhead(t *testing.T) {
	for in, want := range map[string]int{"4\n": 1, "# 9 9\n1 1 2\n1 1 2\n# c\n": 3, "% sym positive\n1 2 1 5\n": 3, "add a b 1\n": 2} {
		r := &meter{r: io.MultiReader(strings.NewReader(in), endless('\n'))}
		ops, err := OpenOps(r, "s", StreamOptions{Query: true})
		got := 0
		for more := err == nil; more; more = ops.Buffered() {
			if _, _, err = ops.Next(); err == nil {
				got++
			}
		}
		if got != want || r.bytes != int64(len(in)) {
			t.Errorf("%q gives %d operations and %v after %d bytes, want %d", in, got, err, r.bytes, want)
		}
	}
}

var streamAsGraphCases = []graphCase{
	{name: "DynGraphLab", in: "# 9 2\n1 1 2\n0 1 2\n", want: "g:2: this looks like a DynGraphLab stream of insertions and deletions; " + adviceStream},
	{name: "settled", in: "# 9 1\n1 1 2\n", opts: Options{Format: "edgelist"}, want: "1|1|2|0"},
	{name: "weights beyond the vertices", in: "# 3 2\n1 2 5\n1 3 7\n", want: "1|2|5|0 / 1|3|7|0"},
	{name: "requests", in: "1 7 8 2\n4\n", want: "g:1: this looks like a stream of DP_Kruskal requests…"},
	{name: "contacts", in: "0 1 2\n20 2 3\n40 1 2\n60 1 2\n80 1 2\n120 1 2\n140 1 2\n160 1 2\n", want: "g:1: this looks like a SocioPatterns stream…"},
	{name: "times", in: strings.Repeat("1 2 1e9\n", 4), want: strings.Repeat("1|2|1e+09|0 / ", 4) + "warning g:1: the last column looks like Unix times, and is read as the weight…"},
}

func TestStreamAsGraph(t *testing.T) { runGraphCases(t, streamAsGraphCases) }

func FuzzStreams(f *testing.F) {
	for _, c := range streamCases {
		f.Add(c.in, uint8(slices.Index(StreamFormats, c.opts.Format)), uint8(c.opts.Expire), c.opts.Whole)
	}
	f.Fuzz(func(t *testing.T, in string, format, expire uint8, whole bool) {
		opts := StreamOptions{Expire: float64(expire), Whole: whole}
		if int(format) < len(StreamFormats) {
			opts.Format = StreamFormats[format]
		}
		ops, _ := OpenOps(strings.NewReader(in), "s", opts)
		_, filtered := ops.(*Stream)
		graph := oracle.New(0)
		want := drain(strings.NewReader(in), opts, func(op model.Op) {
			if _, err := graph.Apply(op); err != nil && filtered {
				t.Fatalf("%s is refused: %v", spell(op), err)
			}
		})
		if got := drain(iotest.OneByteReader(strings.NewReader(in)), opts, nil); got != want {
			t.Errorf("byte by byte: %s\nwhole: %s", got, want)
		}
	})
}
