package scale

import (
	"encoding/csv"
	"errors"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/web/plot"
	"github.com/kinetic-mst/kmst/messages"
)

// invented is a result in which each phase takes 2 s, and each gauge of node n
// grows by n in it. Only the leader has a coordinator, and it builds one engine for each graph.
func invented(c Cell) *Result {
	r := &Result{Number: 1, Cell: c, latencies: []float64{0.002, 0.001, 0.009}}
	swept := model.Summary{T: 1, Swaps: 10, Weight: -5}
	for s, end := range []state{{}, {summary: swept}, {summary: swept, progress: progress{updates: 100}}, {summary: swept, progress: progress{updates: 103}}} {
		end.stats = &messages.Stats{Messages: 50 * int64(s+1)}
		r.phases = append(r.phases, phase{timing{took: 2 * time.Second}, slices.Repeat([]state{end}, c.Graphs)})
	}
	for n := 1; n <= c.Nodes; n++ {
		h := host{role: "leader", share: share{n, 100 * n}}
		for moment := range h.readings {
			reading := new(reading)
			for g := range gauges {
				reading.values[g] = float64(n * (moment + 7))
			}
			reading.values[engineBuilds] = float64(min(moment, 1) * c.Graphs)
			h.readings[moment] = reading
			if n > 1 {
				h.role, reading.values[coordinatorSeconds], reading.values[engineBuilds] = "voter", 0, 0
			}
		}
		r.hosts = append(r.hosts, h)
	}
	return r
}

// saved returns the rows of a file by the names of their columns.
func saved(t *testing.T, file string, results ...*Result) (rows []map[string]string) {
	t.Helper()
	dir := t.TempDir()
	if err := (&Lab{results: results}).save(dir); err != nil {
		t.Fatal(err)
	}
	text, err := os.ReadFile(filepath.Join(dir, file))
	if err != nil {
		t.Fatal(err)
	}
	lines, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range lines[1:] {
		row := map[string]string{}
		for i, name := range lines[0] {
			row[name] = line[i]
		}
		rows = append(rows, row)
	}
	return rows
}

func check(t *testing.T, got, want map[string]string) {
	t.Helper()
	for name, value := range want {
		if text, there := got[name]; !there || text != value {
			t.Errorf("%s is %q, want %q", name, text, value)
		}
	}
}

func TestFigures(t *testing.T) {
	r := invented(Cell{2, 300, Auto, 1, 1, 1})
	check(t, saved(t, "cells.csv", r)[0], map[string]string{
		"cluster_size": "auto", "batch": "1", "swaps_per_second": "5", "updates_per_second": "50", "calls": "3", "p50_ms": "2", "p99_ms": "9",
		"messages_per_swap": "5", "network_messages_per_swap": "0.3", "bytes_per_swap": "0.6", "cpu_seconds": "12", "max_cpu_seconds": "8",
		"max_peak_bytes": "22", "balance": "1.33333", "work_balance": "1.33333", "coordinator_share": "0.25", "leader_share": "0.333333",
		"weight": "-5", "rebuilds": "0", "cut": "", "error": "", "calls_per_second": "1.5", "stored": "false", "cpu_limit": "",
	})
	check(t, saved(t, "nodes.csv", r)[1], map[string]string{
		"role": "voter", "hosted_edges": "200", "peak_bytes": "22", "load_peak_bytes": "16", "cpu_seconds": "8", "sweep_cpu_seconds": "2",
		"sweep_coordinator_seconds": "0", "raft_sent_bytes": "8", "coordinator": "16",
	})
}

func TestFiguresAddUpTheGraphs(t *testing.T) {
	r := invented(Cell{2, 300, Auto, 1, 3, 1})
	r.phases[sweeping].graphs[1].summary.T = 0.5
	check(t, saved(t, "cells.csv", r)[0], map[string]string{
		"graphs": "3", "swaps": "30", "updates": "300", "messages_per_swap": "5", "weight": "-15", "rebuilds": "0", "t": "0.5",
	})
}

func TestWhatIsNotMeasuredIsEmpty(t *testing.T) {
	unread, restarted, failed := invented(Cell{2, 300, Auto, 1, 1, 1}), invented(Cell{2, 300, Auto, 2, 1, 1}), &Result{Err: errors.New("no\nluck")}
	clear(unread.hosts[1].readings[:])
	restarted.hosts[1].readings[stages].boot = "2"
	cells := saved(t, "cells.csv", unread, restarted, failed)
	check(t, cells[0], map[string]string{"swaps_per_second": "5", "balance": "1.33333", "bytes_per_swap": "", "max_cpu_seconds": "", "max_peak_bytes": "", "coordinator_share": ""})
	check(t, cells[1], map[string]string{"bytes_per_swap": "0.6", "cpu_seconds": ""})
	check(t, cells[2], map[string]string{"swaps": "", "calls": "", "error": "no\nluck"})
	nodes := saved(t, "nodes.csv", unread, failed)
	check(t, nodes[0], map[string]string{"cpu_seconds": "4"})
	check(t, nodes[len(nodes)-1], map[string]string{"hosted_edges": "200", "cpu_seconds": "", "peak_bytes": "", "actor_sent_bytes": ""})
}

