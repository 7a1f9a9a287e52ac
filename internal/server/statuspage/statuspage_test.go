package statuspage

import (
	"fmt"
	"math"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/web/browsertest"
)

func second(n int) time.Time { return time.Unix(1e9+int64(n), 0) }

func TestRatesAreDifferences(t *testing.T) {
	var r Recent
	r.Count(second(0), Counts{Operations: 100, Commits: 10, Moves: 5, Swaps: map[string]uint64{"kept": 50, "dropped": 70}})
	r.Weigh(second(1), "dropped", 1, 1)
	r.Count(second(2), Counts{Operations: 130, Commits: 12, Moves: 8, Swaps: map[string]uint64{"kept": 54, "new": 3}})
	o := r.Overview(second(3), nil)
	if want := []Rate{{Ago: 1, Seconds: 2, Operations: 30, Swaps: 7, Commits: 2, Moves: 3}}; !slices.Equal(o.Rates, want) || o.Moves != 3 || o.Led != 3 {
		t.Errorf("got %+v", o)
	}
	if r.Weighed("dropped", 1) {
		t.Error("a dropped graph is remembered")
	}
}

func TestRecentIsBounded(t *testing.T) {
	var r Recent
	var graphs []Graph
	swaps := map[string]uint64{}
	for i := range 2 * mostGraphs {
		id := fmt.Sprintf("%03d", i)
		graphs, swaps[id] = append(graphs, Graph{ID: id, Name: id}), 0
		r.Weigh(second(0), id, 0, 7)
	}
	busy := graphs[len(graphs)-1].ID
	for i := range 1000 {
		r.Count(second(i), Counts{Swaps: swaps})
		r.Weigh(second(i), busy, uint64(i), float64(i))
	}
	o := r.Overview(second(999), graphs)
	if len(o.Rates) != 301 || len(o.Graphs) != mostGraphs || o.GraphCount != 2*mostGraphs {
		t.Fatalf("got %d rates, and %d of %d graphs", len(o.Rates), len(o.Graphs), o.GraphCount)
	}
	if idle, last := o.Graphs[0], o.Graphs[mostGraphs-1]; !slices.Equal(idle.Weights, []Weight{{999, 7}}) || last.ID != busy || len(last.Weights) != 301 {
		t.Errorf("got %+v, and %d weights of %s", idle, len(last.Weights), last.ID)
	}
}

func TestSuspendedGraphIsAlwaysShown(t *testing.T) {
	var r Recent
	var graphs []Graph
	for i := range mostGraphs {
		id := fmt.Sprintf("%03d", i)
		graphs = append(graphs, Graph{ID: id, Name: id})
		r.Weigh(second(i), id, 0, 7)
	}
	o := r.Overview(second(mostGraphs), append(graphs, Graph{ID: "huge", Name: "huge", Suspended: "too large"}))
	if len(o.Graphs) != mostGraphs || o.Graphs[0].ID != "001" || o.Graphs[mostGraphs-1].ID != "huge" {
		t.Errorf("got %+v, want the suspended graph in place of the one that changed first", o.Graphs)
	}
}

func hostileOverview() *Overview {
	var r Recent
	var graphs []Graph
	var members []model.Member
	r.Count(second(0), Counts{})
	r.Count(second(2), Counts{Operations: 5000, Moves: 4})
	for i, name := range browsertest.Hostile {
		r.Weigh(second(1), name, 1, 12.5)
		r.Weigh(second(2), name, 2, []float64{1234.5, math.Inf(1)}[i%2])
		graphs = append(graphs, Graph{ID: name, Name: name})
		members = append(members, model.Member{Address: name, Leader: i == 1, Voter: i < 3, Alive: i > 0, Coordinators: 2, Clusters: 3, Edges: 1500})
	}
	o := r.Overview(second(3), graphs)
	o.SetMembers(members)
	return &o
}

func overviewOf(graphs []Graph, members ...model.Member) *Overview {
	var r Recent
	r.Count(second(0), Counts{})
	o := r.Overview(second(1), graphs)
	o.SetMembers(members)
	return &o
}

// serve has a page show whatever overview is current.
func serve(t *testing.T, current *atomic.Pointer[Overview]) *httptest.Server {
	mux := http.NewServeMux()
	mux.HandleFunc(Path, func(w http.ResponseWriter, _ *http.Request) { ServePage(w) })
	mux.HandleFunc(DataPath, func(w http.ResponseWriter, _ *http.Request) { ServeData(w, *current.Load()) })
	server := httptest.NewServer(mux)
	t.Cleanup(server.Close)
	return server
}

