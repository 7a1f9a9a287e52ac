package attributed

import (
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/kinetic-mst/kmst/internal/files/filetest"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

type parser func(*text.File) (*Graph, error)

// contents is a graph as its users see it.
type contents struct {
	columns  []string
	rows     [][]string
	vertices []string
	warnings []string
}

func read(parse parser, r io.Reader, opts text.Options) (c contents, err error) {
	opts.Warn = func(message string) { c.warnings = append(c.warnings, "warning "+message) }
	f, _, err := text.OpenWhole(r, "g", opts)
	if err != nil {
		return c, err
	}
	g, err := parse(f)
	if err != nil {
		return c, err
	}
	var blank []string
	for _, column := range g.Columns() {
		c.columns, blank = append(c.columns, column.Name), append(blank, column.Default)
	}
	source, target := slices.Index(c.columns, "source"), slices.Index(c.columns, "target")
	if g.edgeCount > 0 && (source < 0 || target < 0) || g.numbered > 1000 {
		return c, nil
	}
	if err := g.ChooseNames(source, target); err != nil {
		return c, err
	}
	err = g.Walk(Visitor{
		Blank: blank,
		Vertex: func(name string, _ int) error {
			c.vertices = append(c.vertices, name)
			return nil
		},
		Edge: func(cells []string, _ int) error {
			cells[source], cells[target] = g.NameOf(cells[source]), g.NameOf(cells[target])
			c.rows = append(c.rows, slices.Clone(cells))
			return nil
		},
	})
	return c, err
}

// outcome is the error, or else the columns, the rows, the vertices as "+V" and the warnings, joined by " / ".
func outcome(parse parser, r io.Reader, opts text.Options) string {
	c, err := read(parse, r, opts)
	if err != nil {
		return err.Error()
	}
	parts := []string{strings.Join(c.columns, "|")}
	for _, row := range c.rows {
		parts = append(parts, strings.Join(row, "|"))
	}
	if c.vertices != nil {
		parts = append(parts, "+"+strings.Join(c.vertices, "+"))
	}
	return strings.Join(append(parts, c.warnings...), " / ")
}

func checkCases(t *testing.T, parse parser, cases [][2]string) {
	t.Helper()
	for _, feed := range filetest.Feeders {
		filetest.CheckCases(t, cases, func(in string) string { return outcome(parse, feed(in), text.Options{}) })
		if t.Failed() {
			return
		}
	}
}

// fuzz checks that a parser places its errors, and is not swayed by how its input is cut.
func fuzz(f *testing.F, parse parser, cases [][2]string) {
	for _, c := range cases {
		f.Add(c[0])
	}
	f.Fuzz(func(t *testing.T, in string) {
		if _, err := read(parse, strings.NewReader(in), text.Options{}); err != nil {
			filetest.CheckPlace(t, err, "g", in)
		}
		whole := outcome(parse, strings.NewReader(in), text.Options{})
		if got := outcome(parse, iotest.OneByteReader(strings.NewReader(in)), text.Options{}); got != whole {
			t.Errorf("byte by byte: %s\nwhole: %s", got, whole)
		}
	})
}

// The files in testdata were written by the libraries that they are named after.
func TestFilesOfOtherPrograms(t *testing.T) {
	listed, err := os.ReadFile("testdata/edges.tsv")
	if err != nil {
		t.Fatal(err)
	}
	want := map[[2]string][]string{}
	for line := range strings.Lines(string(listed)) {
		cells := strings.Split(strings.TrimSpace(line), "\t")
		want[[2]string{min(cells[0], cells[1]), max(cells[0], cells[1])}] = cells[2:]
	}
	for name, parse := range map[string]parser{
		"networkx.edgelist": ReadNetworkX, "networkx.gml": ReadGML, "networkx.gexf": ReadXML, "networkx.graphml": ReadXML, "networkx.net": ReadPajek,
		"networkx-links.json": ReadJSON, "networkx-cytoscape.json": ReadJSON, "pandas.json": ReadJSON, "pandas.jsonl": ReadJSON,
		"igraph.gml": ReadGML, "igraph.dot": ReadDOT, "igraph.graphml": ReadXML, "igraph.net": ReadPajek,
	} {
		t.Run(name, func(t *testing.T) {
			file, err := os.Open(filepath.Join("testdata", name))
			if err != nil {
				t.Fatal(err)
			}
			defer file.Close()
			c, err := read(parse, file, text.Options{VertexNames: ByBestLabel})
			if err != nil || len(c.rows) != len(want) || c.warnings != nil {
				t.Fatalf("%d rows, %v, %q", len(c.rows), err, c.warnings)
			}
			for _, row := range c.rows {
				cell := func(column string) string { return row[slices.Index(c.columns, column)] }
				u, v := cell("source"), cell("target")
				numbers := want[[2]string{min(u, v), max(u, v)}]
				// igraph's Pajek has no room for other attributes.
				if numbers == nil || !agree(cell("weight"), numbers[0]) || name != "igraph.net" && !agree(cell("later"), numbers[1]) {
					t.Errorf("%q has the row %q, want the numbers %q", c.columns, row, numbers)
				}
			}
		})
	}
}

// agree allows for igraph and pandas, which write only 15 digits.
func agree(written, exact string) bool {
	x, err := strconv.ParseFloat(written, 64)
	y, _ := strconv.ParseFloat(exact, 64)
	return err == nil && math.Abs(x-y) <= 1e-13*math.Abs(y)
}

func TestVertexNames(t *testing.T) {
	const in = `graph [ node [ id 1 label "a" zone "N" ] node [ id 2 label "b" zone "N" city "x" ] edge [ source 1 target 2 ] ]`
	for asked, want := range map[string]string{
		"":      "source|target / a|b / +a+b",
		"id":    "source|target / 1|2 / +1+2",
		"label": "source|target / a|b / +a+b",
		"zone":  `g:1: vertices "1" and "2" would both be named "N"; so --vertex-names cannot be "zone"`,
		"city":  `g:1: vertex "1" has no "city"; so --vertex-names cannot be "city"`,
	} {
		if got := outcome(ReadGML, strings.NewReader(in), text.Options{VertexNames: asked}); got != want {
			t.Errorf("%q gives %s, want %s", asked, got, want)
		}
	}
}

func TestTooManyAttributes(t *testing.T) {
	var in strings.Builder
	for i := range 2 * MaxAttributes {
		fmt.Fprintf(&in, "a b {'x%d': 1}\n", i)
	}
	if got := outcome(ReadNetworkX, strings.NewReader(in.String()), text.Options{}); !strings.HasSuffix(got, "the edges have more than 1000 attributes") {
		t.Errorf("got %.200s", got)
	}
}
