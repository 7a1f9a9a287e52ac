package cli

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/lab/pythontest"
)

// parted has two components, one of which is a vertex with only a loop.
const parted = "d c 4\nb a 1 1\nz z 0\nb c 2\n"

func TestGroups(t *testing.T) {
	for _, c := range []struct{ graph, flags, want, warning string }{
		{parted, "--threshold 2 --json", `{"type":"group","group":1,"vertices":["d"]}
{"type":"group","group":2,"vertices":["c","b","a"]}
{"type":"group","group":3,"vertices":["z"]}
`, ""},
		{parted, "--threshold inf", "2 groups at t = 0\n  group 1, 4 vertices: d c b a\n  group 2, 1 vertex: z\n", ""},
		{parted, "--count 3 --at 5 --output -", "vertex,group\nd,1\nc,1\nb,1\na,2\nz,3\n", ""},
		{parted, "--threshold 4 --maximum --output -", "vertex,group\nd,1\nc,1\nb,2\na,3\nz,4\n", ""},
		{parted, "--count 1 --engine kruskal --output -", "vertex,group\nd,1\nc,1\nb,1\na,1\nz,2\n", "2 components"},
		{"a b 1\n", "--count 1 --output - --server 127.0.0.1:1", "vertex,group\na,1\nb,1\n", "--server is not used without --graph"},
		{"a b 1\n", "--count 3 --output -", "vertex,group\na,1\nb,2\n", "only 2 vertices"},
		{"a b 1\nb c 1\n", "--count 2 --output -", "vertex,group\na,1\nb,1\nc,2\n", ""},
		{"3\n1\n0 2 0.5\n", "--threshold 1 --output -", "vertex,group\n0,1\n2,1\n1,2\n", ""},
		{`=x "é,f" 1`, "--count 1 --output -", "\ufeffvertex,group\n'=x,1\n\"é,f\",1\n", ""},
		{"a b 1\nb c 0.30000000000000004\n", "--linkage", "1 2 0.30000000000000004 2\n0 3 1 3\n", ""},
		{"a b 1\nb c -2\n", "--linkage --output -", "left,right,height,size\n1,2,0,2\n0,3,3,3\n", "the weight plus 2"},
		{"a b 1\nb c 3\n", "--linkage --maximum", "1 2 0 2\n0 3 2 3\n", "3 minus the weight"},
		{"b a 1\n", "--linkage --labels -", "vertex,leaf\nb,0\na,1\n", ""},
		{parted, "--linkage --json", `{"type":"linkage","t":0,"components":2,"labels":["d","c","b","a","z"],` +
			`"matrix":[[2,3,1,2],[1,5,2,3],[0,6,4,4],[4,7,8,5]],"weights":[1,2,4]}` + "\n", "2 components are merged at the height 8"},
	} {
		r := invoke(t, c.graph, strings.Fields("groups - "+c.flags)...)
		if r.expect(t, console.ExitDone, c.want, c.warning); c.warning == "" && r.err != "" {
			t.Errorf("%s: got the warning %s", c.flags, r.err)
		}
	}
}

func TestGroupsAreSavedAndPrinted(t *testing.T) {
	path := filepath.Join(t.TempDir(), "groups.csv")
	if output(t, "", "groups", islands, "--count", "2", "--output", path) != output(t, "", "groups", islands, "--count", "2") {
		t.Error("saving changes what is printed")
	}
	checkFile(t, path, output(t, "", "groups", islands, "--count", "2", "--output", "-"))
}

func TestGroupsRefusals(t *testing.T) {
	graph := tempFile(t, parted)
	t.Chdir(filepath.Dir(graph))
	for flags, message := range map[string]string{
		"":                                  "exactly one of",
		"--count 2 --threshold 1":           "exactly one of",
		"--count 0":                         "at least 1",
		"--threshold nan":                   "not a finite number",
		"--count 2 --labels f":              "needs --linkage",
		"--count 2 --output input":          "the GRAPH itself",
		"--linkage --output f --labels ./f": "are both",
		"--linkage --output - --labels -":   "are both",
	} {
		invoke(t, "", strings.Fields("groups input "+flags)...).expect(t, console.ExitUsage, "", message)
	}
	invoke(t, "a a 1\n", "groups", "-", "--linkage").expect(t, console.ExitFailure, "", "at least two vertices")
	invoke(t, `"a\rb" c`, "groups", "-", "--count", "1", "--output", "-").expect(t, console.ExitFailure, "", "CSV cannot hold")
	checkFile(t, graph, parted)
}

func TestGroupsPreferAFlagToAVariable(t *testing.T) {
	e := environment{"KMST_COUNT": "3", "KMST_LINKAGE": "false"}
	e.invoke(t, parted, "groups", "-").expect(t, console.ExitDone, output(t, parted, "groups", "-", "--count", "3"))
	e.invoke(t, parted, "groups", "-", "--threshold", "1").expect(t, console.ExitDone, output(t, parted, "groups", "-", "--threshold", "1"))
}

