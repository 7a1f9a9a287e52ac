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

	"github.com/kinetic-mst/kmst/internal/browsertest"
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

func hostileOverview() *Overview {
	var r Recent
	var graphs []Graph
	var members []Member
	r.Count(second(0), Counts{})
	r.Count(second(2), Counts{Operations: 5000, Moves: 4})
	for i, name := range browsertest.Hostile {
		r.Weigh(second(1), name, 1, 12.5)
		r.Weigh(second(2), name, 2, []float64{1234.5, math.Inf(1)}[i%2])
		graphs, members = append(graphs, Graph{ID: name, Name: name}), append(members, Member{Address: name, Leader: i == 1, Alive: i > 0, Clusters: 3, Edges: 1500})
	}
	o := r.Overview(second(3), graphs)
	o.Members = members
	return &o
}

func TestPageInABrowser(t *testing.T) {
	tab := browsertest.Start(t)
	var current atomic.Pointer[Overview]
	current.Store(hostileOverview())
	mux := http.NewServeMux()
	mux.HandleFunc(Path, func(w http.ResponseWriter, _ *http.Request) { ServePage(w) })
	mux.HandleFunc(DataPath, func(w http.ResponseWriter, _ *http.Request) { ServeData(w, *current.Load()) })
	server := httptest.NewServer(mux)
	defer server.Close()

	tab.Open(t, server.URL+Path)
	tab.Await(t, `document.querySelector("#graphs .curve")`)
	for selector, want := range map[string][]string{
		"#members td:first-child": browsertest.Hostile,
		"#members .leader td":     {browsertest.Hostile[1], "leader", "up", "3", "1,500", ""},
		"#members .bad":           {"down"},
		"#rates .figure":          {"2,500/s", "0/s", "0/s", "4"},
		"#graphs h3":              slices.Sorted(slices.Values(browsertest.Hostile)),
	} {
		if got := tab.Texts(t, selector); !slices.Equal(got, want) {
			t.Errorf("%s says %q, want %q", selector, got, want)
		}
	}
	if got := strings.Join(tab.Texts(t, "#graphs .figure"), " "); strings.Count(got, "1,234.5") != 3 || strings.Count(got, "out of range") != 3 {
		t.Errorf("the weights are %q", got)
	}
	tab.CheckNoInjection(t)
	tab.CheckFitsPhone(t)

	current.Store(&Overview{Members: []Member{{Address: "alone:7460", Alive: true}}})
	tab.Await(t, `trouble.textContent.includes("no leader") && led.hidden && members.textContent.includes("alone")`)
	tab.CheckConsole(t)

	server.Close()
	tab.Await(t, `trouble.textContent.startsWith("No news from") && members.textContent.includes("alone")`)
}
