package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/kinetic-mst/kmst/internal/web/browsertest"
)

// viewer reads a report as a person would: an edge is a line between two dots, and a dot has the label beside it.
type viewer struct{ *browsertest.Tab }

const linesScript = `(() => {
  const numbers = id => (document.getElementById(id).getAttribute('d').match(/[-\d.]+ [-\d.]+/g) ?? []);
  const labels = [...document.querySelectorAll('#labels text')].map(label => label.textContent), dots = numbers('vertices');
  if (labels.length !== dots.length) throw new Error('a dot has no label');
  const ends = numbers(%q).map(place => labels[dots.indexOf(place)]);
  return ends.flatMap((u, i) => i %% 2 ? [] : [[u, ends[i + 1]].sort().join(' – ')]).sort();
})()`

func (v viewer) open(t *testing.T, stdin string, args ...string) {
	t.Helper()
	path := reportPath(t)
	invoke(t, stdin, append(args, "--report", path)...)
	v.Show(t, []byte(readFile(t, path)))
}

func (v viewer) lines(t *testing.T, kind string) []string {
	t.Helper()
	return browsertest.Eval[[]string](t, v.Tab, fmt.Sprintf(linesScript, kind))
}

func (v viewer) says(t *testing.T, selector, want string) {
	t.Helper()
	if got := strings.Join(v.Texts(t, selector+":not([hidden])"), "\n"); !strings.Contains(got, want) {
		t.Errorf("%s says %q, want %q", selector, got, want)
	}
}

// showsForestOf compares the drawing with the last forest that a command prints.
func (v viewer) showsForestOf(t *testing.T, stdin string, args ...string) {
	t.Helper()
	var want []string
	for _, line := range lines(output(t, stdin, append(args, "--json")...)) {
		if r := decode[record](t, line); r.Type == "forest" {
			want = nil
			for _, e := range r.Edges.list {
				want = append(want, min(e[0], e[1])+" – "+max(e[0], e[1]))
			}
		}
	}
	if slices.Sort(want); !slices.Equal(v.lines(t, "forest"), want) {
		t.Errorf("the page draws %q, and kmst %q gives %q", v.lines(t, "forest"), args, want)
	}
}

func TestReportInABrowser(t *testing.T) {
	t.Parallel()
	v := viewer{browsertest.Start(t)}
	for name, test := range map[string]func(*testing.T){
		"slider": v.slider, "keyboard": v.keyboard, "updates": v.updates, "tradeoff": v.tradeoff,
		"coordinates": v.coordinates, "hostile names": v.hostileNames, "odd runs": v.oddRuns, "hover": v.hover,
	} {
		t.Run(name, func(t *testing.T) {
			test(t)
			v.CheckFitsPhone(t)
			v.CheckConsole(t)
		})
	}
}

func (v viewer) slider(t *testing.T) {
	for _, maximum := range []string{"--maximum=false", "--maximum"} {
		v.open(t, "", "sweep", islands, "--to", "20", "--quiet", maximum)
		for _, at := range []float64{20, 3, 14.5, 6, 5.98, 15.5, 0, 11} {
			browsertest.Eval[bool](t, v.Tab, fmt.Sprintf(`slider.value = %v / 20, slider.dispatchEvent(new Event("input"))`, at))
			forest := []string{"forest", islands, maximum, "--at", fmt.Sprint(at)}
			v.showsForestOf(t, "", forest...)
			start := decode[record](t, lines(output(t, "", append(forest, "--json")...))[0])
			v.says(t, "#reading", fmt.Sprintf("t = %v · cost %.9g ·", at, *start.Weight))
		}
	}
	v.says(t, "#facts", "Maximum spanning forest from t = 0 to 20 · 6 vertices and 10 edges")
}