func TestRebuildLosesTheCountOfMessages(t *testing.T) {
	r := invented(Cell{2, 300, Auto, 1, 1, 1})
	clear(r.hosts[1].readings[sweeping+1:])
	check(t, saved(t, "cells.csv", r)[0], map[string]string{"messages_per_swap": "5"})
	r.hosts[0].readings[sweeping+1].values[engineBuilds]++
	check(t, saved(t, "cells.csv", r)[0], map[string]string{"messages_per_swap": ""})
}

func TestTextIsNoFormula(t *testing.T) {
	for address, want := range map[string]string{
		"=1+1": "'=1+1", "+a": "'+a", "-a:1": "'-a:1", "@a": "'@a", "\t=a": "'\t=a", `a,"=b"`: `a,"=b"`, "a-b:1": "a-b:1",
	} {
		r := invented(Cell{1, 300, Auto, Auto, 1, 1})
		r.hosts[0].address = address
		check(t, saved(t, "nodes.csv", r)[0], map[string]string{"address": want})
	}
}

func TestDisagreement(t *testing.T) {
	wrong := func(r *Result) { r.phases[calling].graphs[0].summary.Weight = math.Nextafter(-5, 0) }
	for name, c := range map[string]struct {
		change func(*Result)
		caught bool
	}{
		"the same":      {func(*Result) {}, false},
		"one ulp":       {wrong, true},
		"one swap":      {func(r *Result) { r.phases[sweeping].graphs[0].summary.Swaps++ }, true},
		"at the load":   {func(r *Result) { r.phases[loading].graphs[0].summary.Weight++ }, true},
		"another graph": {func(r *Result) { wrong(r); r.Edges++ }, false},
		"fewer updates": {func(r *Result) { wrong(r); r.phases[calling].graphs[0].updates-- }, false},
		"another time":  {func(r *Result) { wrong(r); r.phases[calling].graphs[0].summary.T /= 2 }, false},
	} {
		r := invented(Cell{2, 300, 8, 1, 1, 1})
		c.change(r)
		if err := r.disagreement([]*Result{invented(Cell{1, 300, Auto, Auto, 1, 1})}); (err != nil) != c.caught {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestDisagreementIsGraphByGraph(t *testing.T) {
	one, two, three := invented(Cell{1, 300, Auto, Auto, 1, 1}), invented(Cell{1, 300, Auto, Auto, 2, 1}), invented(Cell{1, 300, Auto, Auto, 3, 1})
	two.phases[calling].graphs[1].summary.Weight++
	if err := two.disagreement([]*Result{one}); err != nil {
		t.Errorf("a graph that only one cell has gives %v", err)
	}
	if err := two.disagreement([]*Result{three}); err == nil || !strings.Contains(err.Error(), "graph 2") {
		t.Errorf("a wrong second graph gives %v", err)
	}
	two.phases[calling].graphs[1].gaps = true
	three.phases[calling].graphs[1].gaps = true
	if err := two.disagreement([]*Result{three}); err != nil {
		t.Errorf("graphs that may have had different updates give %v", err)
	}
}

func TestChartIsAgainstTheLongestDimension(t *testing.T) {
	var results []*Result
	for _, c := range (Grid{Nodes: []int{1, 2}, Edges: []int{300}, ClusterSizes: []int{8}, Batches: []int{Auto, 10, 1}, Graphs: []int{1}, Clients: []int{1}}).cells() {
		results = append(results, invented(c))
	}
	results[1].Err = errors.New("failed")
	clear(results[5].hosts[1].readings[:])
	got := figure{values: (*Result).cpu}.chart(results)
	want := &plot.Chart{XLabel: "batch", Categories: []string{"1", "10", "auto"}, Series: []plot.Series{
		{Name: "nodes 1, edges 300, cluster size 8", Points: []plot.Point{{Category: 0, Value: 4, Others: []float64{}}, {Category: 2, Value: 4, Others: []float64{}}}},
		{Name: "nodes 2, edges 300, cluster size 8", Points: []plot.Point{{Category: 1, Value: 8, Others: []float64{4}}, {Category: 2, Value: 8, Others: []float64{4}}}},
	}}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestEveryColumnIsDocumented(t *testing.T) {
	manual, err := os.ReadFile("../../../docs/scaling.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range append(placeholder.Row(), placeholder.NodeRows()[0]...) {
		if !strings.Contains(string(manual), "`"+f.Name+"`") {
			t.Errorf("%s is not in the manual", f.Name)
		}
	}
}
