package scale

import "slices"

// speedup compares a cell with its base: the cell that has the least value of one setting, and
// the same of all others. It is unknown until both have a run that can be compared.
type speedup struct {
	measured float64
	// This is how many times the base's nodes or clients the cell has.
	ideal float64
}

// compare brings the speed-ups of all results up to date. All runs of a cell get the same.
func (l *Lab) compare() {
	runs := map[Cell][]*Result{}
	for _, r := range succeeded(l.results) {
		runs[r.Cell] = append(runs[r.Cell], r)
	}
	for _, r := range l.results {
		fewestNodes, fewestClients := r.Cell, r.Cell
		if l.config.Servers == nil {
			fewestNodes.Nodes = slices.Min(l.config.Grid.Nodes)
		}
		fewestClients.Clients = slices.Min(l.config.Grid.Clients)
		r.sweepSpeedup = speedup{
			measured: ratio(medianOf(runs[fewestNodes], (*Result).wholeSweep), medianOf(runs[r.Cell], (*Result).wholeSweep)),
			ideal:    ratio(float64(r.Nodes), float64(fewestNodes.Nodes)),
		}
		r.callSpeedup = speedup{
			measured: ratio(medianOf(runs[r.Cell], (*Result).callsPerSecond), medianOf(runs[fewestClients], (*Result).callsPerSecond)),
			ideal:    ratio(float64(r.Clients), float64(fewestClients.Clients)),
		}
	}
}

// wholeSweep is the sweep's seconds. They are unknown if it was cut short, since it then did other work than its base.
func (r *Result) wholeSweep() float64 {
	if r.phases[sweeping].cut {
		return unknown
	}
	return r.seconds(sweeping)
}

func succeeded(results []*Result) []*Result {
	return slices.DeleteFunc(slices.Clone(results), func(r *Result) bool { return r.Err != nil })
}

func medianOf(runs []*Result, figure func(*Result) float64) float64 {
	values := make([]float64, len(runs))
	for i, r := range runs {
		values[i] = figure(r)
	}
	return median(values)
}

// runsByCell groups the runs that have not failed, in the order of their first.
func runsByCell(results []*Result) (groups [][]*Result) {
	for _, r := range succeeded(results) {
		i := slices.IndexFunc(groups, func(runs []*Result) bool { return runs[0].Cell == r.Cell })
		if i < 0 {
			i, groups = len(groups), append(groups, nil)
		}
		groups[i] = append(groups[i], r)
	}
	return groups
}

// Medians has a row for each cell with a run that has not failed. Each number in it is the median of those runs.
func (l *Lab) Medians() (rows []Row) {
	for _, runs := range runsByCell(l.results) {
		row := runs[0].Row()
		for i := range row {
			row[i].Number = medianOf(runs, func(r *Result) float64 { return r.Row()[i].Number })
		}
		rows = append(rows, row)
	}
	return rows
}
