package graphs

import (
	"slices"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

// withTwoCosts is one edge, with km 2 and later 5, by the name of its format.
var withTwoCosts = map[string]string{
	"networkx": "a b {'km': 2, 'later': 5}\n",
	"gml":      "Creator \"x\"\ngraph\n[ edge [ source \"a\" target \"b\" km 2 later 5 ] ]",
	"gexf":     `<gexf><graph><edges><edge source="a" target="b"><attvalues><attvalue for="km" value="2"/><attvalue for="later" value="5"/></attvalues></edge></edges></graph></gexf>`,
	"graphml":  graphMLOf("", `<edge source="a" target="b"><data key="km">2</data><data key="later">5</data></edge>`),
	"pajek":    "*vertices 2\n1 a\n2 b\n*edges\n1 2 km 2 later 5\n",
	"dot":      "// c\ngraph { a -- b [km=2, later=5] }",
	"json":     `{"links": [{"source": "a", "target": "b", "km": 2, "later": 5}]}`,
	"jsonl":    `{"from": "a", "to": "b", "km": 2, "later": 5}` + "\n",
}

func TestAttributesAreColumns(t *testing.T) {
	for format, in := range withTwoCosts {
		for _, c := range []struct {
			opts text.Options
			want string
		}{
			{text.Options{Weight: "km", Slope: "later"}, "a|b|2|5"},
			{text.Options{Weight: "km", EndWeight: "later", Format: format}, "a|b|2|3"},
			{text.Options{}, `choose one with --weight (there are numbers in "km", "later")`},
		} {
			if got := outcome(t, strings.NewReader(in), c.opts); !strings.Contains(got, c.want) || strings.Contains(got, "warning") {
				t.Errorf("%s with %+v gives %s, want %s", format, c.opts, got, c.want)
			}
		}
	}
}

var namedGraphML = graphMLOf(`<key id="v" for="node" attr.name="name"/>`+weightKey,
	`<node id="n0"><data key="v">x</data></node><node id="n1"><data key="v">7</data></node><edge source="n0" target="n1"><data key="d0">2</data></edge>`)

var attributedCases = []graphCase{
	{name: "some weights missing", in: "a b {'weight': 2, 'slope': 3}\nb c {}\n",
		want: "a|b|2|3 / b|c|1|0 / warning g:2: the weight is missing from 1 edge, and is taken to be 1 there"},
	{name: "those left out", in: "a b {'weight': 2}\nb c {}\n", opts: text.Options{SkipInvalid: true}, want: "a|b|2|0 / warning g: skipped 1 invalid row…"},
	{name: "some lengths missing", in: "a b {'length': 2}\nb c {}\n", want: `g:2: column 3 ("length"): empty cell…`},
	{name: "a null weight", in: `[{"source":"a","target":"b","weight":null}]`, want: `g:1: column 3 ("weight"): empty cell…`},
	{name: "GEXF leaves out 1", in: `<gexf><graph><edges><edge source="a" target="b" weight="2"/><edge id="1" source="b" target="c"/></edges></graph></gexf>`, want: "a|b|2|0 / b|c|1|0"},
	{name: "GML's value", in: `graph [ edge [ source 1 target 2 value 4 ] ]`, want: "1|2|4|0"},
	{name: "Pajek's w is a width", in: "*Vertices 2\n*Edges\n1 2 w 3\n", want: "1|2|1|0 / +1 / +2"},
	{name: "DOT's label", in: "graph { a -- b [label=3] }", want: "g:1: no column has a usual name for the weight…"},
	{name: "an attribute named like an end", in: "a b {'source': 'survey'}\n", want: "a|b|1|0"},
	{name: "ends cannot be chosen", in: "a b {}\n", opts: text.Options{Source: "x"}, want: "g: this format gives the ends of each edge…"},
	{name: "but in JSON they can", in: `{"p":"a","q":"b"}`, opts: text.Options{Source: "p", Target: "q"}, want: "a|b|1|0"},
	{name: "records are spelt by hand", in: `[{"from":"Elm","to":"Fir"},{"from":"ELM","to":"Oak"}]`,
		want: `Elm|Fir|1|0 / ELM|Oak|1|0 / warning g:1: "ELM" and "Elm" are read as two vertices…`},
	{name: "JSON without edges", in: `{"nodes":["a"],"links":[]}`, want: "+a"},
	{name: "a weight outside the data", in: graphMLOf("", `<edge source="a" target="b" weight="3"/>`),
		want: `a|b|1|0 / warning g:3: every edge weighs 1, though the edges have numbers in "weight"; to weigh them by those, give --weight weight`},
	{name: "that weight chosen", in: graphMLOf("", `<edge source="a" target="b" weight="3"/>`), opts: text.Options{Weight: "weight"}, want: "a|b|3|0"},
	{name: "data comes first", in: graphMLOf(weightKey, `<edge source="a" target="b" weight="3"><data key="d0">2</data></edge>`), want: "a|b|2|0"},
	{name: "GraphML keeps its ids", in: namedGraphML, want: "n0|n1|2|0 / +n0 / +n1"},
	{name: "unless asked", in: namedGraphML, opts: text.Options{VertexNames: "name"}, want: "x|7|2|0 / +x / +7"},
	{name: "no workbook", in: "a,b,1\n", opts: text.Options{Format: "xlsx"}, want: "g: --format is xlsx, but the file is not"},
}

func TestAttributed(t *testing.T) { runGraphCases(t, attributedCases) }

func TestExcerptsOfAttributedGraphs(t *testing.T) {
	for in, want := range map[string][2]string{
		namedGraphML: {"source,target,id,Weight,source_name,target_name", "n0,n1,,2,x,7"},
		`graph [ edge [ source 1 target 2 value 4 ] ]`: {"source,target,weight (value)", "1,2,4"},
	} {
		x, err := ReadExcerpt(strings.NewReader(in), "g", text.Options{}, func(model.Edge) bool { return true })
		if got := [2]string{strings.Join(x.Columns, ","), strings.Join(slices.Concat(x.Rows...), ",")}; err != nil || got != want {
			t.Errorf("got %q and %v, want %q", got, err, want)
		}
	}
}
