package cli

import (
	"math"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

const savedFiles = "../../testdata/files"

var zerosAreNoEdges = remedy{cause: "zero", choose: []string{"--zeros", "none"}}

// remedies has an entry for each of the saved files that draws a message.
var remedies = map[string]remedy{
	"adjacency-list-colon.txt":         {cause: "adjacency lists", edit: spreadLists},
	"arrow-edges.txt":                  {cause: `holds "-"`},
	"counts-unweighted.txt":            {cause: "counts the vertices"},
	"cytoscape-numeric-ids.sif":        {cause: `holds "pp"`},
	"cytoscape.sif":                    {cause: `holds "pp"`},
	"dash-pair-edges.txt":              {cause: "both ends", edit: replacing("-", " ")},
	"edge-id-first.txt":                {cause: "number the rows"},
	"gdf.gdf":                          {cause: "GDF", elsewhere: true},
	"gis-terrain-slope.csv":            {cause: `"slope"`},
	"git-lfs-pointer.txt":              {cause: "Git LFS", elsewhere: true},
	"hourly-costs.csv":                 {cause: `"hour".*kmst series`},
	"ig-adjacency.txt":                 zerosAreNoEdges,
	"ig-leda.gw":                       {cause: "LEDA", elsewhere: true},
	"ig.lgl":                           {cause: "LGL", edit: spreadLGL},
	"mash-dist.tsv":                    {cause: "5 fields"},
	"names-with-spaces-unweighted.txt": {cause: "double quotes", edit: replacing(`\(.*?\)`, `"$0"`)},
	"no-banner.mtx":                    {cause: "sparse matrix"},
	"numpy-edges.npy":                  {cause: "NumPy", elsewhere: true},
	"nx-adjlist.adjlist":               {cause: "adjacency lists", edit: spreadLists},
	"nx-graph6.g6":                     {cause: "graph6", elsewhere: true},
	"nx-multiline.adjlist":             {cause: "multiline adjacency lists", elsewhere: true},
	"nx-pandas-adjacency-ints.csv":     zerosAreNoEdges,
	"nx-pandas-adjacency.csv":          zerosAreNoEdges,
	"orlib-pmed.txt":                   {cause: "counts the vertices"},
	"orlib-steiner.txt":                {cause: "FILE:12: .*terminals", edit: replacing(`^ 3\n.*\n`, "")},
	"pandas-default-columns-index.csv": {cause: "header that pandas"},
	"pandas-default-columns-ints.csv":  {cause: "header that pandas"},
	"pandas-default-columns.csv":       {cause: "header that pandas"},
	"pandas-float-ids.csv":             {cause: `"2.0" and "2"`},
	"pandas-index-no-header.csv":       {cause: "number the rows"},
	"pandas-stack-reset.csv":           {cause: "unlike the rows below"},
	"pandas-stack.csv":                 {cause: "header that pandas"},
	"pgrouting-negative-cost.csv":      {cause: "reverse_cost", edit: withOpenDirection},
	"points-id-x-y.txt":                {cause: "points"},
	"points-name-lat-lon.csv":          {cause: "points on the globe", remark: true},
	"points-xy-no-header.csv":          {cause: "points"},
	"points-xyz-no-header.txt":         {cause: "points"},
	"python-tuples-unweighted.txt":     {cause: "brackets", edit: withoutBrackets},
	"python-tuples.txt":                {cause: "brackets", edit: withoutBrackets},
	"r-1e05-ids.csv":                   {cause: `"1e\+05" and "100000"`},
	"r-na-endpoint.csv":                {cause: `"NA"`},
	"scipy-print-sparse.txt":           {cause: "brackets", edit: withoutBrackets},
	"scipy.npz":                        {cause: "NumPy|SciPy", elsewhere: true},
	"stream-time-u-v-w.csv":            {cause: "order of columns"},
	"stream-u-v-time-w.txt":            {cause: "order of columns"},
	"stream-u-v-w-smalltime.txt":       {cause: "--ops-format"},
	"string-13-columns.tsv":            {cause: `"combined_score"`, choose: []string{"--weight", "combined_score"}},
	"string-hash-header.tsv":           {cause: `"combined_score"`, choose: []string{"--weight", "combined_score"}},
	"tgf.tgf":                          {cause: "TGF"},
	"trajectory-frame-id-x-y.txt":      {cause: "trajectories"},
	"upper-triangular-4x4.csv":         {cause: "matrix"},
	"ucinet.dl":                        {cause: "UCINET", elsewhere: true},
	"weight-as-xml-attribute.graphml":  {cause: `numbers in "weight"`},
	"yed-edge-labels.graphml":          {cause: `numbers in "label"`},
}

// Each row of expected.tsv gives its true forest, or says why not and what to do.
func TestFilesAsProgramsSaveThem(t *testing.T) {
	for _, line := range lines(readFile(t, filepath.Join(savedFiles, "expected.tsv")))[1:] {
		row := strings.Split(line, "\t")
		name, command, must, vertices, edges := row[0], row[1], row[2], row[4], row[5]
		t.Run(name, func(t *testing.T) {
			c := trial{name: name, content: readFile(t, filepath.Join(savedFiles, name)), args: strings.Fields(command), weight: math.NaN()}
			if weight, err := strconv.ParseFloat(row[3], 64); err == nil {
				c.weight = weight
			}
			if must == "say" {
				c.check(t, remedies[name])
				return
			}
			r := c.run(t, "--strict")
			c.checkWeight(t, r)
			// A stream starts from an empty graph.
			start := decode[record](t, lines(r.out)[0])
			if c.args[0] == "forest" && (strconv.Itoa(start.Vertices) != vertices || strconv.Itoa(start.Edges.count) != edges) {
				t.Errorf("there are %d vertices and %d edges, want %s and %s", start.Vertices, start.Edges.count, vertices, edges)
			}
		})
	}
}