// scipyCheck compares each case with SciPy's own clustering of the same distances.
const scipyCheck = `
import io, json, sys
import numpy as np
from scipy.cluster import hierarchy as sch
from scipy.spatial.distance import squareform

def pieces(labels, numbers):
    return {frozenset(v for v, k in zip(labels, numbers) if k == number) for number in numbers}

def listed(records):
    return {frozenset(json.loads(line)["vertices"]) for line in records.splitlines()}

checked = 0
for c in json.load(sys.stdin):
    why, record = "seed %d" % c["Seed"], json.loads(c["Record"])
    labels, Z = record["labels"], np.loadtxt(io.StringIO(c["Matrix"]), ndmin=2)
    assert Z.tolist() == record["matrix"] and sch.is_valid_linkage(Z, throw=True) and sch.is_monotonic(Z), why
    assert sorted(sch.dendrogram(Z, labels=labels, no_plot=True)["ivl"]) == sorted(labels), why

    # Similarities and negative weights become distances, and a pair without an edge is far apart.
    weights = [w for u, v, w in c["Edges"] if u != v]
    base = max(weights) if c["Maximum"] else min(0, min(weights))
    height = lambda w: base - w if c["Maximum"] else w - base
    far = 1e9
    D = np.full((len(labels), len(labels)), far)
    for u, v, w in c["Edges"]:
        i, j = labels.index("v%d" % u), labels.index("v%d" % v)
        D[i, j] = D[j, i] = min(D[i, j], height(w))
    np.fill_diagonal(D, 0)
    own = sch.linkage(squareform(D), "single")
    real = len(labels) - record["components"]
    assert (own[:, 2] < far).sum() == real and (Z[real:, 2] > Z[real - 1, 2]).all(), why

    # Tied merges may come in another order, but every pair must meet at the same height.
    ours = sch.cophenet(Z)
    assert np.array_equal(np.where(ours > Z[real - 1, 2], far, ours), sch.cophenet(own)), why
    assert listed(c["Within"]) == pieces(labels, sch.fcluster(own, height(c["Threshold"]), "distance")), why
    if not c["Tied"]:
        assert np.array_equal(Z[:real], own[:real]), why
        count = max(c["Count"], record["components"])
        assert listed(c["Split"]) == pieces(labels, sch.cut_tree(own, count).ravel().tolist()), why
    checked += 1
print(checked)
`

// scipyCase is a random graph, and what kmst groups says of it.
type scipyCase struct {
	Seed                          uint64
	Edges                         [][3]float64 // two ends, and the weight at t = 2
	Tied, Maximum                 bool
	Threshold                     float64
	Count                         int
	Matrix, Record, Within, Split string
}

func newScipyCase(t *testing.T, seed uint64) scipyCase {
	random := rand.New(rand.NewPCG(seed, 0))
	c := scipyCase{Seed: seed, Tied: seed&1 != 0, Maximum: seed&2 != 0, Count: 1 + random.IntN(2)}
	vertices := 4 + random.IntN(30)
	var graph strings.Builder
	// Whole numbers keep the arithmetic of both programs exact. The first two edges make sure of three vertices.
	for i, weight := range random.Perm(2 + random.IntN(3*vertices)) {
		u, v, slope := random.IntN(vertices), random.IntN(vertices), random.IntN(5)
		if i < 2 {
			u, v = i, i+1
		}
		if c.Tied {
			weight %= 4
		}
		if seed&4 != 0 {
			weight -= 2
		}
		fmt.Fprintf(&graph, "v%d v%d %d %d\n", u, v, weight-2*slope, slope)
		c.Edges = append(c.Edges, [3]float64{float64(u), float64(v), float64(weight)})
	}
	c.Threshold = c.Edges[0][2]
	ask := func(flags string) string {
		r := invoke(t, graph.String(), strings.Fields(fmt.Sprintf("groups - --at 2 --maximum=%t %s", c.Maximum, flags))...)
		if r.status != console.ExitDone {
			t.Fatalf("seed %d: %s: %s", seed, flags, r.err)
		}
		return r.out
	}
	c.Matrix, c.Record = ask("--linkage"), ask("--linkage --json")
	c.Within, c.Split = ask(fmt.Sprint("--json --threshold ", c.Threshold)), ask(fmt.Sprint("--json --count ", c.Count))
	return c
}

func TestGroupsMatchSciPy(t *testing.T) {
	pythontest.Find(t)
	var cases []scipyCase
	for seed := range uint64(64) {
		cases = append(cases, newScipyCase(t, seed))
	}
	input, err := json.Marshal(cases)
	must(t, err)
	if got := pythontest.Run(t, scipyCheck, input); got != fmt.Sprintln(len(cases)) {
		t.Errorf("SciPy checked %q of %d cases", got, len(cases))
	}
}

// scipyPointsCheck compares the linkage of a table with SciPy's own for the same points.
const scipyPointsCheck = `
import io, json, sys
import numpy as np
from scipy.cluster import hierarchy as sch

table, matrix = json.load(sys.stdin)
own = sch.linkage(np.loadtxt(io.StringIO(table), delimiter=",", skiprows=1), "single")
Z = np.loadtxt(io.StringIO(matrix))
assert np.array_equal(Z[:, [0, 1, 3]], own[:, [0, 1, 3]])
np.testing.assert_allclose(Z[:, 2], own[:, 2], rtol=1e-14)  # The two programs round a distance differently.
print(len(Z))
`

func TestLinkageOfPointsMatchesSciPy(t *testing.T) {
	pythontest.Find(t)
	const points = 400
	random := rand.New(rand.NewPCG(1, 0))
	var table strings.Builder
	table.WriteString("x,y,z\n")
	for range points {
		fmt.Fprintf(&table, "%v,%v,%v\n", random.NormFloat64(), random.NormFloat64(), random.Float64())
	}
	input, err := json.Marshal([]string{table.String(), output(t, table.String(), "groups", "-", "--linkage")})
	must(t, err)
	if got := pythontest.Run(t, scipyPointsCheck, input); got != fmt.Sprintln(points-1) {
		t.Errorf("SciPy compared %q rows, want %d", got, points-1)
	}
}