func (v viewer) keyboard(t *testing.T) {
	v.open(t, "", "sweep", islands)
	v.Press(t, "#slider", kb.ArrowRight+kb.ArrowRight)
	v.says(t, "#list [aria-current]", "t = 10.667cost 80.3333333Harbour – Gull Rock replaces Harbour – Northcliff")
	if got := slices.Concat(v.lines(t, "entered"), v.lines(t, "left")); !slices.Equal(got, []string{"Gull Rock – Harbour", "Harbour – Northcliff"}) {
		t.Errorf("the swap is drawn as %q", got)
	}
	v.Press(t, "#list [aria-current]", kb.ArrowDown)
	v.showsForestOf(t, "", "forest", islands, "--at", "14")
	v.Press(t, "#time", "10.666666666666666\r") // the float64 before a swap
	v.showsForestOf(t, "", "forest", islands, "--at", "10.666666666666666")
	v.says(t, "#reading", "t = 10.666666666666666 ·")
	v.Press(t, "#slider", kb.End+kb.ArrowLeft)
	v.Press(t, "#play", "\r")
	v.Await(t, `reading.textContent.startsWith("t = 16 ") && play.textContent === "Play"`)
	v.showsForestOf(t, "", "forest", islands, "--at", "16")
}

func (v viewer) updates(t *testing.T) {
	ops := []string{"del Lighthouse Northcliff", "add Harbour Pier 6 0.25", "set Saltmarsh Harbour 13", "vertex Buoy", "delvertex Saltmarsh", "add Buoy Pier 1"}
	v.open(t, strings.Join(ops, "\n"), "run", islands)
	for i, edges := range []int{9, 10, 10, 10, 6, 7} {
		v.Press(t, "#next", "\r")
		v.says(t, "#latest", fmt.Sprintf("Line %d ", i+1))
		done := strings.Join(ops[:i+1], "\n")
		v.showsForestOf(t, done+"\nforest", "run", islands)
		end := decode[record](t, lines(output(t, done, "run", islands, "--json", "--quiet"))[1])
		v.says(t, "#reading", fmt.Sprintf("cost %v · %d component", *end.Weight, *end.Components))
		if got := v.lines(t, "edges"); len(got) != edges {
			t.Errorf("after %q the graph is %q", ops[i], got)
		}
	}
}

func (v viewer) tradeoff(t *testing.T) {
	cables := []string{"tradeoff", "../../examples/cables.csv", "--weight", "price", "--slope", "latency", "--budget"}
	v.open(t, "", append(cables, "30")...)
	v.says(t, "#reading", "Corner 2: price 23, latency 22")
	v.showsForestOf(t, "", append(cables, "30")...)
	v.Press(t, "#slider", kb.End)
	v.says(t, "#list [aria-current]", "price 33, latency 12")
	v.says(t, "#curve .title", "latency\nprice")
	v.showsForestOf(t, "", append(cables, "12")...)
}

// pointAt puts the pointer on the middle of the line between two labelled dots, and waits for the tip to name them.
func (v viewer) pointAt(t *testing.T, u, w string) {
	t.Helper()
	p := browsertest.Eval[[]float64](t, v.Tab, fmt.Sprintf(`[%q, %q].flatMap(name =>
  vertices.getAttribute("d").match(/[-\d.]+ [-\d.]+/g)[[...labels.children].findIndex(l => l.textContent === name)].split(" ").map(Number))`, u, w))
	v.Hover(t, "#drawing", (p[0]+p[2])/2, (p[1]+p[3])/2)
	v.Await(t, fmt.Sprintf(`!tip.hidden && [%q, %q].every(name => tip.textContent.includes(name))`, u, w))
}

