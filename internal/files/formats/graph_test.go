package formats

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/kinetic-mst/kmst/internal/model"
)

// recorder is a sink that keeps what it is given.
type recorder struct {
	edges    []model.Edge
	isolated []string
	vertices map[string]bool
	limit    int // on vertices; 0 for none
}

var errFull = errors.New("full")

func newRecorder() *recorder { return &recorder{vertices: map[string]bool{}} }

func (r *recorder) mention(name string) error {
	r.vertices[name] = true
	if r.limit > 0 && len(r.vertices) > r.limit {
		return errFull
	}
	return nil
}

func (r *recorder) Edge(e model.Edge) error {
	r.edges = append(r.edges, e)
	r.vertices[e.U] = true
	return r.mention(e.V)
}

func (r *recorder) Vertex(name string) error {
	r.isolated = append(r.isolated, name)
	return r.mention(name)
}

func (r *recorder) HasVertex(name string) bool { return r.vertices[name] }
func (r *recorder) Vertices() int              { return len(r.vertices) }

// outcome is the error of a read, or else its edges as "U|V|W|SLOPE", its
// isolated vertices as "+V" and its warnings as "warning …", joined by " / ".
func outcome(t *testing.T, r io.Reader, opts Options) string {
	t.Helper()
	sink := newRecorder()
	sink.limit = 1000
	var parts, warnings []string
	opts.Warn = func(message string) { warnings = append(warnings, "warning "+message) }
	if err := ReadGraph(r, "g", opts, sink); err != nil {
		if located, ok := errors.AsType[*Error](err); !ok {
			t.Errorf("%q is a %T, not an *Error", err, located)
		}
		return err.Error()
	}
	for _, e := range sink.edges {
		if e.U == "" || e.V == "" || !utf8.ValidString(e.U) || !utf8.ValidString(e.V) || !isFinite(e.W) || !isFinite(e.Slope) {
			t.Errorf("the sink was given %+v", e)
		}
		parts = append(parts, fmt.Sprintf("%s|%s|%v|%v", e.U, e.V, e.W, e.Slope))
	}
	for _, v := range sink.isolated {
		parts = append(parts, "+"+v)
	}
	return strings.Join(slices.Concat(parts, warnings), " / ")
}

func isFinite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

type graphCase struct {
	name, in string
	opts     Options
	want     string
}

// feeders cut the same input into reads in different ways.
var feeders = map[string]func(string) io.Reader{
	"whole":         func(s string) io.Reader { return strings.NewReader(s) },
	"byte by byte":  func(s string) io.Reader { return iotest.OneByteReader(strings.NewReader(s)) },
	"EOF with data": func(s string) io.Reader { return iotest.DataErrReader(strings.NewReader(s)) },
}

// agrees takes an expectation that ends in … as a prefix.
func agrees(got, want string) bool {
	prefix, isPrefix := strings.CutSuffix(want, "…")
	return got == want || isPrefix && strings.HasPrefix(got, prefix)
}

// allGraphCases seed the fuzzers.
func allGraphCases() []graphCase {
	return slices.Concat(edgeListCases, tableCases, tntpCases, textCases, foreignCases, savedCases, numberCases,
		matrixMarketCases, dimacsCases, metisCases, konectCases, graphMLCases, streamAsGraphCases)
}

func runGraphCases(t *testing.T, cases []graphCase) {
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			for how, feed := range feeders {
				if got := outcome(t, feed(c.in), c.opts); !agrees(got, c.want) {
					t.Fatalf("read %s\n got: %s\nwant: %s", how, got, c.want)
				}
			}
		})
	}
}

func TestSinkErrorHasItsLine(t *testing.T) {
	for in, want := range map[string]string{
		"a b\n\nc d\n":                            "g:3: full",
		"# c\n9\n0 1 1\n":                         "g:2: full",
		"from,to\na,b\n\"c\nc\",d\n":              "g:3: full",
		"<NUMBER OF NODES> 9\n1 2 0 1 1 ;\n":      "g:1: full",
		"<END OF METADATA>\n1 2 0 1 1\n3 4 0 1 1": "g:3: full",
	} {
		sink := newRecorder()
		sink.limit = 2
		if err := ReadGraph(strings.NewReader(in), "g", Options{}, sink); !errors.Is(err, errFull) || err.Error() != want {
			t.Errorf("%q: got %v, want %s", in, err, want)
		}
	}
}

func TestReadFailure(t *testing.T) {
	for in, want := range map[string]string{
		"":                                   "g:1: broken",
		"aaaaaaaa b 1\ncccccccc d 2\ne f 12": "g:3: broken",
		"source,target\na,b\nc,d":            "g:3: broken",
	} {
		r := io.MultiReader(strings.NewReader(in), iotest.ErrReader(errors.New("broken")))
		if got := outcome(t, r, Options{}); got != want {
			t.Errorf("%q: got %s, want %s", in, got, want)
		}
	}
}

func TestWarnMayBeNil(t *testing.T) {
	if err := ReadGraph(strings.NewReader("2 7\n0 1 1\n"), "g", Options{}, newRecorder()); err != nil {
		t.Fatal(err)
	}
}

func FuzzReadGraph(f *testing.F) {
	for _, c := range allGraphCases() {
		f.Add(c.in, c.opts.Source, c.opts.Weight, c.opts.EndWeight)
	}
	f.Fuzz(func(t *testing.T, in, source, weight, end string) {
		opts := Options{Source: source, Weight: weight, EndWeight: end}
		whole := outcome(t, strings.NewReader(in), opts)
		if got := outcome(t, iotest.OneByteReader(strings.NewReader(in)), opts); got != whole {
			t.Errorf("byte by byte: %s\nwhole: %s", got, whole)
		}
	})
}
