package cli

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/kinetic-mst/kmst/internal/web/browsertest"
)

const (
	drones = "../../examples/drones.csv"
	tolls  = "from,to,hour,toll\na,b,06:00,1\nb,c,06:00,2\na,c,06:00,6\na,b,08:00,1\nb,c,08:00,6\na,c,08:00,2\n"
)

func TestFramesReportLeavesTheOutputAlone(t *testing.T) {
	var pages []string
	for _, flag := range []string{"--json", "--quiet", "--forest"} {
		args, path := []string{"track", drones, "--threshold", "250", flag}, reportPath(t)
		if got, want := output(t, "", append(args, "--report", path)...), output(t, "", args...); got != want {
			t.Errorf("with %s and a report, got\n%swant\n%s", flag, got, want)
		}
		pages = append(pages, readFile(t, path))
	}
	if len(slices.Compact(pages)) != 1 {
		t.Error("the page depends on what is printed")
	}
}

func TestFramesReportIsRefusedBeforeTheWork(t *testing.T) {
	table, folder := tempFile(t, tolls), t.TempDir()
	first := filepath.Join(folder, "1.txt")
	must(t, os.WriteFile(first, []byte("a b 1\n"), 0o600))
	for says, args := range map[string][]string{
		table + " would replace an input": {first, table, "--report", table},
		first + " would replace an input": {folder, "--report", first},
		"needs --report":                  {table, "--coordinates", table},
		"none of its names is a vertex":   {table, "--weight", "toll", "--report", reportPath(t), "--coordinates", tempFile(t, "x 1 2\n")},
	} {
		if got := invoke(t, "", append([]string{"series"}, args...)...); got.status == 0 || got.out != "" || !strings.Contains(got.err, says) {
			t.Errorf("%q: got %+v, want an error with %q", args, got, says)
		}
	}
}

func TestFramesReportInABrowser(t *testing.T) {
	if testing.Short() {
		t.Skip("a browser is slow")
	}
	t.Parallel()
	v := viewer{browsertest.Start(t)}
	for name, test := range map[string]func(*testing.T){
		"track": v.track, "comings": v.comings, "series": v.series, "globe": v.globe, "space": v.space,
		"hostile names": v.hostileFrames, "odd runs": v.oddFrames,
	} {
		t.Run(name, func(t *testing.T) {
			test(t)
			v.CheckFitsPhone(t)
			v.CheckConsole(t)
		})
	}
}

func (v viewer) goTo(t *testing.T, time string) {
	t.Helper()
	browsertest.Eval[bool](t, v.Tab, fmt.Sprintf(`time.value = %q, time.dispatchEvent(new Event("change"))`, time))
}

func (v viewer) draws(t *testing.T, kind string, want ...string) {
	t.Helper()
	if got := v.lines(t, kind); !slices.Equal(got, want) {
		t.Errorf("#%s has %q, want %q", kind, got, want)
	}
}

// dots lists the pixels of the vertices, x and y by turns.
func (v viewer) dots(t *testing.T) []float64 {
	t.Helper()
	return browsertest.Eval[[]float64](t, v.Tab, `vertices.getAttribute("d").match(/[\d.]+ [\d.]+/g).join(" ").split(" ").map(Number)`)
}

func (v viewer) rings(t *testing.T) [2]int {
	t.Helper()
	return browsertest.Eval[[2]int](t, v.Tab, `[arrived, departed].map(path => path.getAttribute("d").split("M").length - 1)`)
}

func (v viewer) track(t *testing.T) {
	// c goes from above a to above b, which are 6 apart. Halfway, where the tree swaps, it is √73 from both.
	const table = "id,time,east,north\na,0,0,0\nb,0,6,0\nc,0,0,8\na,10,0,0\nb,10,6,0\nc,10,6,8\n"
	v.open(t, table, "track", "-", "--position", "east,north", "--threshold", "8.25")
	v.says(t, "#grid .title", "east →\n↑ north")
	v.says(t, "#longest-curve .note", "threshold 8.25")
	v.goTo(t, "2.5")
	v.says(t, "#reading", fmt.Sprintf("t = 2.5 · 3 objects · 1 group · total length %.6g · longest edge %.6g", 6+math.Hypot(1.5, 8), math.Hypot(1.5, 8)))
	v.draws(t, "forest", "a – b", "a – c")
	v.draws(t, "beyond")
	if p := v.dots(t); math.Abs((p[4]-p[0])/(p[2]-p[0])-0.25) > 0.01 || p[5] >= p[1] {
		t.Errorf("a quarter of the way, the objects are at %v", p)
	}
	v.pointAt(t, "a", "c")
	v.says(t, "#tip", "a – cdistance 8.1394")

	v.says(t, "#peak", "Peak 8.544 at t = 5")
	v.Press(t, "#peak", "\r")
	v.says(t, "#reading", "t = 5 · 3 objects · 2 groups · total length 14.544 · longest edge 8.544")
	v.says(t, "#list [aria-current]", "b – c replaces a – c")
	for _, kind := range []string{"entered", "longest", "beyond"} {
		v.draws(t, kind, "b – c")
	}
	v.goTo(t, "9.9")
	v.Press(t, "#play", "\r")
	v.Await(t, `reading.textContent.startsWith("t = 10 ") && play.textContent === "Play"`)
	v.draws(t, "forest", "a – b", "b – c")
}