func (v viewer) hover(t *testing.T) {
	v.open(t, "advance 2\nset Saltmarsh Harbour 40 -2\nadvance 3\n", "run", islands)
	v.pointAt(t, "Harbour", "Saltmarsh")
	for _, want := range []string{"cost 9, slope 1", "cost 11, slope 1", "cost 36, slope -2", "cost 34, slope -2"} {
		v.says(t, "#tip", "Harbour – Saltmarsh"+want)
		v.Press(t, "#slider", kb.ArrowRight)
	}
	v.Hover(t, "#title", 1, 1)
	v.Await(t, "tip.hidden")

	v.open(t, "", "tradeoff", "../../examples/cables.csv", "--weight", "price", "--slope", "latency")
	v.pointAt(t, "Depot", "Mill")
	v.says(t, "#tip", "price 4, latency 9")

	v.open(t, "from,to,<b>dry,wet\na,b,1,5\na,b,2,3\n", "sweep", "-", "--weight", "<b>dry", "--end-weight", "wet", "--to", "1")
	v.says(t, "#curve .title", "<b>dry\nt, from <b>dry at 0 to wet at 1")
	v.Press(t, "#slider", kb.End)
	v.pointAt(t, "a", "b")
	v.says(t, "#tip", "a – b (key 2)<b>dry 3")
}

func (v viewer) coordinates(t *testing.T) {
	v.open(t, "w e 1\ne n 1\nn stray 1\n", "sweep", "-", "--coordinates", tempFile(t, "name,x,y\nw,-1e308,0\ne,1e308,0\nn,1e308,1e308\n"))
	v.says(t, "#notes", "No coordinates were given for 1 vertex")
	p := browsertest.Eval[[]float64](t, v.Tab, `vertices.getAttribute("d").match(/[\d.]+ [\d.]+/g).join(" ").split(" ").map(Number)`)
	if east, north := p[2]-p[0], p[3]-p[5]; p[1] != p[3] || p[2] != p[4] || north < 100 || fmt.Sprintf("%.2f", east/north) != "2.00" {
		t.Errorf("the vertices are at %v", p)
	}

	v.open(t, "low high 1\nlow far 1\n", "sweep", "-", "--coordinates", tempFile(t, "low 0 97\nhigh 0 100\nfar 0 0\n"))
	v.Await(t, `(() => {
  const ys = vertices.getAttribute("d").match(/[\d.]+(?=h)/g).map(Number), boxes = [...labels.children].map(label => label.getBBox());
  return boxes.length === 3 && !boxes.some(box => ys.some(y => y > box.y && y < box.y + box.height));
})()`)
}

func (v viewer) hostileNames(t *testing.T) {
	var ops strings.Builder
	for _, name := range browsertest.Hostile {
		fmt.Fprintf(&ops, "add hub %q 1 key=%[1]q\n", name)
	}
	graph := filepath.Join(t.TempDir(), browsertest.Hostile[1])
	must(t, os.WriteFile(graph, nil, 0o600))
	v.open(t, ops.String()+"del nowhere "+strconv.Quote(browsertest.Hostile[3]), "run", graph)
	v.says(t, "#title", browsertest.Hostile[1])
	v.Press(t, "#slider", kb.End)
	for _, name := range browsertest.Hostile {
		v.says(t, "#list", "hub – "+name+" (key "+name+") enters")
	}
	v.says(t, "#labels", "<!--<script>")
	v.says(t, "#failure", `stopped early, and this page shows it up to there: stdin:7: no such edge: "nowhere" "<!--<script>"`)
	v.CheckNoInjection(t)
}

func (v viewer) oddRuns(t *testing.T) {
	v.open(t, "", "run")
	v.says(t, "#reading", "t = 0 · weight 0 · 0 components")
	v.says(t, "#no-rows", "does not change")

	v.open(t, "a b 1453684323\n", "run")
	v.says(t, "#facts", "from t = 0 to 1,453,684,323 ·")
	v.says(t, "#empty", "The graph is empty. Press Play")
	v.Press(t, "#slider", kb.End)
	v.Await(t, `document.getElementById("empty").hidden`)

	v.open(t, "add a b 1e308\nnonsense\nadd b c 1e308\nadvance 1e308\n", "run", "--keep-going", "--from", "-1e308")
	v.Press(t, "#slider", kb.End)
	v.says(t, "#reading", "weight out of range")
	v.says(t, "#failure", "skipped")
	v.showsForestOf(t, "a b\nb c\n", "forest", "-")
}
