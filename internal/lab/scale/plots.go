package scale

import (
	"cmp"
	"slices"
	"strings"

	"github.com/kinetic-mst/kmst/internal/web/plot"
)

// figure is a plot. Of a cell's values, its line goes through the greatest.
type figure struct {
	file, title, unit, note string
	values                  func(*Result) []float64
}

func plots(existing bool) []figure {
	one := func(value func(*Result) float64) func(*Result) []float64 {
		return func(r *Result) []float64 { return []float64{value(r)} }
	}
	const byNode = "The line is the greatest, and rings are the other nodes."
	memory := "Peak memory of each node"
	if existing {
		memory += ", since its start"
	}
	return []figure{
		{"swaps", "Swaps a second", "swaps / s", "In the sweep.", one((*Result).swapsPerSecond)},
		{"updates", "Updates a second", "updates / s", "Streamed by one client.", one((*Result).updatesPerSecond)},
		{"p50", "Median latency", "milliseconds", "Of a call with one update.", one((*Result).p50)},
		{"p99", "99th percentile of latency", "milliseconds", "Of a call with one update.", one((*Result).p99)},
		{"messages", "Messages a swap", "messages / swap", "Between the coordinator and the clusters, wherever they are.", one((*Result).messagesPerSwap)},
		{"network-messages", "Network messages a swap", "messages / swap", "Actor messages between nodes.", one((*Result).networkMessagesPerSwap)},
		{"bytes", "Bytes a swap", "bytes / swap", "Sent between nodes, by actors and Raft.", one((*Result).bytesPerSwap)},
		{"cpu", "CPU time of each node", "seconds", byNode, (*Result).cpu},
		{"memory", memory, "resident bytes", byNode, (*Result).peaks},
		{"balance", "Balance", "most edges on a node / mean", "After the load. 1 is even.", one((*Result).balance)},
		{"coordinator", "The coordinator's share of the work", "percent", "Of the CPU time of the coordinator and the clusters in the sweep.",
			one(func(r *Result) float64 { return 100 * r.coordinatorShare(sweeping) })},
	}
}

// dimension is one of the grid's.
type dimension struct {
	name string
	of   func(*Result) int
}

var dimensions = []dimension{
	{"nodes", func(r *Result) int { return r.Nodes }},
	{"edges", func(r *Result) int { return r.Edges }},
	{"cluster size", func(r *Result) int { return r.ClusterSize }},
	{"batch", func(r *Result) int { return r.Batch }},
}

// values lists the dimension's values among the results, in rising order, with Auto last.
func (d dimension) values(results []*Result) (values []int) {
	for _, r := range results {
		values = append(values, d.of(r))
	}
	slices.Sort(values)
	values = slices.Compact(values)
	if len(values) > 0 && values[0] == Auto {
		return append(values[1:], Auto)
	}
	return values
}

// chart plots the figure against the dimension with the most values, the first if several tie. It leaves out failed cells.
func (f figure) chart(results []*Result) *plot.Chart {
	results = slices.DeleteFunc(slices.Clone(results), func(r *Result) bool { return r.Err != nil })
	across := slices.MaxFunc(dimensions, func(a, b dimension) int { return cmp.Compare(len(a.values(results)), len(b.values(results))) })
	places := across.values(results)
	c := &plot.Chart{Title: f.title, Note: f.note, XLabel: across.name, YLabel: f.unit}
	for _, value := range places {
		c.Categories = append(c.Categories, Label(value))
	}
	for place, value := range places {
		for _, r := range results {
			if across.of(r) != value {
				continue
			}
			// Without one node's value, the greatest is not known.
			values := slices.Sorted(slices.Values(f.values(r)))
			if last := len(values) - 1; known(sum(values)) {
				s := seriesNamed(c, seriesName(r, across))
				s.Points = append(s.Points, plot.Point{Category: place, Value: values[last], Others: values[:last]})
			}
		}
	}
	return c
}

func seriesName(r *Result, across dimension) string {
	var parts []string
	for _, d := range dimensions {
		if d.name != across.name {
			parts = append(parts, d.name+" "+Label(d.of(r)))
		}
	}
	return strings.Join(parts, ", ")
}

// seriesNamed adds the series if it is new.
func seriesNamed(c *plot.Chart, name string) *plot.Series {
	i := slices.IndexFunc(c.Series, func(s plot.Series) bool { return s.Name == name })
	if i < 0 {
		i, c.Series = len(c.Series), append(c.Series, plot.Series{Name: name})
	}
	return &c.Series[i]
}
