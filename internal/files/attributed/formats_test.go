package attributed

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/files/filetest"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

const twoGMLNodes = "graph [\nnode [ id 1 ] node [ id 2 ]\n"

var gmlCases = [][2]string{
	{"# c\nCreator \"x\"\ngraph[edge[source 1 target 2 cost[day 3]graphics[width 2]]node[id 2 label \"&#233;\"]node[id 1 label \"R&D\nx\"]]",
		"source|target|cost.day / R&D\nx|é|3 / +é+R&D\nx"},
	{`graph [ node [ id 1 label "a" ] node [ id 2 label "a" ] ]`, "source|target / +1+2"},
	{twoGMLNodes + "edge [ source 1 target 2 weight 1 weight 2 ] ]", "source|target|weight / 1|2|[1, 2] / +1+2"},
	{twoGMLNodes + "edge [ source 1 target 3 ] ]", `source|target / 1|3 / +1+2 / warning g:3: the end "3" is not among the vertices that the file lists, and is read as one more`},
	{twoGMLNodes + "node [ id 2 ] ]", `g:3: the node on line 2 has the id "2" too`},
	{twoGMLNodes + "node [ ] ]", "g:3: a node has no id"},
	{twoGMLNodes, "g:2: the end of the file is where a key should be"},
	{twoGMLNodes + "edge ]", `g:3: "]" is where the value of "edge" should be`},
	{twoGMLNodes + "label \"a\n\n", "g:3: no closing quote"},
	{twoGMLNodes + "] graph [ ]", "g:3: a second graph…"},
	{"graph [" + strings.Repeat("a [", 100), "g:1: the data is nested more than 100 deep"},
}

func TestGML(t *testing.T) { checkCases(t, ReadGML, gmlCases) }
func FuzzGML(f *testing.F) { fuzz(f, ReadGML, gmlCases) }

var dotCases = [][2]string{
	{"/* a\n*/ digraph \"G\" { rankdir=LR // c\n# d\na:p:n->b->\"c\"+\"d\" [weight=-1e-05; label=<<b>x</b>>] e }",
		"source|target|weight|label / a|b|-1e-05|<b>x</b> / b|cd|-1e-05|<b>x</b> / +a+b+cd+e"},
	{"graph { edge [w=1]; a--b; subgraph s { edge [w=2]; b--c } c--d [w=3][x] d--a }", "source|target|w|x / a|b|1| / b|c|2| / c|d|3|true / d|a|1| / +a+b+c+d"},
	{"graph { {a b a} -- c, d }", "source|target / a|c / a|d / b|c / b|d / +a+b+c+d"},
	{`graph { node [shape=box]; 0 [label="x\"\\&amp;"]; 1 [label="node"]; 0 -- 1 [fontsize=9] }`, `source|target|fontsize / x"\&|node|9 / +x"\&+node`},
	{"strict graph {\na -- b\nb -- a }", `source|target / a|b / b|a / +a+b / warning g:3: the graph is strict, but joins "b" and "a" again…`},
	{"graph {\na --\n}", `g:3: "}" is where a node should be`},
	{"graph {\na -- b [w=", `g:2: the end of the file is where the value of "w" should be`},
	{"graph { a", "g:1: the end of the file is where a node should be"},
	{"graph { \"\" }", "g:1: empty vertex name"},
	{"graph {\n/* }\n", "g:2: the comment has no end"},
	{"graph {} graph {}", "g:1: a second graph…"},
	{"graph " + strings.Repeat("{", 101), "g:1: the data is nested more than 100 deep"},
}

func TestDOT(t *testing.T) { checkCases(t, ReadDOT, dotCases) }
func FuzzDOT(f *testing.F) { fuzz(f, ReadDOT, dotCases) }

func TestDOTExpansionIsBounded(t *testing.T) {
	var nodes strings.Builder
	for i := range 300 {
		fmt.Fprint(&nodes, " ", i)
	}
	in := fmt.Sprintf("graph { {%s} -- {%[1]s} [label=%s] }", &nodes, strings.Repeat("x", 1000))
	if got := outcome(ReadDOT, strings.NewReader(in), text.Options{}); got != "g:1: "+errExpands.Error() {
		t.Errorf("got %.200s", got)
	}
}

