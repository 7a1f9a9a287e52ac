package labcmd

import (
	"fmt"

	"github.com/kinetic-mst/kmst/internal/cli/printing"
	"github.com/kinetic-mst/kmst/internal/lab/scale"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/web/plot"
)

// scaleReport is the standard output of an experiment, which is written as the cells end.
type scaleReport interface {
	start(cells int, dir string) []byte
	cell(*scale.Result) []byte
	end(failed int, existing bool) []byte
}

type scaleText struct{}

// The widths are fixed, since the later rows are not yet known.
var scaleColumns = []struct {
	heading, field string
	width          int
}{
	{"CELL", "cell", 4}, {"NODES", "nodes", 6}, {"EDGES", "edges", 6}, {"SIZE", "cluster_size", 6}, {"BATCH", "batch", 6},
	{"LOAD s", "load_seconds", 8}, {"SWAPS/s", "swaps_per_second", 8}, {"UPD/s", "updates_per_second", 7},
	{"p50 ms", "p50_ms", 7}, {"p99 ms", "p99_ms", 7}, {"MSG/SWAP", "messages_per_swap", 9}, {"B/SWAP", "bytes_per_swap", 7},
	{"CPU s", "max_cpu_seconds", 6}, {"PEAK B", "max_peak_bytes", 7}, {"BALANCE", "balance", 8}, {"COORD", "coordinator_share", 7},
}

func (scaleText) start(cells int, dir string) []byte {
	text := fmt.Appendf(nil, "%s, with results in %s\n\n", printing.Counted(cells, "cell", "cells"), dir)
	for _, column := range scaleColumns {
		text = fmt.Appendf(text, "%*s", column.width, column.heading)
	}
	return append(text, '\n')
}

func (scaleText) cell(r *scale.Result) (text []byte) {
	row := r.Row()
	for _, column := range scaleColumns {
		value := "-"
		if f := row.Field(column.field); model.Finite(f.Number) {
			value = plot.Short(f.Number)
		} else if f.Text != "" {
			value = f.Text
		}
		text = fmt.Appendf(text, " %*s", column.width-1, value)
	}
	if r.Err != nil {
		text = append(text, "  FAILED"...)
	} else if cut := row.Field("cut").Text; cut != "" {
		text = append(text, "  cut short: "+cut...)
	}
	return append(text, '\n')
}

func (scaleText) end(_ int, existing bool) []byte {
	text := []byte("\nCPU and PEAK are the greatest of any node.\n")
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

func (scaleJSON) end(failed int, existing bool) []byte {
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
