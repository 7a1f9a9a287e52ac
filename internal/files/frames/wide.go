package frames

import (
	"fmt"

	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/questions/frames"
)

// readWide reads a table with a row for each link and a column for each time. An empty cell is no sample.
func (r *rowReader) readWide(b *frames.Builder) error {
	if err := r.skipHeader(); err != nil {
		return err
	}
	all, err := r.headerTimes()
	if err != nil {
		return r.ErrorAt(r.line, err)
	}
	var times, costs []float64
	for {
		more, err := r.next()
		if err != nil {
			return err
		}
		if !more {
			return r.finish("cell has no cost", "cells have no cost")
		}
		cells := r.records.Cells
		r.line = r.records.Line
		r.count++
		times, costs, err = r.parseWideRow(cells, all, times[:0], costs[:0])
		if err == nil {
			err = b.AddRow(model.Name{U: r.row.names[0], V: r.row.names[1], Key: r.row.names[2]}, times, costs)
		}
		if err := r.reject(cells, err); err != nil {
			return err
		}
	}
}

// headerTimes returns the time of each of the layout's wide columns.
func (r *rowReader) headerTimes() ([]float64, error) {
	l := r.layout
	for _, label := range l.wideTimes {
		r.times.Settle(label)
	}
	all, columns := make([]float64, len(l.wide)), map[float64]int{}
	for i, column := range l.wide {
		var err error
		all[i], err = r.times.Parse(l.wideTimes[i])
		if err != nil {
			return nil, fmt.Errorf("column %d: %w", column+1, err)
		}
		if earlier, repeated := columns[all[i]]; repeated {
			return nil, fmt.Errorf("columns %d and %d are both named for the time %s", earlier+1, column+1, text.Quote(l.wideTimes[i]))
		}
		columns[all[i]] = column
	}
	return all, nil
}

// parseWideRow sets the names of r.row, and appends the samples that the row has of all the times.
func (r *rowReader) parseWideRow(cells []string, all, times, costs []float64) (_, _ []float64, err error) {
	if err := r.checkWidth(cells); err != nil {
		return nil, nil, err
	}
	if err := r.parseNames(cells); err != nil {
		return nil, nil, err
	}
	for i, column := range r.layout.wide {
		if cells[column] == "" {
			continue
		}
		if isMissing(cells[column]) {
			r.noteGap()
			continue
		}
		cost, err := r.parseNumber(cells, column)
		if err != nil {
			return nil, nil, err
		}
		times, costs = append(times, all[i]), append(costs, cost)
	}
	return times, costs, nil
}
