package scale

import (
	"errors"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/kinetic-mst/kmst/internal/web/plot"
)

// lasting has a run of a cell for each number of seconds, which both its sweep and its calls take.
func lasting(nodes, clients int, seconds ...time.Duration) (runs []*Result) {
	for _, s := range seconds {
		r := invented(Cell{nodes, 300, Auto, Auto, 1, clients})
		r.phases[sweeping].took = s * time.Second
		r.phases[calling].took = s * time.Second
		runs = append(runs, r)
	}
	return runs
}

func compared(runs ...[]*Result) *Lab {
	l := &Lab{config: Config{Grid: Grid{Nodes: []int{8, 2}, Clients: []int{1, 4}}}, results: slices.Concat(runs...)}
	l.compare()
	return l
}

func TestSpeedupsAreOfMedians(t *testing.T) {
	failed := lasting(8, 1, 1000)
	failed[0].Err = errors.New("failed")
	l := compared(lasting(8, 1, 4, 100, 3), failed, lasting(2, 1, 14, 10), lasting(8, 4, 2))
	rows := saved(t, "cells.csv", l.results...)
	check(t, rows[1], map[string]string{"sweep_speedup": "3", "call_speedup": "1"})
	check(t, rows[3], map[string]string{"sweep_speedup": "", "call_speedup": ""})
	check(t, rows[4], map[string]string{"sweep_speedup": "1"})
	check(t, rows[6], map[string]string{"sweep_speedup": "", "call_speedup": "2"})
	var seconds []float64
	for _, row := range l.Medians() {
		seconds = append(seconds, row.Field("sweep_seconds").Number)
	}
	if want := []float64{4, 12, 2}; !slices.Equal(seconds, want) {
		t.Errorf("got the medians %v, want %v", seconds, want)
	}
}

func TestASweepCutShortHasNoSpeedup(t *testing.T) {
	base := lasting(2, 1, 10, 10, 10)
	base[2].phases[sweeping].cut = true
	check(t, saved(t, "cells.csv", compared(lasting(8, 1, 5), base).results...)[0], map[string]string{"sweep_speedup": ""})
}

func TestChartsHaveMediansAndTheIdeal(t *testing.T) {
	l, figures := compared(lasting(8, 1, 1, 5, 100), lasting(2, 1, 10)), plots(false)
	for file, want := range map[string]struct{ line, ideal []float64 }{
		"swaps":   {[]float64{1, 2}, nil},
		"speedup": {[]float64{1, 2}, []float64{1, 4}},
	} {
		c := figures[slices.IndexFunc(figures, func(f figure) bool { return f.file == file })].chart(l.results)
		if len(c.Series) != 1 || !reflect.DeepEqual(heights(c.Series[0].Points), want.line) || !reflect.DeepEqual(heights(c.Ideal), want.ideal) {
			t.Errorf("%s: got %+v, want %+v", file, c, want)
		}
	}
}

func heights(points []plot.Point) (values []float64) {
	for _, p := range points {
		values = append(values, p.Value)
	}
	return values
}
