package labcmd

import (
	"fmt"
	"slices"

	"github.com/kinetic-mst/kmst/internal/cli/printing"
	"github.com/kinetic-mst/kmst/internal/lab/scale"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/web/plot"
)

// scaleReport is the standard output of an experiment, which is written as the cells end.
type scaleReport interface {
	start(cells int, dir string) []byte
	cell(*scale.Result) []byte
	end(lab *scale.Lab, failed int, existing bool) []byte
}

// scaleColumn has a fixed width, since the later rows are not yet known.
type scaleColumn struct {
	heading, field string
	width          int
}

type scaleTable []scaleColumn

func (t scaleTable) appendHeadings(text []byte) []byte {
	for _, column := range t {
		text = fmt.Appendf(text, "%*s", column.width, column.heading)
	}
	return append(text, '\n')
}

// appendRow leaves the line open.
func (t scaleTable) appendRow(text []byte, row scale.Row) []byte {
	for _, column := range t {
		value := "-"
		if f := row.Field(column.field); model.Finite(f.Number) {
			value = plot.Short(f.Number)
		} else if f.Text != "" {
			value = f.Text
		}
		text = fmt.Appendf(text, " %*s", column.width-1, value)
	}
	return text
}

// scaleText prints a table of the runs. A table of medians follows unless the first says it all, and is nil then.
type scaleText struct{ runs, medians scaleTable }

func newScaleText(c *scale.Config) (s scaleText) {
	settings := scaleTable{{"CELL", "cell", 4}, {"NODES", "nodes", 6}, {"EDGES", "edges", 6}, {"SIZE", "cluster_size", 6}, {"BATCH", "batch", 6}}
	gains := scaleTable{{"CALLS/s", "calls_per_second", 8}, {"SWEEP x", "sweep_speedup", 8}}
	if slices.Max(c.Grid.Clients) > 1 {
		gains = append(gains, scaleColumn{"CALLS x", "call_speedup", 8}, scaleColumn{"CLIENTS", "clients", 8})
	}
	if slices.Max(c.Grid.Graphs) > 1 {
		gains = append(gains, scaleColumn{"GRAPHS", "graphs", 7})
	}
	s.runs = slices.Concat(settings, scaleTable{
		{"LOAD s", "load_seconds", 8}, {"SWAPS/s", "swaps_per_second", 8}, {"UPD/s", "updates_per_second", 7},
		{"p50 ms", "p50_ms", 7}, {"p99 ms", "p99_ms", 7}, {"MSG/SWAP", "messages_per_swap", 9}, {"B/SWAP", "bytes_per_swap", 7},
		{"CPU s", "max_cpu_seconds", 6}, {"PEAK B", "max_peak_bytes", 7}, {"BALANCE", "balance", 8}, {"COORD", "coordinator_share", 7},
	}, gains)
	if c.Repeat > 1 {
		s.runs = append(s.runs, scaleColumn{"RUN", "run", 4})
	}
	// A row that is printed before the cell that it is compared with has no speed-up.
	comparedLater := c.Grid.Nodes[0] > slices.Min(c.Grid.Nodes) || c.Grid.Clients[0] > slices.Min(c.Grid.Clients)
	if c.Repeat > 1 || comparedLater {
		s.medians = slices.Concat(settings, scaleTable{{"SWEEP s", "sweep_seconds", 8}, {"UPD/s", "updates_per_second", 7}, {"PEAK B", "max_peak_bytes", 7}}, gains)
	}
	return s
}

func (s scaleText) start(cells int, dir string) []byte {
	return s.runs.appendHeadings(fmt.Appendf(nil, "%s, with results in %s\n\n", printing.Counted(cells, "cell", "cells"), dir))
}

func (s scaleText) cell(r *scale.Result) []byte {
	row := r.Row()
	text := s.runs.appendRow(nil, row)
	if r.Err != nil {
		text = append(text, "  FAILED"...)
	} else if cut := row.Field("cut").Text; cut != "" {
		text = append(text, "  cut short: "+cut...)
	}
	return append(text, '\n')
}

func (s scaleText) end(lab *scale.Lab, _ int, existing bool) (text []byte) {
	if s.medians != nil {
		text = s.medians.appendHeadings([]byte("\nThe median of each cell's runs:\n\n"))
		for _, row := range lab.Medians() {
			text = append(s.medians.appendRow(text, row), '\n')
		}
	}
	text = append(text, "\nCPU and PEAK are the greatest of any node. An x marks a speed-up against the fewest nodes or clients.\n"...)
	if existing {
		text = append(text, "Peak memory is since the node's start, and any other work of the nodes counts too.\n"...)
	}
	return text
}

type scaleJSON struct{}

func (scaleJSON) start(cells int, dir string) []byte {
	return printing.NewObject(nil, "start").Count("cells", cells).Text("output", dir).Close()
}

func (scaleJSON) cell(r *scale.Result) []byte {
	text := appendRow(nil, "cell", r.Row())
	for _, row := range r.NodeRows() {
		text = appendRow(text, "node", row)
	}
	return text
}

func (scaleJSON) end(_ *scale.Lab, failed int, existing bool) []byte {
	return printing.NewObject(nil, "end").Count("failed", failed).Truth("fresh_nodes", !existing).Close()
}

func appendRow(dst []byte, kind string, row scale.Row) []byte {
	o := printing.NewObject(dst, kind)
	for _, f := range row {
		if f.Text != "" {
			o = o.Text(f.Name, f.Text)
		} else {
			o = o.Number(f.Name, f.Number)
		}
	}
	return o.Close()
}
