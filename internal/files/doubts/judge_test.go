package doubts

import (
	"fmt"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/files/filetest"
	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

type vertexSet map[string]bool

func (s vertexSet) HasVertex(name string) bool { return s[name] }
func (s vertexSet) Vertices() int              { return len(s) }

// judged returns the doubts about rows that were read by position, split at commas if they have any.
func judged(content string) string {
	delimiter := byte(tables.Spaces)
	if strings.Contains(content, ",") {
		delimiter = ','
	}
	rows, _ := tables.TakeRows(text.OpenUTF8(strings.NewReader(content), "f").Lines.Preview(), delimiter, 1<<20)
	graph := vertexSet{}
	for _, r := range rows.Rows {
		graph[r.Cell(0)], graph[r.Cell(1)] = true, true
	}
	r := Reading{Sample: rows, Roles: Roles{0, 1, 2, 3}, Guessed: true, Text: content, Graph: graph, Edges: len(rows.Rows)}
	r.Rows = r.Rows[:min(SampleRows, len(r.Rows))]
	var said []string
	for _, d := range Judge(r) {
		said = append(said, fmt.Sprint(d.Line, ": ", d.Message))
	}
	return strings.Join(said, " / ")
}

func TestRules(t *testing.T) {
	filetest.CheckCases(t, [][2]string{
		{"a b 1\nb nan 2\n", `2: "nan" usually means a missing value…`},
		{"1 007 1\n7 2 2\n", `1: "007" and "7" are the same number…`},
		{"1.0 2.0 1\n2.0 3.0 2\n", ""},
		{"1.23457E+11 5 1\n", `1: "1.23457E+11" looks like a long id…`},
		{"a b 3\nb c -9999\n", `2: the weight "-9999" often means…`},
		{"a b -3\nb c -9999\n", ""},
		{"a b:1\nb c:2\nc a:4\n", `1: names such as "b:1" end in a separator and a number…`},
		{"(0,0),(0,1)\n", `1: names such as "(0" and "0)" have unmatched brackets…`},
		{"0.5 1 2\n1.5 2 3\n2.5 3 1\n", `1: vertex names such as "0.5" look like measurements; give --source 2 --target 3 --weight 1`},
		{"10 93\n55 71\n38 4\n62 27\n80 49\n", `1: the 5 edges have 10 vertices, so hardly any two of them meet; if the rows are points, put the header "x y"…`},
		{"1 565 575\n2 25 185\n3 345 750\n4 945 685\n5 845 655\n", `1: column 1 seems only to number the rows, but is taken for one end of each edge; if the rows are points, put the header "id x y"…`},
		{"1 a\n2 b\n3 c\n4 d\n", "1: the first rows look like a list of vertices…"},
		{"x,a,b,1,2\ny,b,c,3,4\nz,c,a,5,7\n", "1: the ends seem to be columns 2 and 3; give --source 2 --target 3, and choose among the columns 4, 5 with --weight"},
		{"7,2021-03-20 00:22,32.3,31.4\n7,2021-03-20 01:25,32.4,31.5\n", "1: the rows look like trajectories of points, each a time, an object and its position; read them with kmst track --time 2 --id 1 --position 3,4"},
		{"0,1,2\n1,2,3\n2,3,4\n3,4,1\n4,5,2\n", ""},
		{"0,1\n5,7\n7,9\n9,12\n5,12\n", `1: "0,1" looks like the header that pandas gives to unnamed columns…`},
		{"0,1\n1,7\n7,9\n9,2\n2,1\n", ""},
		{"1 2 6\n2 1 3\n3 2 4\n4 3 5\n5 4 6\n6 5 1\n", "1: these look like adjacency lists…"},
		{"1 2 6\n2 3 5\n3 4 1\n4 5 2\n5 6 3\n6 1 4\n", ""},
		{"Von,Nach,2024,2025\nx,y,1,2\n", `1: "Von,Nach,2024,2025" is unlike the rows below it, but is taken for an edge; if it names the columns, give --source Von --target Nach and choose a year…`},
	}, judged)
}

// The sample holds only some rows of a table of all pairs, which then is not square.
func TestAllPairsAreNoTrajectories(t *testing.T) {
	random, list := rand.New(rand.NewPCG(1, 1)), ""
	for i := range 25 * 25 {
		list += fmt.Sprintln(i/25, i%25, random.IntN(1000), random.IntN(1000))
	}
	if said := judged(list); said != "" {
		t.Error(said)
	}
}

func TestShellWord(t *testing.T) {
	filetest.CheckCases(t, [][2]string{{"km", "km"}, {"a b", "'a b'"}, {"it's $(x)", `'it'\''s $(x)'`}, {"a\n'b", `$'a\n\'b'`}}, shellWord)
}

// families say whether a graph of n vertices joins u to a later v.
var families = map[string]func(random *rand.Rand, n, u, v int) bool{
	"complete":  func(*rand.Rand, int, int, int) bool { return true },
	"random":    func(random *rand.Rand, n, u, v int) bool { return v == u+1 || random.IntN(n) < 3 },
	"path":      func(_ *rand.Rand, _, u, v int) bool { return v == u+1 },
	"cycle":     func(_ *rand.Rand, n, u, v int) bool { return v == u+1 || v-u == n-1 },
	"star":      func(_ *rand.Rand, _, u, _ int) bool { return u == 0 },
	"tree":      func(_ *rand.Rand, _, u, v int) bool { return u == (v-1)/2 },
	"grid":      func(_ *rand.Rand, _, u, v int) bool { return v == u+3 || v == u+1 && v%3 != 0 },
	"bipartite": func(_ *rand.Rand, n, u, v int) bool { return u < n/2 && v >= n/2 },
}

func cleanList(random *rand.Rand, family string, n int) string {
	first, backward, words := random.IntN(2), random.IntN(2) == 0, random.IntN(3) == 0
	delimiter, numbers := []string{" ", ","}[random.IntN(2)], random.IntN(3)
	most, scale := []int{10, 100, 10000}[random.IntN(3)], []float64{1, 8}[random.IntN(2)]
	var out strings.Builder
	for u := range n {
		for v := u + 1; v < n; v++ {
			if !families[family](random, n, u, v) {
				continue
			}
			cells := []string{strconv.Itoa(first + u), strconv.Itoa(first + v)}
			if backward {
				cells[0], cells[1] = cells[1], cells[0]
			}
			if words {
				cells[0], cells[1] = "n"+cells[0], "n"+cells[1]
			}
			for range numbers {
				cells = append(cells, fmt.Sprint(float64(1+random.IntN(most))/scale))
			}
			out.WriteString(strings.Join(cells, delimiter) + "\n")
		}
	}
	return out.String()
}

// A small file of small integers can take any shape by chance, so a few doubts are allowed.
func TestCleanListsAreRarelyDoubted(t *testing.T) {
	const trials, allowed = 300, 3
	for family := range families {
		var doubted []string
		for seed := range uint64(trials) {
			random := rand.New(rand.NewPCG(seed, 0))
			list := cleanList(random, family, 3+random.IntN(30))
			if said := judged(list); said != "" {
				doubted = append(doubted, fmt.Sprintf("seed %d: %.90q: %.90s", seed, list, said))
			}
		}
		if len(doubted) > allowed {
			t.Errorf("%d of %d lists of a %s graph are doubted:\n%s", len(doubted), trials, family, strings.Join(doubted[:allowed+1], "\n"))
		}
	}
}

func FuzzJudge(f *testing.F) {
	for _, in := range filetest.Samples(f, "testdata/files/*.txt", "testdata/files/*.tgf", "testdata/files/pandas-*.csv") {
		f.Add(in)
	}
	f.Fuzz(func(t *testing.T, in string) {
		if said := judged(in); strings.ContainsAny(said, "\n\x1b") {
			t.Errorf("%q draws a message with a control character: %q", in, said)
		}
	})
}

// The judgement costs the same for a file of any size, so this is all that it adds to a reading.
func BenchmarkJudge(b *testing.B) {
	list := cleanList(rand.New(rand.NewPCG(1, 0)), "random", SampleRows/4)
	b.Logf("%d rows like %.30q", strings.Count(list, "\n"), list)
	for b.Loop() {
		judged(list)
	}
}
