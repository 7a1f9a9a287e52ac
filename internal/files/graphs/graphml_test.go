package graphs

import (
	"encoding/binary"
	"io"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/files/attributed"
	"github.com/kinetic-mst/kmst/internal/files/filetest"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

func graphMLOf(keys, body string) string {
	return `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">` + keys + "\n<graph>\n" + body + "</graph></graphml>\n"
}

const (
	weightKey   = `<key id="d0" for="edge" attr.name="Weight"/>`
	plainEdge   = `<edge source="a" target="b"/>`
	weighedEdge = `<edge id="7" source="a" target="b"><data key="d0"> 2.5 </data></edge>`
)

var graphMLCases = []graphCase{
	{name: "nodes and weights", in: "\n<!-- c -->" + graphMLOf(weightKey, `<node id="&lt;c"/>`+weighedEdge), want: "a|b|2.5|0 / +<c"},
	{name: "ids are no weights", in: graphMLOf("", `<edge id="7" source="a" target="b"/>`), want: "a|b|1|0"},
	{name: "default", in: graphMLOf(`<key id="d0" attr.name="cost"><default>9</default></key>`, weighedEdge+plainEdge), want: "a|b|2.5|0 / a|b|9|0"},
	{name: "one name for two keys", in: graphMLOf(`<key id="d1" for="edge" attr.name="Weight"/>`+weightKey, weighedEdge), want: "a|b|2.5|0"},
	{name: "a key of nodes", in: graphMLOf(`<key id="n" for="node" attr.name="weight"/>`, plainEdge), want: "a|b|1|0"},
	{name: "a key named like an end", in: graphMLOf(`<key id="d0" attr.name="source"/>`+`<key id="w"><default>3</default></key>`, weighedEdge), want: "a|b|3|0"},
	{name: "chosen", in: graphMLOf(`<key id="d0" attr.name="km"/>`, weighedEdge), opts: text.Options{Weight: "km"}, want: "a|b|2.5|0"},
	{name: "not chosen", in: graphMLOf(`<key id="d0" attr.name="km"/>`, weighedEdge), want: "g:3: no column has a usual name for the weight…"},
	{name: "nested", in: graphMLOf("", `<node id="n"><graph>`+plainEdge+`</graph></node>`), want: "a|b|1|0 / +n"},
	{name: "UTF-16", in: filetest.InUTF16(binary.BigEndian, `<?xml version="1.0" encoding="UTF-16"?>`+graphMLOf("", `<node id="é"/>`)), want: "+é"},
	{name: "declared encoding", in: `<?xml version="1.0" encoding="windows-1251"?>` + graphMLOf("", "<node id='\xcc'/>"), want: "+М"},
	{name: "named encoding", in: graphMLOf("", "<node id='\xcc'/>"), opts: text.Options{Encoding: "cp1251"}, want: "+М"},
	{name: "undeclared encoding", in: graphMLOf("", "<node id='\xcc'/>"), want: "g:3: text is not valid UTF-8; save it as UTF-8, or name its encoding with --encoding"},
	{name: "missing weight", in: graphMLOf(weightKey, weighedEdge+"\n"+plainEdge), want: `g:4: column 4 ("Weight"): empty cell…`},
	{name: "undeclared key", in: graphMLOf("", weighedEdge), want: "g:3: no column has a usual name for the weight…"},
	{name: "cut short", in: "<graphml>\n<graph>" + plainEdge, want: "g:2: bad XML: unexpected EOF"},
	{name: "two graphs", in: graphMLOf("", "</graph><graph>"), want: "g:3: a second graph…"},
	{name: "no graph", in: "<graphml/>", want: "g: there is no GraphML or GEXF graph element"},
	{name: "hyperedge", in: graphMLOf("", "<hyperedge/>"), want: "g:3: hyperedges are not supported"},
	{name: "other XML", in: "<!-- c --><svg/>", want: `g:1: this XML file holds "svg", not GraphML…`},
	{name: "entity", in: `<!DOCTYPE g [<!ENTITY x SYSTEM "g">]>` + graphMLOf("", `<node id="&x;"/>`), want: "g:3: bad XML: invalid character entity &x;"},
	{name: "many keys", in: graphMLOf(strings.Repeat(weightKey, attributed.MaxAttributes+1), ""), want: "g:1: more than 1000 keys for edges"},
	{name: "long default", in: graphMLOf("<key><default>"+strings.Repeat("x", attributed.MaxDefaultBytes+1)+"</default></key>", ""), want: "g:2: the defaults of the keys for edges are longer than 16 KiB"},
	{name: "deep", in: graphMLOf("", strings.Repeat("<a>", 100)), want: "g:3: XML elements are nested more than 100 deep"},
}

func TestGraphML(t *testing.T) { runGraphCases(t, graphMLCases) }

func TestGraphMLSizes(t *testing.T) {
	oneLine := graphMLOf("", strings.Repeat("<desc/>", text.MaxLineBytes/6)+plainEdge)
	for want, r := range map[string]io.Reader{
		"a|b|1|0": strings.NewReader(oneLine),
		"g:1: an XML tag or text is longer than 16 MiB": io.MultiReader(strings.NewReader("<graphml>"), filetest.Endless('x')),
	} {
		if got := outcome(t, r, text.Options{}); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
