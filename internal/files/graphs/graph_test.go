package graphs

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/kinetic-mst/kmst/internal/files/filetest"
	"github.com/kinetic-mst/kmst/internal/files/text"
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

func (r *recorder) Vertices() int { return len(r.vertices) }

// outcome is the error of a read, or else its edges as "U|V|W|SLOPE", its
// isolated vertices as "+V" and its warnings as "warning …", joined by " / ".
func outcome(t *testing.T, r io.Reader, opts text.Options) string {
	t.Helper()
	sink := newRecorder()
	sink.limit = 1000
	var parts, warnings []string
	opts.Warn = func(message string) { warnings = append(warnings, "warning "+message) }
	if err := Read(r, "g", opts, sink); err != nil {
		if located, ok := errors.AsType[*text.Error](err); !ok {
			t.Errorf("%q is a %T, not an *Error", err, located)
		}
		return err.Error()
	}
	for _, e := range sink.edges {
		if e.U == "" || e.V == "" || !utf8.ValidString(e.U) || !utf8.ValidString(e.V) || !model.Finite(e.W) || !model.Finite(e.Slope) {
			t.Errorf("the sink was given %+v", e)
		}
		parts = append(parts, fmt.Sprintf("%s|%s|%v|%v", e.U, e.V, e.W, e.Slope))
	}
	for _, v := range sink.isolated {
		parts = append(parts, "+"+v)
	}
	return strings.Join(slices.Concat(parts, warnings), " / ")
}

type graphCase struct {
	name, in string
	opts     text.Options
	want     string
}

// allGraphCases seed the fuzzers.
func allGraphCases() []graphCase {
	return slices.Concat(edgeListCases, tableCases, tntpCases, textCases, foreignCases, savedCases, dialectCases, doubtCases, numberCases,
		attributedCases, matrixCases, steinLibCases, matrixMarketCases, dimacsCases, metisCases, konectCases, graphMLCases, streamAsGraphCases)
}

func runGraphCases(t *testing.T, cases []graphCase) {
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			for how, feed := range filetest.Feeders {
				if got := outcome(t, feed(c.in), c.opts); !filetest.Agrees(got, c.want) {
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
		if err := Read(strings.NewReader(in), "g", text.Options{}, sink); !errors.Is(err, errFull) || err.Error() != want {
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
		if got := outcome(t, r, text.Options{}); got != want {
			t.Errorf("%q: got %s, want %s", in, got, want)
		}
	}
}

func TestWarnMayBeNil(t *testing.T) {
	if err := Read(strings.NewReader("2 7\n0 1 1\n"), "g", text.Options{}, newRecorder()); err != nil {
		t.Fatal(err)
	}
}

func TestRandomWeightsInEveryFormat(t *testing.T) {
	seeded := text.Options{RandomWeights: new(uint64(1))}
	want := fmt.Sprintf("1|2|%v|0", seeded.DefaultWeight(model.Name{U: "1", V: "2"}))
	for _, in := range []string{
		"1 2\n", "id,from,to\n7,1,2\n", banner + "pattern general\n2 2 1\n1 2\n", "p edge 2 1\ne 1 2\n", "2 1\n2\n1\n",
		"% sym unweighted\n1 2 1 99\n", graphMLOf("", `<edge source="1" target="2"/>`),
	} {
		if got := outcome(t, strings.NewReader(in), seeded); !strings.HasPrefix(got, want) || strings.Contains(got, "warning") {
			t.Errorf("%q gives %s, want %s", in, got, want)
		}
	}
}
