package scale

import (
	"cmp"
	"slices"
	"strings"

	"github.com/kinetic-mst/kmst/internal/web/plot"
)

// dimension is one of the grid's.
type dimension struct {
	name string
	of   func(Cell) int
	// The names of lines leave out an optional dimension whose only value is 1.
	optional bool
}

var (
	byNodes    = &dimension{name: "nodes", of: func(c Cell) int { return c.Nodes }}
	byClients  = &dimension{name: "clients", of: func(c Cell) int { return c.Clients }, optional: true}
	dimensions = []*dimension{
		byNodes,
		{name: "edges", of: func(c Cell) int { return c.Edges }},
		{name: "cluster size", of: func(c Cell) int { return c.ClusterSize }},
		{name: "batch", of: func(c Cell) int { return c.Batch }},
		{name: "graphs", of: func(c Cell) int { return c.Graphs }, optional: true},
		byClients,
	}
)

// values lists the dimension's values among the cells, in rising order, with Auto last.
func (d *dimension) values(cells [][]*Result) (values []int) {
	for _, runs := range cells {
		values = append(values, d.of(runs[0].Cell))
	}
	slices.Sort(values)
	values = slices.Compact(values)
	if len(values) > 0 && values[0] == Auto {
		return append(values[1:], Auto)
	}
	return values
}

// longest is the dimension with the most values, the first if several tie.
func longest(cells [][]*Result) *dimension {
	return slices.MaxFunc(dimensions, func(a, b *dimension) int { return cmp.Compare(len(a.values(cells)), len(b.values(cells))) })
}

// chart plots each cell's median. It leaves out failed runs.
func (f figure) chart(results []*Result) *plot.Chart {
	cells := runsByCell(results)
	across := cmp.Or(f.across, longest(cells))
	named := slices.DeleteFunc(slices.Clone(dimensions), func(d *dimension) bool {
		return d == across || d.optional && slices.Equal(d.values(cells), []int{1})
	})
	c := &plot.Chart{Title: f.title, Note: f.note, XLabel: across.name, YLabel: f.unit}
	for place, value := range across.values(cells) {
		c.Categories = append(c.Categories, Label(value))
		at := slices.DeleteFunc(slices.Clone(cells), func(runs []*Result) bool { return across.of(runs[0].Cell) != value })
		if f.ideal != nil {
			c.Ideal = append(c.Ideal, plot.Point{Category: place, Value: f.ideal(at[0][0])})
		}
		for _, runs := range at {
			// Without one node's value, the greatest is not known.
			values := f.medians(runs)
			if last := len(values) - 1; known(sum(values)) {
				s := seriesNamed(c, seriesName(runs[0].Cell, named))
				s.Points = append(s.Points, plot.Point{Category: place, Value: values[last], Others: values[:last]})
			}
		}
	}
	return c
}

// medians matches the values of different runs by rank, since each run has nodes of its own.
func (f figure) medians(runs []*Result) []float64 {
	medians := make([]float64, len(f.values(runs[0])))
	for rank := range medians {
		medians[rank] = medianOf(runs, func(r *Result) float64 { return slices.Sorted(slices.Values(f.values(r)))[rank] })
	}
	return medians
}

func seriesName(c Cell, named []*dimension) string {
	parts := make([]string, len(named))
	for i, d := range named {
		parts[i] = d.name + " " + Label(d.of(c))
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
