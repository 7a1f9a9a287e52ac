package cli

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// A sweep lists every pair and gives them to the engine, so it checks the tree that forest finds without them.
func TestTheTreeOfPointsIsThatOfAllPairs(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	lattice := "name,x,y\n"
	for i := range 80 {
		lattice += fmt.Sprintf("p%d,%d,%d\n", i, random.IntN(9), random.IntN(9))
	}
	for _, points := range []string{
		lattice,
		seeded(t, "", "gen points --vertices 80"),
		seeded(t, "", "gen points --vertices 80 --dimensions 3 --clumps 4"),
		"NAME: three\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n3 3 0\nEOF\n",
		"x,y\n1.5,2\n",
	} {
		got, want := lines(output(t, points, "forest", "-", "--json")), lines(invoke(t, points, "sweep", "-", "--forest", "--json").out)
		if len(got) != 3 || len(want) != 3 || got[0] != want[0] || got[1] != want[1] {
			t.Errorf("got\n%swant\n%s", got, want)
		}
	}
}

func TestForestOfPoints(t *testing.T) {
	const triangle = "name,x,y\na,0,0\nb,3,4\nc,3,0\n"
	for _, c := range []struct{ in, flags, out, err string }{
		{triangle, "--json", `"vertices":3,"edges":3,"components":1,"weight":7}`, ""},
		{triangle, "--json --maximum", `"weight":9}`, ""},
		{triangle, "--output - --output-format csv", "a,c,3", ""},
		{"0 0\n3 4\n", "--json --position 1,2", `[["1","2"]]`, ""},
		{"x,y,label\n0,0,1\n3,4,1\n", "--json", `[["1","2"]]`, ""},
		{"id,x,y,year\na,0,0,1990\nb,3,4,2001\n", "--json", `[["a","b"]]`, ""},
		{"x,y,weight\n1,2,9\n", "--json --source x --target y", `"weight":9}`, ""},
		{"name,x,y\n", "--json", `"vertices":0,`, "the file has no rows"},
		{"x y 3\n", "--json", `[["x","y"]]`, ""},
		{"x,y\n0,0\n3,4\n", "--json", `"weight":5}`, ""},
		{"x,y\n1,2\n1,3\n1,4\n", "--json", `"weight":2}`, "if they are edges, give --source x --target y"},
		{"name,lat,lon\npole,90,0\nequator,0,0\n", "--json", `"weight":10007557.22`, "2 points on the globe"},
		{"id,x,y\na,0,0\nb,3,4\na,1,1\n", "--json --id id", `"weight":5}`, "stdin:4: 1 point is left out"},
		{seeded(t, "", "gen points --frames 2"), "", "", "stdin:102: the points have several times"},
		{seeded(t, "", "gen points --frames 2 --vertices 3"), "", "", "stdin:5: the points have several times"},
		{seeded(t, "", "gen points --vertices 3001"), "--maximum", "", "an edge for each pair of the 3001 points"},
		{"x,y\n-1e308,0\n1e308,0\n", "", "", "too large for a float64"},
	} {
		r := invoke(t, c.in, strings.Fields("forest - "+c.flags)...)
		if !strings.Contains(r.out, c.out) || !strings.Contains(r.err, c.err) || c.err == "" && r.err != "" || c.out == "" && r.status == 0 {
			t.Errorf("%.60q %s: status %d\n%s%s", c.in, c.flags, r.status, r.out, r.err)
		}
	}
}

func TestGenFeedsSeriesAndTrack(t *testing.T) {
	for command, generator := range map[string]string{"series": "gen series --frames 4", "track": "gen points --frames 4 --step 0.5"} {
		got := output(t, seeded(t, "", generator), command, "-", "--json")
		if strings.Count(got, `"type":"frame"`) != 4 || !strings.Contains(got, `"type":"swap"`) {
			t.Errorf("%s gives\n%.500s", command, got)
		}
	}
}

func TestFlagsTakeTimesAsTheTableWritesThem(t *testing.T) {
	const table = "id,time,x,y\na,20/03/2021 08:00,0,0\nb,20/03/2021 08:00,0,1\na,20/03/2021 10:00,0,0\nb,20/03/2021 10:00,0,5\n"
	got := output(t, table, "track", "-", "--json", "--every", "30m", "--from", "2021-03-20T08:10", "--to", "20/03/2021 09:00")
	if strings.Count(got, `"type":"frame"`) != 2 || !strings.Contains(got, `{"type":"frame","t":1616229000,"vertices":2,"components":1,"weight":2,`) {
		t.Errorf("got\n%s", got)
	}
	for flags, want := range map[string]string{
		"--from 08:30":      `--from: "08:30" needs a date`,
		"--every soon":      `"soon" is not a length of time`,
		"--every 0.0001":    "stdin: too many frames",
		"--from 2022-01-01": "the times run from 20/03/2021 08:00 to 20/03/2021 10:00",
	} {
		if r := invoke(t, table, strings.Fields("track - "+flags)...); r.status == 0 || !strings.Contains(r.err, want) {
			t.Errorf("%s: status %d: %s", flags, r.status, r.err)
		}
	}
}

func TestAFolderIsASeries(t *testing.T) {
	folder := t.TempDir()
	must(t, os.WriteFile(filepath.Join(folder, "t0.csv"), []byte(",a,b,c\na,0,1,2\nb,1,0,3\nc,2,3,0\n"), 0o644))
	must(t, os.WriteFile(filepath.Join(folder, "t4.txt"), []byte("a b 1\nc a 4\nb c 3\n"), 0o644))
	const table = "source,target,0,4\na,b,1,1\na,c,2,4\nb,c,3,3\n"
	if got, want := output(t, "", "series", folder, "--json"), output(t, table, "series", "-", "--json"); got != want || !strings.Contains(got, `"swap","t":2,`) {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}
