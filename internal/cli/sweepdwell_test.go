package cli

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"
)

// triangle has one swap, at t = 1, where a – c replaces b – c.
const triangle = "a b 1\nb c 2 1\na c 3\nb a 9\nc c 0\n"

func TestSweepDwell(t *testing.T) {
	const records = `{"type":"start","t":0,"vertices":3,"edges":5,"components":1,"weight":3}
{"type":"dwell","edge":["a","b"],"share":1}
{"type":"dwell","edge":["b","c"],"share":0.25}
{"type":"dwell","edge":["a","c"],"share":0.75}
{"type":"dwell","edge":["b","a","2"],"share":0}
{"type":"dwell","edge":["c","c"],"share":0}
{"type":"end","t":4,"swaps":1,"components":1,"weight":4,"always":1,"never":2}
`
	const table = "source,target,key,share,duration\na,b,,1,4\nb,c,,0.25,1\na,c,,0.75,3\nb,a,2,0,0\nc,c,,0,0\n"
	sweep := func(more ...string) string {
		return output(t, triangle, append([]string{"sweep", "-", "--to", "4", "--dwell"}, more...)...)
	}
	path, swaps := filepath.Join(t.TempDir(), "dwell.csv"), filepath.Join(t.TempDir(), "swaps.csv")
	if got := sweep("--json", "--quiet", "--output", path, "--swaps", swaps); got != records {
		t.Errorf("got\n%swant\n%s", got, records)
	}
	checkFile(t, path, table)
	if got := len(lines(readFile(t, swaps))); got != 3 {
		t.Errorf("the file of swaps has %d lines", got)
	}
	if got := sweep("--output", "-"); got != table {
		t.Errorf("got\n%swant\n%s", got, table)
	}
	got := sweep()
	for _, want := range []string{"a – c replaces b – c", "Always in the forest: 1 edge\n  a – b\n", "75.0%  a – c\n", "Never in the forest: 2 edges\n"} {
		if !strings.Contains(got, want) {
			t.Errorf("the text lacks %q:\n%s", want, got)
		}
	}
}

func TestEndlessDwellKnowsAlwaysAndNever(t *testing.T) {
	got := invoke(t, triangle, "sweep", "-", "--dwell").out
	if want := "Sometimes in the forest: 2 edges\n  >99.9%  b – c\n   <0.1%  a – c\nNever in the forest: 2 edges\n"; !strings.Contains(got, want) {
		t.Errorf("the text lacks %q:\n%s", want, got)
	}
}

func TestSweepDwellSaysWhatItCannotDo(t *testing.T) {
	for _, c := range []struct {
		args   []string
		status int
		says   string
	}{
		{[]string{"--dwell"}, 0, "up to its last swap, at t = 1;"},
		{[]string{"--output", "-"}, 2, "needs --dwell"},
		{[]string{"--dwell", "--output", filepath.Join(t.TempDir(), "d.dot")}, 2, "only as CSV"},
		{[]string{"--dwell", "--output", "-", "--swaps", "-"}, 2, "are both -"},
	} {
		if got := invoke(t, triangle, append([]string{"sweep", "-"}, c.args...)...); got.status != c.status || !strings.Contains(got.err, c.says) {
			t.Errorf("%q: got %+v, want status %d and %q", c.args, got, c.status, c.says)
		}
	}
}

// An edge is in the forest when no path of lighter edges joins its ends, which is tried at many times.
func TestSweepDwellMatchesSampling(t *testing.T) {
	const vertices, samples = 7, 4000
	type edge struct {
		u, v     int
		w, slope float64
	}
	var edges []edge
	var file strings.Builder
	random := rand.New(rand.NewPCG(5, 6))
	for u := range vertices {
		for v := range u {
			e := edge{u, v, random.Float64(), random.NormFloat64()}
			edges = append(edges, e)
			fmt.Fprintln(&file, e.u, e.v, e.w, e.slope)
		}
	}
	isIn := func(e edge, at float64) bool {
		reached := 1 << e.u
		for range vertices {
			for _, f := range edges {
				if ends := 1<<f.u | 1<<f.v; f != e && f.w+f.slope*at < e.w+e.slope*at && reached&ends != 0 {
					reached |= ends
				}
			}
		}
		return reached&(1<<e.v) == 0
	}
	records := lines(output(t, file.String(), "sweep", "-", "--from", "-1", "--to", "2", "--dwell", "--quiet", "--json"))
	for i, e := range edges {
		want := 0.0
		for k := range samples {
			if isIn(e, -1+3*(float64(k)+0.5)/samples) {
				want += 1.0 / samples
			}
		}
		var got struct{ Share float64 }
		must(t, json.Unmarshal([]byte(records[1+i]), &got))
		if math.Abs(got.Share-want) > 4.0/samples {
			t.Errorf("got %s, want a share of about %v", records[1+i], want)
		}
	}
}
