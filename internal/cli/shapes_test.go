package cli

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
)

// drawnEdge has a weight that float64 adds without rounding.
type drawnEdge struct {
	u, v   int
	weight float64
}

// drawnGraph is a connected graph without loops or parallel edges, for writing in some shape.
type drawnGraph struct {
	names []string
	edges []drawnEdge
}

// drawGraph names the vertices by words, or by numbers from first on. The seed also decides
// whether the weights have fractions, and whether the edges are sorted.
func drawGraph(seed uint64, vertices int, words bool) drawnGraph {
	random, g := rand.New(rand.NewPCG(seed, uint64(vertices))), drawnGraph{}
	for v := range vertices {
		name := strconv.Itoa(v + int(seed%2))
		if words {
			name = string(rune('A'+random.IntN(26))) + "ton" + strconv.FormatInt(int64(v), 26)
		}
		g.names = append(g.names, name)
	}
	joined := map[[2]int]bool{}
	for len(g.edges) < 2*vertices {
		v := len(g.edges) + 1
		if v >= vertices {
			v = 1 + random.IntN(vertices-1)
		}
		if u := random.IntN(v); !joined[[2]int{u, v}] {
			joined[[2]int{u, v}] = true
			g.edges = append(g.edges, drawnEdge{u, v, float64(20+random.IntN(900)) + float64(seed%3)/4})
		}
	}
	random.Shuffle(len(g.edges), func(i, j int) { g.edges[i], g.edges[j] = g.edges[j], g.edges[i] })
	if seed/2%2 == 0 {
		slices.SortFunc(g.edges, func(a, b drawnEdge) int { return cmp.Or(a.u-b.u, a.v-b.v) })
	}
	return g
}

// forestWeight is Kruskal's algorithm, with a label for each component.
func (g drawnGraph) forestWeight() (total float64) {
	labels := make([]int, len(g.names))
	for v := range labels {
		labels[v] = v
	}
	for _, e := range slices.SortedFunc(slices.Values(g.edges), func(a, b drawnEdge) int { return cmp.Compare(a.weight, b.weight) }) {
		if kept, lost := labels[e.u], labels[e.v]; kept != lost {
			total += e.weight
			for v := range labels {
				if labels[v] == lost {
					labels[v] = kept
				}
			}
		}
	}
	return total
}

// write fills in a header and a row for each edge. The row has U, V and W, the numbers of the
// row I and J from 0 and from 1, and its time in seconds S, in milliseconds M or as a date D.
func (g drawnGraph) write(header, row string) string {
	var out strings.Builder
	out.WriteString(strings.NewReplacer("{N}", strconv.Itoa(len(g.names)), "{E}", strconv.Itoa(len(g.edges))).Replace(header))
	for i, e := range g.edges {
		at := time.Unix(1650000000+int64(i), 0).UTC()
		values := []string{
			"{U}", g.names[e.u], "{V}", g.names[e.v], "{W}", fmt.Sprint(e.weight), "{I}", strconv.Itoa(i), "{J}", strconv.Itoa(i + 1),
			"{S}", fmt.Sprint(at.Unix()), "{M}", fmt.Sprint(at.UnixMilli()), "{D}", at.Format(time.DateTime),
		}
		line := row
		for pair := range slices.Chunk(values, 2) {
			line = strings.ReplaceAll(line, pair[0], pair[1])
		}
		out.WriteString(line + "\n")
	}
	return out.String()
}

const (
	forestOf = "forest {}"
	streamOf = "run --ops {} --quiet --expire 7d"
)

