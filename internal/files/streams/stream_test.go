package streams

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/files/filetest"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

// drain returns each operation or error as text, and then the warnings. visit may be nil.
func drain(r io.Reader, opts Options, visit func(model.Op)) string {
	var said, warnings []string
	opts.Text.Warn = func(message string) { warnings = append(warnings, "warning "+message) }
	ops, err := Open(r, "s", opts)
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
		if _, placed := errors.AsType[*text.Error](err); err != nil && !placed {
			break
		}
	}
	if s, ok := ops.(*Stream); ok {
		s.Report()
	}
	return strings.TrimSpace(strings.Join(slices.Concat(said, warnings), "/ "))
}

func holding(u, v string) Options {
	return Options{Graph: model.Summary{Edges: 1}, Edges: func(visit func(model.Name)) error {
		visit(model.Name{U: u, V: v})
		return nil
	}}
}

var streamCases = []struct {
	name, in string
	opts     Options
	want     string
}{
	{name: "native", in: "# 3 2\nadd 1 2 1289241911\n", want: "2 add 1 2 1.289241911e+09"},
	{name: "native with queries", in: "add a b 1\nnext\nadd\n", opts: Options{Query: true}, want: "1 add a b 1 / 1 weight / 2 next / s:3: too few fields…"},
	{name: "native cannot expire", in: "add a b 1\n", opts: Options{Expire: 1}, want: "s:1: --expire is for timestamped edges…"},
	{name: "gzip", in: filetest.Gzipped("weight\n"), want: "1 weight"},
	{name: "gzip cut short", in: filetest.Gzipped("4\n")[:18], want: "1 weight / s: the gzip data is cut short"},
	{name: "unknown", in: "1 2 3\n", want: `s:1: unknown operation "1"; for another program's stream, give --ops-format…`},

	{
		name: "DynGraphLab", in: "# 9 1\n1 1 2\n1 2 1\n0 2 1\n0 1 2\n\n1 1 2 5\n",
		want: "2 add 1 2 1 / 4 del 2 1 / 7 add 1 2 5 / warning s: 1 insertion of an edge that was present and 1 deletion of an edge that was absent left the graph as it was",
	},
	{name: "DynGraphLab without a header", in: "1 1 2\n0 1 2\n", opts: Options{Whole: true}, want: "1 add 1 2 1 / 2 del 1 2"},
	{name: "every line is answered", in: "# 9 1\n1 1 2\n1 1 2\n", opts: Options{Query: true}, want: "2 add 1 2 1 / 2 weight / 3 weight / warning…"},
	{name: "bad updates", in: "# 9 1\n1 1 2\n2 1 2\n1 1\n", want: `2 add 1 2 1 / s:3: unknown DynGraphLab update "2"; the form is: 1 U V [W] to insert, or 0 U V to delete / s:4: 2 fields…`},
	{name: "a known graph", in: "# 9 1\n1 2 1\n0 1 3\n0 1 2\n", opts: holding("1", "2"), want: "4 del 1 2 / warning s: 1 insertion…"},
	{name: "an unknown graph", in: "# 9 1\n0 1 2\n0 1 2\n1 3 4\n1 3 4\n", opts: Options{Graph: model.Summary{Edges: 1}}, want: "2 del 1 2 / 4 add 3 4 1 / warning…"},
	{name: "deletions cannot expire", in: "# 9 1\n1 1 2\n", opts: Options{Expire: 1}, want: "s: --expire is for timestamped edges…"},

	{
		name: "requests", in: "1 a b 2\n2 a b 3\n2 b c 4\n1 b c 9\n3 a b 3\n4\n5\nunread\n",
		want: "1 add a b 2 / 1 weight / 2 set a b 3 / 3 set b c 4 / 4 weight / 5 del a b / 5 weight / 6 weight / warning s: 1 insertion…",
	},
	{name: "bad requests", in: "4\n2 a b\n", want: "1 weight / s:2: 3 fields; the form is: 1 U V W to insert…"},
	{name: "invalid weight", in: "2 a b NaN\n", want: `s:1: weight: "NaN" is not a finite number`},
	{name: "invalid weight skipped", in: "2 a b NaN\n4\n", opts: Options{Text: text.Options{SkipInvalid: true}}, want: "2 weight / warning s: skipped 1 invalid row, the first on line 1…"},

	{
		name: "KONECT", in: "% asym signed\n1 2 4 10\n2 1 4 10\n2 1 -3 20\n",
		want: "2 advance 10 / 2 add 1 2 4 / 4 advance 20 / 4 add 2 1 -3 key=line4 / warning s: 1 insertion…",
	},
	{name: "KONECT with deletions", in: "% bip dynamic\n1 1 +1 5\n1 1 -1 6\n", want: "2 advance 5 / 2 add L1 R1 1 / 3 advance 6 / 3 del L1 R1"},
	{name: "KONECT without times", in: "% sym unweighted\n1 2\n", want: "2 add 1 2 1"},
	{name: "no times to expire by", in: "% sym unweighted\n1 2\n", opts: Options{Expire: 1}, want: "s:2: --expire needs a time…"},
	{name: "SNAP", in: "# c\n1 2 1082040961\n", want: "2 advance 1.082040961e+09 / 2 add 1 2 1"},
	{name: "SNAP with commas", in: "1,2,4,1082040961\n", want: "1 advance 1.082040961e+09 / 1 add 1 2 4"},
	{name: "from a spreadsheet", in: "u;v;w;t\n\"a b\";c;0,5;1082040961;\n;;;;\n", opts: Options{Text: text.Options{SkipLines: 1, Decimal: "comma"}}, want: `2 advance 1.082040961e+09 / 2 add "a b" c 0.5`},
	{
		name: "titles and a header", in: "sep=;\nCalls made in 2004\n;;\nfrom;to;time\n1;2;1082040961\n", opts: Options{Whole: true, Expire: 9},
		want: "5 advance 1.082040961e+09 / 5 add 1 2 1…",
	},
	{
		name: "a header", in: "source,target,weight,time\n1,2,4,1082040961\n", opts: Options{Whole: true},
		want: `2 advance 1.082040961e+09 / 2 add 1 2 4`,
	},
	{name: "a blank row below a title", in: "Calls,,\n,,\n1,2,1082040961\n", opts: Options{Whole: true}, want: `3 advance 1.082040961e+09 / 3 add 1 2 1 / warning s:1: skipped "Calls,," above the first row`},
	{name: "a faulty row is not blank", in: "\"1,2,5\n1,2,6\n", opts: Options{Whole: true, Format: "snap"}, want: "s:1: column 1: no closing quote…"},
	{name: "a header of a named format", in: "t i j\n20 a b\n", opts: Options{Whole: true, Format: "sociopatterns"}, want: "2 advance 20 / 2 add a b 1 / warning s:1: skipped…"},
	{name: "a title above a comment", in: "Digg\n# 9 1\n1 1 2\n", opts: Options{Whole: true}, want: "3 add 1 2 1 / warning s:1: skipped…"},
	{name: "a header in another order", in: "id,from,to,time\n7,1,2,1082040961\n", opts: Options{Whole: true}, want: "2 advance 1.082040961e+09 / 2 add 1 2 1"},
	{name: "a header against a format", in: "id,from,to,time\n7,1,2,1082040961\n", opts: Options{Whole: true, Format: "snap"}, want: `s:1: the columns "id", "from", "to", "time" are not in the order…`},
	{name: "a header in a pipe", in: "t|cost|to|from\n5|2|b|a\n", opts: Options{Expire: 9}, want: "2 advance 5 / 2 add a b 2"},
	{name: "a header behind #", in: "# time src dst w\n5 a b 2\n", want: "2 advance 5 / 2 add a b 2"},
	{name: "a header that starts like an operation", in: "weight u v t\n2 a b 5\n", want: "2 advance 5 / 2 add a b 2"},
	{name: "a comment above operations", in: "# op u v t\nadd a b 5\n", want: "2 add a b 5"},
	{name: "a cost called time", in: "from,to,time,when\na,b,3,1082040961\n", opts: Options{Whole: true}, want: "2 advance 1.082040961e+09 / 2 add a b 3"},
	{
		name: "a weight left unread", in: "t,from,to,km\n5,a,b,3\n",
		want: `2 advance 5 / 2 add a b 1 / warning s:1: every edge weighs 1, though "km" holds numbers; to weigh them by it, give --ops-columns time,source,target,weight`,
	},
	{name: "columns by order", in: "t,from,to,km\n5,a,b,3\n", opts: Options{Columns: "time,source,target,weight"}, want: "2 advance 5 / 2 add a b 3"},
	{name: "columns left out", in: "9 a b 5 x y\n", opts: Options{Columns: "-,source,target,time"}, want: "1 advance 5 / 1 add a b 1"},
	{name: "an action is ignored", in: "t,from,to,action\n5,a,b,del\n", opts: Options{Text: text.Options{Strict: true}}, want: `s:1: the column "action" is ignored…`},
	{name: "a missing name", in: "u,v,t\na,NULL,5\n", opts: Options{Whole: true, Text: text.Options{Strict: true}}, want: `s:2: "NULL" usually means a missing value…`},
	{name: "a missing name skipped", in: "u,v,t\na,NULL,5\n", opts: Options{Whole: true, Text: text.Options{Strict: true, SkipInvalid: true}}, want: "warning s: skipped 1 invalid row…"},
	{name: "floats for ids", in: "1 2.0 1e9\n2 3.0 1e9\n", opts: Options{Whole: true, Text: text.Options{Strict: true}}, want: `s:1: "2.0" and "2" are the same number…`},
	{name: "numeric names", in: "1 2.0 1e9\n", opts: Options{Whole: true, Text: text.Options{NumericNames: true}}, want: "1 advance 1e+09 / 1 add 1 2 1"},
	{
		name: "two spellings", in: "u,v,t\nElm,b,0\nELM,c,0\n", opts: Options{Whole: true},
		want: `2 add Elm b 1 / 3 add ELM c 1 / warning s:3: "ELM" and "Elm" are read as two vertices…`,
	},
	{name: "a short row", in: "u,v,t\na,b\n", want: "s:2: 2 fields; the form is: source target time"},
	{name: "dates", in: "New York\tb\t1970-01-02\n", want: `1 advance 86400 / 1 add "New York" b 1`},
	{name: "dates with times", in: "a b 2 1970-01-01 00:01:00\n", want: "1 advance 60 / 1 add a b 2"},
	{name: "a date and a time", in: "date,time,u,v\n1970-01-02,00:01,a,b\n", want: "2 advance 86460 / 2 add a b 1"},
	{name: "a later day settles the order", in: "u,v,date\na,b,02/01/1970\nb,c,13/01/1970\n", opts: Options{Whole: true}, want: "2 advance 86400 / 2 add a b 1…"},
	{name: "milliseconds", in: "1 2 5 1700000000000\n", want: "1 advance 1.7e+12 / 1 add 1 2 5"},
	{
		name: "seconds to expire among milliseconds", in: "a b 1700000000000\nc d 1700000003000\n", opts: Options{Expire: 2, ExpireInSeconds: true},
		want: "1 advance 1.7e+12 / 1 add a b 1 / 1 advance 1.700000002e+12 / 1 del a b…",
	},
	{name: "a weight like milliseconds", in: "1 2 5 1700000000000\n4\n", opts: Options{Whole: true}, want: "1 add 2 5 1.7e+12 / 1 weight / 2 weight"},
	{name: "a misspelt operation is no title", in: "wieght\nweight\n", opts: Options{Whole: true}, want: `s:1: unknown operation "wieght"…`},
	{name: "a time is no vertex", in: "7 8 1082040961 call\n", want: "s:1: the times seem to be in column 3, an order of columns that must be named; give --ops-columns source,target,time"},
	{name: "a time is no weight", in: "7 8 1082040961 5\n", opts: Options{Expire: 9}, want: "s:1: the times seem to be in column 3, an order of columns that must be named; give --ops-columns source,target,time,weight"},
	{name: "a row like a comment", in: "1,2,1082040961\n#N/A,2,1082040962\n", want: `1 advance 1.082040961e+09 / 1 add 1 2 1 / warning s:2: lines like "#N/A,2,1082040962" are skipped…`},
	{name: "contacts", in: "1082040961 7 8\n", want: "1 advance 1.082040961e+09 / 1 add 7 8 1"},
	{name: "beside a graph", in: "20 1 2 A B\n", opts: holding("1", "2"), want: "1 advance 20 / 1 add 1 2 1 key=line1"},
	{
		name: "window", in: "10 a b\n15 c d\n20 b a\n30 e f\n31 a b\n", opts: Options{Format: "sociopatterns", Expire: 10},
		want: "1 advance 10 / 1 add a b 1 / 2 advance 15 / 2 add c d 1 / 3 advance 20 / 2 advance 25 / 2 del c d / " +
			"4 advance 30 / 4 add e f 1 / 3 del a b / 5 advance 31 / 5 add a b 1 / warning s: 1 insertion…",
	},
	{name: "out of order in a pipe", in: "a b 9\nc d 5\n", opts: Options{Format: "snap"}, want: "1 advance 9 / 1 add a b 1 / s:2: time cannot go back: this row is at 5 and the clock at 9…"},
	{
		name: "out of order in a file", in: "a b 9\nc d 5\nbad\ne f 1\n", opts: Options{Format: "snap", Whole: true},
		want: "2 advance 5 / 2 add c d 1 / 1 advance 9 / 1 add a b 1 / s:3: 1 field; the form is: U V [W] TIME / s:4: time cannot go back…",
	},
}

func TestStreams(t *testing.T) {
	for _, c := range streamCases {
		for how, feed := range filetest.Feeders {
			if got := drain(feed(c.in), c.opts, nil); !filetest.Agrees(got, c.want) {
				t.Errorf("%s, read %s\n got: %s\nwant: %s", c.name, how, got, c.want)
			}
		}
	}
}

// Reading beyond the line that is to be answered would keep a conversation waiting.
func TestStreamsDoNotReadAhead(t *testing.T) {
	for in, want := range map[string]int{"4\n": 1, "# 9 9\n1 1 2\n1 1 2\n# c\n": 3, "% sym positive\n1 2 1 5\n": 3, "u,v,t\na,b,5\n": 3, "add a b 1\n": 2} {
		var taken bytes.Buffer
		r := io.TeeReader(io.MultiReader(strings.NewReader(in), filetest.Endless('\n')), &taken)
		ops, err := Open(r, "s", Options{Query: true})
		got := 0
		for more := err == nil; more; more = ops.Buffered() {
			if _, _, err = ops.Next(); err == nil {
				got++
			}
		}
		if got != want || taken.Len() != len(in) {
			t.Errorf("%q gives %d operations and %v after %d bytes, want %d", in, got, err, taken.Len(), want)
		}
	}
}