func (v viewer) comings(t *testing.T) {
	v.open(t, "", "track", drones)
	v.says(t, "#facts", "from 10:00 to 10:06 · 8 objects · 4 frames")
	v.goTo(t, "10:01:59")
	v.says(t, "#reading", "10:01:59 · 7 objects")
	v.goTo(t, "10:02")
	v.says(t, "#latest", "At 10:02, Larch arrives")
	if got := v.rings(t); got != [2]int{1, 0} {
		t.Errorf("after an arrival, the rings are %v", got)
	}
	v.goTo(t, "10:04")
	v.says(t, "#reading", "10:04 · 8 objects")
	v.Press(t, "#slider", kb.ArrowRight)
	v.says(t, "#reading", "10:04 · 7 objects")
	v.says(t, "#latest", "Oak departs")
	if got := v.rings(t); got != [2]int{0, 1} {
		t.Errorf("after a departure, the rings are %v", got)
	}
}

func (v viewer) series(t *testing.T) {
	args := []string{"series", "-", "--time", "hour", "--weight", "toll", "--coordinates", tempFile(t, "a 0 0\nb 2 0\nc 2 1\n")}
	v.open(t, tolls, args...)
	v.says(t, "#curve .title", "toll\nhour")
	v.says(t, "#peak", "Peak 4 at 07:00")
	if p := v.dots(t); p[1] != p[3] || p[2] != p[4] || p[5] >= p[3] {
		t.Errorf("the vertices are at %v", p)
	}
	v.goTo(t, "7:30")
	v.says(t, "#reading", "07:30 · 3 vertices · total toll 4 · longest edge 3")
	v.draws(t, "forest", "a – b", "a – c")
	v.pointAt(t, "b", "c")
	v.says(t, "#tip", "b – ctoll 5")

	v.open(t, tolls, append(args, "--maximum")...)
	v.says(t, "#reading", "total toll 8 · weakest link 2")
	v.draws(t, "longest", "b – c")
}

// At 60° north a degree of longitude is half as long as one of latitude, and the date line is no edge of the map.
func (v viewer) globe(t *testing.T) {
	var table strings.Builder
	for _, day := range []string{"30/03/2021 12:00", "31/03/2021 12:00"} {
		fmt.Fprintf(&table, "west,%[1]s,59.9,179.8\neast,%[1]s,59.9,-179.8\nnorth,%[1]s,60.1,-179.8\n", day)
	}
	v.open(t, "id,time,lat,lon\n"+table.String(), "track", "-")
	p := v.dots(t)
	if east, north := p[2]-p[0], p[3]-p[5]; north < 100 || math.Abs(east/north-1) > 0.01 {
		t.Errorf("the objects are at %v", p)
	}
	v.says(t, "#grid text", "60°N")
	v.says(t, "#grid text", "179.8°W")
	v.goTo(t, "31/03/2021 06:00")
	v.says(t, "#reading", "31/03/2021 06:00 · 3 objects")
	v.pointAt(t, "east", "north")
	v.says(t, "#tip", "distance 22,239 m")
}

func (v viewer) space(t *testing.T) {
	v.open(t, "id,time,x,y,z\nlow,0,0,0,0\nhigh,0,0,0,5\nfar,0,9,12,5\n", "track", "-")
	v.says(t, "#reading", "total length 20 · longest edge 15")
	if p := v.dots(t); p[0] != p[2] || p[1]-p[3] < 50 {
		t.Errorf("in space, the objects are at %v", p)
	}
	v.Press(t, "#view", kb.ArrowDown)
	if p := v.dots(t); p[0] != p[2] || p[1] != p[3] {
		t.Errorf("from above, the objects are at %v", p)
	}
}

func (v viewer) hostileFrames(t *testing.T) {
	x, y := browsertest.Hostile[0], browsertest.Hostile[3]
	rows := [][]string{{"id", "time", x, y}, {"hub", "0", "0", "0"}}
	for i, name := range browsertest.Hostile {
		rows = append(rows, []string{name, fmt.Sprint(i + 1), "1", fmt.Sprint(i)})
	}
	var table strings.Builder
	must(t, csv.NewWriter(&table).WriteAll(rows))
	v.open(t, table.String(), "track", "-", "--position", x+","+y)
	v.says(t, "#grid .title", x+" →\n↑ "+y)
	for _, name := range browsertest.Hostile {
		v.says(t, "#list", name+" arrives")
	}
	v.CheckNoInjection(t)
}

func (v viewer) oddFrames(t *testing.T) {
	v.open(t, "id,time,x,y\na,7,1,1\n", "track", "-")
	v.says(t, "#reading", "t = 7 · 1 object · total length 0")

	v.open(t, "id,time,x,y\na,0,-1e308,0\nb,0,1e308,0\na,1e308,0,0\nb,1e308,0,1e-300\n", "track", "-")
	v.says(t, "#reading", "total length out of range")
	v.Press(t, "#slider", kb.End)

	v.open(t, "id,time,x,y\na,2024-03-01 00:00,0,0\nb,2024-03-09 00:00,1,1\n", "track", "-")
	v.says(t, "#curve text", "2024-03-01\n")
	v.goTo(t, "2024-03-04")
	v.says(t, "#empty", "Nothing is present")
}