func checkTexts(t *testing.T, tab *browsertest.Tab, bySelector map[string][]string) {
	t.Helper()
	for selector, want := range bySelector {
		if got := tab.Texts(t, selector); !slices.Equal(got, want) {
			t.Errorf("%s says %q, want %q", selector, got, want)
		}
	}
}

func TestPageInABrowser(t *testing.T) {
	tab := browsertest.Start(t)
	var current atomic.Pointer[Overview]
	current.Store(hostileOverview())
	server := serve(t, &current)

	tab.Open(t, server.URL+Path)
	tab.Await(t, `document.querySelector("#graphs .curve")`)
	checkTexts(t, tab, map[string][]string{
		"#members td:first-child": browsertest.Hostile,
		"#members .leader td":     {browsertest.Hostile[1], "leader", "up", "2", "3", "1,500", "", "unknown", "unknown", "unknown"},
		"#members .bad":           {"down"},
		"#rates .figure":          {"2,500/s", "0/s", "0/s", "4"},
		"#graphs h3":              slices.Sorted(slices.Values(browsertest.Hostile)),
		"#margin.at-risk":         {"One more failure would stop the deployment: " + browsertest.Hostile[0] + " is down."},
	})
	if got := strings.Join(tab.Texts(t, "#graphs .figure"), " "); strings.Count(got, "1,234.5") != 3 || strings.Count(got, "out of range") != 3 {
		t.Errorf("the weights are %q", got)
	}
	tab.CheckNoInjection(t)
	tab.CheckFitsPhone(t)

	current.Store(overviewOf(nil, model.Member{Address: "alone:7460", Alive: true}))
	tab.Await(t, `trouble.textContent.includes("no leader") && led.hidden && members.textContent.includes("alone")`)
	checkTexts(t, tab, map[string][]string{"#margin.stopped": {"The deployment is stopped: there is no leader."}})
	tab.CheckConsole(t)

	server.Close()
	tab.Await(t, `trouble.textContent.startsWith("No news from") && members.textContent.includes("alone")`)
}

func TestPageFollowsARecovery(t *testing.T) {
	tab := browsertest.Start(t)
	leader := model.Member{
		Address: "a:1", Leader: true, Voter: true, Alive: true,
		LagKnown: true, Memory: 40 << 20, MemoryBudget: 2 << 30, DiskUsed: 1536, DiskFree: 120 << 30,
	}
	sound := model.Member{Address: "b:1", Voter: true, Alive: true, LagKnown: true, Memory: 1023 << 20}
	behind := model.Member{Address: "c:1", Voter: true, Alive: true, Lag: 4321, LagKnown: true, Lagging: true}
	worker := model.Member{Address: "d:1", Alive: true, DiskFull: true, DiskUsed: 999}
	reason := browsertest.Hostile[1]
	var current atomic.Pointer[Overview]
	current.Store(overviewOf([]Graph{{ID: "1", Name: "huge", Suspended: reason}}, leader, sound, behind, worker))

	tab.Open(t, serve(t, &current).URL+Path)
	tab.Await(t, `document.querySelector(".warned")`)
	checkTexts(t, tab, map[string][]string{
		"#margin.at-risk":     {"One more failure would stop the deployment: c:1 is lagging."},
		"#facts":              {"4 of 4 nodes up · led by a:1 for 1 s · 1 graph, 1 suspended"},
		"#members .bad":       {"up, lagging", "up, disk full"},
		"[data-label=Lag]":    {"0", "0", "4,321", "–"},
		"[data-label=Memory]": {"40 MiB of 2.0 GiB", "1.0 GiB of unknown", "unknown", "unknown"},
		"[data-label=Disk]":   {"1.5 KiB used, 120 GiB free", "unknown", "unknown", "999 B used, 0 B free"},
		".warned .figure":     {"suspended"},
		".warned .notice":     {"Why: " + reason + "\nAny call on it tries to build it again. To delete it: kmst drop huge"},
	})
	tab.CheckNoInjection(t)
	tab.CheckFitsPhone(t)

	behind.Lag, behind.Lagging = 2, false
	current.Store(overviewOf([]Graph{{ID: "1", Name: "huge"}}, leader, sound, behind, worker))
	tab.Await(t, `!document.querySelector(".warned")`)
	checkTexts(t, tab, map[string][]string{
		"#margin.safe":     {"Any 1 of the 3 voters may fail, and the deployment goes on."},
		"#members .bad":    {"up, disk full"},
		"[data-label=Lag]": {"0", "0", "2", "–"},
	})
	tab.CheckConsole(t)
}