var pajekCases = [][2]string{
	{"% c\n*Network n\n*Vertices 4\n1 \"a b\" 0.1 0.2\n02 c\n*Arcs :1 \"r\"\n1 2 5 w 3\n2 3 c Red\n*Partition p\n*Vertices 4\n1\n",
		"source|target|w|c|weight / a b|c|3||5 / c|3||Red| / +a b+c+3+4"},
	{"*Vertices 3\n1 \"3\"\n*Edgeslist\n1 2 3\n", "source|target / 1|2 / 1|3 / +1+2+3"},
	{"*Vertices 2\n*Matrix\n0 4\n0.0 0\n", "source|target|weight / 1|2|4 / +1+2"},
	{"*Vertices 3 1\n*Matrix\n0 4\n", "source|target|weight / 1|3|4 / +1+2+3"},
	{"*Vertices 2\n*Matrix\n0 4\n", "g:3: the matrix ends before it has 2 by 2 entries"},
	{"*Vertices 2\n*Edges\n1 3\n", `g:3: vertex "3" is not a number from 1 to 2, as line 1 declares`},
	{"*Vertices 2\n*Edges\n1 2 3 4\n", `g:3: "4" is not a name with a value after it…`},
	{"*Vertices 2\n*Edges\n1 2 3 [1-5]\n", "g:3: edges that exist only at some times are not read"},
	{"*Vertices 2\n1 a\n1 b\n", "g:3: vertex 1 is listed on line 2 too"},
	{"*Vertices 2\n*Vertices 2\n", "g:2: a second graph…"},
	{"*Vertices 2000000000\n", "g:1: the header declares 2000000000 vertices…"},
}

func TestPajek(t *testing.T) { checkCases(t, ReadPajek, pajekCases) }
func FuzzPajek(f *testing.F) { fuzz(f, ReadPajek, pajekCases) }

var networkXCases = [][2]string{
	{"a b {}\nb c {'weight': np.float64(1.5), 'n': None, \"it's\": 'a\\'}', 'p': (1, {2: 3})}\n", "source|target|weight|n|it's|p / a|b|||| / b|c|1.5||a'}|(1, {2: 3})"},
	{"(0, 0) (0, 1) {'weight': 2}\n", "source|target|weight / (0, 0)|(0, 1)|2"},
	{"New York, Rome, {}\n", "source|target / New York|Rome"},
	{"a b {}\n#1 b {}\n", `source|target / a|b / warning g:2: lines like "#1 b {}" are skipped as comments…`},
	{"New York Rome {}\n", `g:1: cannot tell where the first name in "New York Rome" ends…`},
	{"a {}\n", `g:1: "a" is not two names…`},
	{"a b {}\nb c 1\n", `g:2: "b c 1" has no dictionary at its end…`},
	{"a b {'weight': 1\n", `g:1: "{'weight': 1" is not a Python dictionary`},
	{"a b {'weight': 1} 2\n", `g:1: "{'weight': 1} 2" is not a Python dictionary`},
}

func TestNetworkX(t *testing.T) { checkCases(t, ReadNetworkX, networkXCases) }
func FuzzNetworkX(f *testing.F) { fuzz(f, ReadNetworkX, networkXCases) }

