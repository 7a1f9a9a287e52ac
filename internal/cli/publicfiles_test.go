package cli

import (
	"cmp"
	"compress/gzip"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/cli/console"
)

func packed(t *testing.T, text string) string {
	t.Helper()
	var out strings.Builder
	w := gzip.NewWriter(&out)
	_, err := io.WriteString(w, text)
	must(t, cmp.Or(err, w.Close()))
	return out.String()
}

func lastLine(text string) string {
	all := lines(text)
	return all[len(all)-1]
}

// The weights are those of the data's README, to the twelve digits that text shows.
func TestPublicWeights(t *testing.T) {
	for args, weight := range map[string]string{
		"testG3.txt": "20.7732", "input_random_17_100.txt": "-194931",
		"Anaheim_net.tntp": "838785", "Anaheim_net.tntp --weight free_flow_time": "252.475805638",
		"ChicagoSketch_net.tntp": "1892.11237", "ChicagoSketch_net.tntp --weight free_flow_time": "1854.92",
		"ChicagoRegional_net.tntp": "6716.6", "ChicagoRegional_net.tntp --weight free_flow_time": "8313.935",
		"SiouxFalls_net.tntp": "72", "SiouxFalls_net.csv --weight a0": "72",
		"LFAT5.mtx": "-12581762.2443", "Ragusa16.mtx": "23", "karate.mtx": "33", "west0067.mtx": "-63.9103636",
		"lesmis.graph": "105", "rome99.gr": "1186386", "got-edges.csv": "587", "got-network.graphml": "587",
		"foodweb-baydry.konect": "72.0773488773",
	} {
		t.Run(args, func(t *testing.T) {
			words := strings.Fields(args)
			path, saved := publicFile(t, words[0]), filepath.Join(t.TempDir(), "forest.csv")
			forest := func(stdin, graph string, more ...string) string {
				return output(t, stdin, slices.Concat([]string{"forest", graph}, words[1:], more)...)
			}
			want := forest("", path)
			if forest(packed(t, readFile(t, path)), "-", "--output", saved) != want {
				t.Error("gzipped on standard input, it gives another result")
			}
			for _, got := range []string{want, forest("", saved)} {
				if end := lastLine(got); !strings.HasSuffix(end, " weight "+weight+"\n") {
					t.Errorf("got %q, want the weight %s", end, weight)
				}
			}
		})
	}
}

type plainEdge struct {
	u, v string
	w    float64
}

// plainKruskal shares nothing with the product. Its sum is exact for the integers that it is given.
func plainKruskal(edges []plainEdge) (weight float64) {
	parent := map[string]string{}
	var find func(string) string
	find = func(v string) string {
		if parent[v] == "" {
			return v
		}
		parent[v] = find(parent[v])
		return parent[v]
	}
	slices.SortFunc(edges, func(a, b plainEdge) int { return cmp.Compare(a.w, b.w) })
	for _, e := range edges {
		if u, v := find(e.u), find(e.v); u != v {
			parent[u], weight = v, weight+e.w
		}
	}
	return weight
}

// answers runs a public stream with a query after each row. It returns the rows, and the weight after each.
func answers(t *testing.T, name string, flags ...string) (rows [][]string, weights []float64) {
	t.Helper()
	path := publicFile(t, name)
	text := readFile(t, path)
	if r, err := gzip.NewReader(strings.NewReader(text)); err == nil {
		plain, err := io.ReadAll(r)
		must(t, err)
		text = string(plain)
	}
	for line := range strings.Lines(text) {
		if line[0] != '#' && line[0] != '%' {
			rows = append(rows, strings.Fields(line))
		}
	}
	r := invoke(t, "", append([]string{"run", "--ops", path, "--query", "--quiet", "--json"}, flags...)...)
	records := lines(r.out)
	if r.status != console.ExitDone || len(records) != len(rows)+2 || len(lines(r.err)) > 1 {
		t.Fatalf("status %d and %d records for %d rows: %s", r.status, len(records), len(rows), r.err)
	}
	for _, record := range records[1 : len(records)-1] {
		weights = append(weights, decode[struct{ Weight float64 }](t, record).Weight)
	}
	return rows, weights
}

// checkSome compares a sample of the weights with Kruskal's for the edges after that row.
func checkSome(t *testing.T, weights []float64, samples int, edgesAfter func(row int) []plainEdge) {
	t.Helper()
	for row := len(weights) - 1; row >= 0; row -= len(weights)/samples + 1 {
		if want := plainKruskal(edgesAfter(row)); weights[row] != want {
			t.Fatalf("after row %d the weight is %v, want %v", row+1, weights[row], want)
		}
	}
}

func TestPublicUpdates(t *testing.T) {
	t.Parallel()
	rows, weights := answers(t, "munmun_digg.undo.0.1.seq")
	checkSome(t, weights, 12, func(row int) (edges []plainEdge) {
		present := map[plainEdge]bool{}
		for _, r := range rows[:row+1] {
			present[plainEdge{min(r[1], r[2]), max(r[1], r[2]), 1}] = r[0] == "1"
		}
		for e, is := range present {
			if is {
				edges = append(edges, e)
			}
		}
		return edges
	})
}

func TestPublicWindows(t *testing.T) {
	t.Parallel()
	number := func(text string) float64 {
		x, err := strconv.ParseFloat(text, 64)
		must(t, err)
		return x
	}
	rating := func(r []string) (plainEdge, float64) { return plainEdge{r[0], r[1], number(r[2])}, number(r[3]) }
	contact := func(r []string) (plainEdge, float64) { return plainEdge{r[1], r[2], 1}, number(r[0]) }
	for _, c := range []struct {
		file, flags string
		length      float64
		parse       func([]string) (plainEdge, float64)
	}{
		{"out.soc-sign-bitcoinotc", "", 1e99, rating},
		{"out.soc-sign-bitcoinotc", "--expire 30d", 30 * 86400, rating},
		{"hospital_lyon_contacts.dat.gz", "--expire 10m", 600, contact},
	} {
		rows, weights := answers(t, c.file, strings.Fields(c.flags)...)
		checkSome(t, weights, 20, func(row int) (edges []plainEdge) {
			_, now := c.parse(rows[row])
			for _, r := range rows[:row+1] {
				if e, at := c.parse(r); at+c.length >= now {
					edges = append(edges, e)
				}
			}
			return edges
		})
	}
}