// shapes are ways to write a graph. only, unless empty, says that its names must be "words" or "numbers".
var shapes = []struct {
	name, command, header, row, only string
	remedy
}{
	{"list", forestOf, "", "{U} {V} {W}", "", remedy{}},
	{"list with slopes", forestOf, "", "{U} {V} {W} {I}", "", remedy{}},
	{"unweighted list", forestOf, "", "{U}\t{V}", "", remedy{}},
	{"counted list", forestOf, "{N} {E}\n", "{U} {V} {W}", "", remedy{}},
	{"bare table", forestOf, "", "{U},{V},{W}", "", remedy{}},
	{"table with a time", forestOf, "id,from,to,cost,year\n", "{J},{U},{V},{W},{I}", "", remedy{}},
	{"bars", forestOf, "", "{U}|{V}|{W}", "", remedy{}},
	{"bars and spaces", forestOf, "", "Old {U}|Old {V}|{W}", "words", remedy{}},
	{"psql", forestOf, " src | dst | length\n-----+-----+-------\n", " {U} | {V} | {W}", "", remedy{}},
	{"write.table", forestOf, "\"from\" \"to\" \"weight\"\n", `"{J}" "{U}" "{V}" {W}`, "", remedy{}},
	{"write.table without quotes", forestOf, "from\tto\tweight\n", "{J}\t{U}\t{V}\t{W}", "", remedy{}},
	{"index with spaces", forestOf, " u v cost\n", "{I} {U} {V} {W}", "", remedy{}},
	{"header behind #", forestOf, "# cost,src,dst\n", "{W},{U},{V}", "", remedy{}},
	{"id behind #", forestOf, "# id from to distance\n", "{J}0 {U} {V} {W}", "", remedy{}},
	{"commas under %", forestOf, "% a network\n", "{U},{V},{W}", "", remedy{}},

	{"index", forestOf, "", "{I},{U},{V},{W}", "", remedy{cause: "number the rows|ends seem"}},
	{"ids", forestOf, "", "{J} {U} {V} {W}", "", remedy{cause: "number the rows|ends seem"}},
	{"ids without weights", forestOf, "", "{J};{U};{V}", "", remedy{cause: "number the rows|ends seem"}},
	{"default header", forestOf, "0,1,2\n", "{U},{V},{W}", "", remedy{cause: "pandas"}},
	{"default header and index", forestOf, ",0,1,2\n", "{I},{U},{V},{W}", "", remedy{cause: "pandas"}},
	{"unusual header", forestOf, "Von Ort;Nach Ort;km\n", "{U};{V};{W}", "", remedy{cause: "ends of an edge"}},
	{"counts", forestOf, "{N} {E}\n", "{U} {V}", "numbers", remedy{cause: "counts the vertices"}},
	{"three counts", forestOf, "{N} {E} 5\n", "{U} {V} {W}", "numbers", remedy{cause: "counts the vertices"}},
	{"arrows", forestOf, "", "{U} -> {V} {W}", "", remedy{cause: `holds "->"`}},
	{"interactions", forestOf, "", "{U}\tbinds\t{V}", "", remedy{cause: `holds "binds"`}},
	{"weight first", forestOf, "", "{W} {U} {V}", "words", remedy{cause: "ends seem|measurements"}},
	{"more columns", forestOf, "", "{U}\t{V}\t{W}\t0\t9/10", "", remedy{cause: "5 fields"}},
	{"floats for ids", forestOf, "u,v,w\n", "{U},{V}.0,{W}", "numbers", remedy{cause: "same number"}},
	{"tuples", forestOf, "", "[{U}, {V}, {W}]", "words", remedy{cause: "brackets", edit: replacing(`[][]`, "")}},
	{"gradient", forestOf, "from,to,length,Slope (%)\n", "{U},{V},{W},steep", "", remedy{cause: `"Slope \(%\)"`}},
	{"events as a graph", forestOf, "", "{U} {V} {W} {S}", "", remedy{cause: "Unix times"}},
	{"dates as a graph", forestOf, "", "{U},{V},{D}", "", remedy{cause: "dates"}},

	{"named stream", streamOf, "when;Target;timestamp;Source;cost\n", "x;{V};{S};{U};{W}", "", remedy{}},
	{"dated stream", streamOf, "", "{U}\t{V}\t{W}\t{D}", "", remedy{}},
	{"stream in milliseconds", streamOf, "", "{U} {V} {W} {M}", "", remedy{}},
	{"time first", streamOf, "", "{M},{U},{V},{W}", "", remedy{cause: "column 1"}},
	{"time third", streamOf, "", "{U} {V} {S} {W}", "", remedy{cause: "column 3"}},
	{"small time third", streamOf, "", "{U} {V} {J} {W}", "numbers", remedy{cause: "column 3"}},
}

// The largest size is well beyond the sample by which a reading is judged.
func TestShapesOfFiles(t *testing.T) {
	for i, s := range shapes {
		t.Run(s.name, func(t *testing.T) {
			for j, vertices := range []int{7, 12, 45, 1500} {
				for _, names := range []string{"words", "numbers"} {
					if s.only != "" && s.only != names || testing.Short() && j%2 == 1 {
						continue
					}
					g := drawGraph(uint64(i+j), vertices, names == "words")
					c := trial{name: "edges", content: g.write(s.header, s.row), args: strings.Fields(s.command), weight: g.forestWeight()}
					if !strings.Contains(s.row, "{W}") {
						c.weight = float64(vertices - 1)
					}
					t.Run(fmt.Sprint(vertices, names), func(t *testing.T) { c.check(t, s.remedy) })
				}
			}
		})
	}
}

// These faults first show far below the rows that are sampled.
func TestLateFaults(t *testing.T) {
	g := drawGraph(1, 1500, false)
	g.names[1499] = "300000"
	table, last := g.write("from,to,cost\n", "{U},{V},{W}"), g.forestWeight()
	for name, c := range map[string]struct {
		content string
		remedy
	}{
		"missing":  {table + "1,NULL,1\nNULL,2,1\n", remedy{cause: `"NULL"`}},
		"exponent": {table + "1,3e+05,9999\n", remedy{cause: "same number"}},
		"closed":   {g.write("source,target,cost,reverse_cost\n", "{U},{V},{W},-1") + "1,2,-1,9999\n", remedy{cause: "reverse_cost", edit: withOpenDirection}},
		"times":    {g.write("from,to,day,cost\n", "{U},{V},1,{W}") + g.write("", "{U},{V},2,{W}"), remedy{cause: `"day"`}},
	} {
		t.Run(name, func(t *testing.T) {
			file := trial{name: "edges", content: c.content, args: strings.Fields(forestOf), weight: last}
			if file.run(t).err == "" {
				t.Fatal("there is no message")
			}
			file.check(t, c.remedy)
		})
	}
}