var jsonCases = [][2]string{
	{"\ufeff" + `{"links":[{"source":1,"target":2.0,"key":0}],"graph":{"x":[1]},"nodes":[{"id":1,"name":"a"},{"id":2,"name":"b"}]}`, "key|source|target / 0|1|2 / +1+2"},
	{`{"nodes":[{"id":[0,1]},"b"],"edges":[{"source":[0,1],"target":"b","cost":{"day":2},"n":null}]}`, "source|target|cost.day|n / (0, 1)|b|2| / +(0, 1)+b"},
	{`{"nodes":[{"name":"a"},{"name":"b"}],"links":[{"source":1,"target":0}]}`, "source|target / b|a / +a+b"},
	{`{"nodes":[{"name":"a"},{"name":"b"}],"links":[{"source":"b","target":"a"}]}`, "source|target / b|a / +a+b"},
	{`{"nodes":[{"id":"a"},{"id":"b"}],"links":[{"source":1,"target":0}]}`, "source|target / b|a / +a+b"},
	{`{"graph":{"nodes":{"a":{},"b":{}},"edges":[{"source":"a","target":"b","metadata":{"w":3}}]}}`, "source|target|w / a|b|3 / +a+b"},
	{`{"elements":{"nodes":[{"data":{"id":"61","name":"a"},"position":{"x":1}}],"edges":[{"data":{"source":"61","target":"61"},"style":{"width":2}}]}}`, "source|target / a|a / +a"},
	{`[{"data":{"id":"a"}},{"group":"edges","data":{"id":"e","source":"a","target":"a"}}]`, "id|source|target / e|a|a / +a"},
	{`{"source":"a","target":"b"}` + "\n\n" + `{"target":"c","source":"b","weight":2}`, "source|target|weight / a|b| / b|c|2"},
	{`{"nodes":["a"],` + "\n" + `"links":[{"source":"a","target":"b"}]}`, `source|target / a|b / +a / warning g:2: the end "b" is not among the vertices…`},
	{`{"nodes":[{"id":1}],"adjacency":[[]]}`, "g:1: the graph has no list of edges…"},
	{"[\n[1,2,3]]", "g:2: an edge is not an object…"},
	{"[{\"a\":1},\n{\"a\":NaN}]", "g:2: bad JSON: invalid character 'N' at start of value; JSON has no NaN or Infinity, so write null in their place"},
	{"[{\"a\":1},\n", "g:2: bad JSON: unexpected EOF"},
	{`{"links":[]}{"links":[]}`, "g:1: a second graph…"},
	{`{"a":` + strings.Repeat("[", 100), "g:1: the data is nested more than 100 deep"},
}

func TestJSON(t *testing.T) { checkCases(t, ReadJSON, jsonCases) }
func FuzzJSON(f *testing.F) { fuzz(f, ReadJSON, jsonCases) }

func TestJSONSizes(t *testing.T) {
	oneLine := `{"note":"` + strings.Repeat("x", text.MaxLineBytes) + `","links":[{"source":"a","target":"b"}]}`
	for want, r := range map[string]io.Reader{
		"source|target / a|b": strings.NewReader(oneLine),
		"g:1: jsontext: read error: a JSON string or number is longer than 16 MiB": io.MultiReader(strings.NewReader(`{"`), filetest.Endless('x')),
	} {
		if got := outcome(ReadJSON, r, text.Options{}); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func gexfOf(edges string) string {
	return `<gexf><graph><attributes class="edge"><attribute id="0" title="km"><default>7</default></attribute></attributes>
<nodes><node id="1" label="a"><nodes><node id="2" label="b"/></nodes></node></nodes>
<edges>` + edges + `</edges></graph></gexf>`
}

var xmlCases = [][2]string{
	{gexfOf(`<edge source="1" target="2" weight="2"><attvalues><attvalue for="0" value="3"/></attvalues></edge><edge source="2" target="1"/>`),
		"source|target|km|weight / a|b|3|2 / b|a|7| / +a+b"},
	{gexfOf(`<edge source="1" target="2" start="4"><attvalues><attvalue for="0" value="3"/><attvalue for="0" value="4"/></attvalues></edge>`),
		"source|target|km / a|b|[3, 4] / +a+b / warning g:3: the times at which edges exist are ignored…"},
	{gexfOf("</edges></graph><graph><edges>"), "g:3: a second graph…"},
	{`<graphml><key id="k" for="node" attr.name="weight"/><graph><edge source="a" target="b" km="2" label="ROAD"><data key="k">1</data><data key="x">y</data></edge></graph></graphml>`,
		"source|target|id|km|weight|x / a|b||2|1|y"},
	{`<graphml><key id="g" for="edge"/><graph><edge source="a" target="b"><data key="g"><y:Line><y:EdgeLabel>5<y:Model/></y:EdgeLabel></y:Line></data></edge></graph></graphml>`,
		"source|target|id|label|g / a|b||5|"},
	{`<graphml><graph><node id="n0"><data key="name">a</data></node></graph></graphml>`, "source|target|id / +n0"},
	{"<svg/>", `g:1: this XML file holds "svg", not GraphML or GEXF…`},
}

func TestXML(t *testing.T) { checkCases(t, ReadXML, xmlCases) }
func FuzzXML(f *testing.F) { fuzz(f, ReadXML, xmlCases) }