// Points on a line have a forest as long as the line.
func TestShapesOfPoints(t *testing.T) {
	for _, count := range []int{6, 40, 400} {
		for _, row := range []string{"%[2]v,%[3]v", "%[2]v\t%[3]v\t7.5", "%[1]d %[2]v %[3]v", "p%[1]d;%[2]v;%[3]v"} {
			var content string
			for i, at := range rand.New(rand.NewPCG(1, 2)).Perm(count) {
				content += fmt.Sprintf(row+"\n", i, 0.25+3*float64(at), 1000.5+4*float64(at))
			}
			c := trial{name: "points", content: content, args: strings.Fields(forestOf), weight: 5 * float64(count-1)}
			t.Run(fmt.Sprint(count, row), func(t *testing.T) { c.check(t, remedy{cause: "points"}) })
		}
	}
}

// Objects in a row drift apart, and the last frame's forest is as long as the row.
func TestShapesOfTrajectories(t *testing.T) {
	for _, objects := range []int{3, 30} {
		for _, byObject := range []bool{false, true} {
			const frames = 5
			var content string
			for i := range objects * frames {
				frame, object := i/objects, i%objects
				row := "%[1]d %[2]d %[3]v %[4]v\n"
				if byObject {
					frame, object, row = i%frames, i/frames, "%[2]d,%[1]d,%[3]v,%[4]v\n"
				}
				content += fmt.Sprintf(row, frame, object+1, float64(object)*(20+float64(frame)/64), 0.5)
			}
			c := trial{name: "tracks", content: content, args: strings.Fields(forestOf), weight: float64(objects-1) * (20 + float64(frames-1)/64)}
			t.Run(fmt.Sprint(objects, byObject), func(t *testing.T) { c.check(t, remedy{cause: "trajectories"}) })
		}
	}
}

// Each vertex of a ring lists its two neighbours, and perhaps the vertex opposite.
func TestAdjacencyListsOfOneWidth(t *testing.T) {
	for _, n := range []int{8, 600} {
		for _, row := range []string{"%[1]d %[2]d %[3]d\n", "%d %d %d %d\n", "v%d v%d v%d v%d\n"} {
			var content string
			for v := range n {
				content += fmt.Sprintf(row, v, (v+1)%n, (v+n-1)%n, (v+n/2)%n)
			}
			c := trial{name: "lists", content: content, args: strings.Fields(forestOf), weight: float64(n - 1)}
			t.Run(fmt.Sprint(n, row), func(t *testing.T) { c.check(t, remedy{cause: "adjacency lists", edit: spreadLists}) })
		}
	}
}

func TestSeriesWithoutAHeader(t *testing.T) {
	g := drawGraph(2, 9, true)
	content := g.write("", "{U},{V},1,{J}") + g.write("", "{U},{V},2,{W}")
	trial{name: "costs", content: content, args: strings.Fields(forestOf), weight: g.forestWeight()}.check(t, remedy{cause: "kmst series"})
}

func TestCleanFilesDrawNoDoubt(t *testing.T) {
	clean := func(t *testing.T, stdin string, args ...string) {
		t.Helper()
		output(t, stdin, append([]string{"inspect", "--strict"}, args...)...)
	}
	for _, shape := range []string{"random", "grid", "chain", "dense", "hub"} {
		for seed, vertices := range []int{4, 5, 6, 9, 16, 30, 100} {
			for _, edges := range [][]string{nil, {"--edges", strconv.Itoa(vertices - 1)}} {
				args := slices.Concat([]string{"gen", shape, "--vertices", strconv.Itoa(vertices), "--seed", strconv.Itoa(seed)}, edges)
				if made := invoke(t, "", args...); made.err == "" || edges == nil {
					t.Run(strings.Join(args, " "), func(t *testing.T) { clean(t, made.out, "-") })
				}
			}
		}
	}
	clean(t, output(t, "", "gen", "radios"), "-")
	clean(t, "", islands)
	clean(t, "", "--ops", "../../examples/contacts.txt")
	cases, err := filepath.Glob("../../testdata/cases/*.graph")
	must(t, err)
	for _, path := range cases {
		clean(t, "", path)
	}
	for _, name := range []string{"data50corr0.0seed24077.txt", "data50corr-0.8seed22287.txt", "tinyEWG.txt", "mediumEWG.txt", "out.soc-sign-bitcoinotc"} {
		t.Run(name, func(t *testing.T) { clean(t, "", publicFile(t, name)) })
	}
}
