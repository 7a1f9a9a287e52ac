package formats

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// takeSamples splits the start of a file by each delimiter that the format allows.
func takeSamples(start lineReader, format string) (samples []sample) {
	delimiters := map[string]string{"": "\t;, ", formatCSV: ";,", formatTSV: "\t", formatEdgeList: " "}[format]
	for _, delimiter := range []byte(delimiters) {
		if s, ok := takeSample(start, delimiter); ok {
			samples = append(samples, s)
		}
	}
	return samples
}

// detectTable claims delimited files, files with named columns, and lists that need a word of warning.
func detectTable(g *graphFile, start lineReader) func() error {
	samples := takeSamples(start, g.opts.Format)
	if !g.opts.choosesColumns() && g.opts.Format == "" && slices.ContainsFunc(samples, sample.isMatrix) {
		return g.refusal(errors.New("this looks like a matrix, with a row and a column for each vertex; list its edges instead, one to a row, as in from,to,weight"))
	}
	if t, ok := findHeader(samples, &g.opts); ok {
		return func() error { return t.read(g) }
	}
	for _, s := range samples {
		if n := s.titles(&g.opts); n > 0 {
			if header := s.rows[n-1].line; slices.ContainsFunc(samples, func(other sample) bool { return other.hasColumnsAt(header) }) {
				if n--; n == 0 {
					continue
				}
			}
			return func() error { return g.readBelowTitles(s.delimiter, n) }
		}
	}
	if len(samples) == 0 {
		return nil
	}
	if read := detectEmptyColumn(g, samples[0]); read != nil {
		return read
	}
	s, read := samples[len(samples)-1], g.readEdgeList
	if best, ok := findDelimiter(samples, &g.opts); ok {
		t := best.asTable(&g.opts)
		if s, read = best, func() error { return t.read(g) }; t.named || t.doubtful {
			return read
		}
	}
	if g.opts.Format != "" || g.opts.choosesColumns() {
		return read
	}
	s.warnOfTimes(g)
	if s.isBareMatrix() {
		g.warn(s.rows[0].line, "this looks like a matrix of distances, but each row is read as one edge; list a matrix's edges instead, or confirm with --format")
	}
	if s.startsOddly() {
		return func() error { return g.readDoubting(s.rows[0], read) }
	}
	return read
}

func (g *graphFile) readBelowTitles(delimiter byte, n int) error {
	r := recordReader{lines: g.lines, delimiter: delimiter}
	if err := r.skipTitles(g.textFile, n, false); err != nil {
		return g.errorAt(r.line, err)
	}
	return g.readLines()
}

// findHeader looks for a row that names both ends, perhaps below titles.
func findHeader(samples []sample, opts *Options) (table, bool) {
	for _, s := range samples {
		for titles := range min(maxTitles+1, len(s.rows)) {
			if rest := s.below(titles); !rest.keepsOtherDelimiter() && rest.headsTitles(s.rows[:titles]) && rest.namesEnds(opts) {
				return table{delimiter: s.delimiter, titles: titles, named: true}, true
			}
		}
	}
	return table{}, false
}

// detectEmptyColumn deals with two tabs at the same place in every row, which may
// enclose an empty cell or may only line up a list.
func detectEmptyColumn(g *graphFile, s sample) func() error {
	if s.delimiter != '\t' || g.opts.Format != "" || s.margin() > 0 {
		return nil
	}
	first := s.rows[0]
	column := slices.Index(first.cells, "")
	if column < 0 || slices.ContainsFunc(s.rows, func(r row) bool { return len(r.cells) != len(first.cells) || r.cells[column] != "" }) {
		return nil
	}
	switch {
	case g.opts.choosesByNumber():
		return func() error { return table{delimiter: '\t'}.read(g) }
	case column > 1 || len(first.cells) > 2 && looksNumeric(first.cells[2]) && !looksNumeric(first.cells[0]):
		return g.refusal(errors.New("a column is empty in every row; give --format edgelist if the tabs only line up the fields, " +
			"or choose columns by number, as in --weight 4"))
	}
	g.warn(first.line, "two tabs after the first name are read as one, not as an empty column; --format edgelist confirms that")
	return g.readEdgeList
}

// isMatrix reports whether the rows below the first start with its labels, in order, and go on with numbers.
func (s sample) isMatrix() bool {
	if s.delimiter == spaces || len(s.rows) < 3 || len(s.rows) > len(s.rows[0].cells) {
		return false
	}
	corner, labels := s.rows[0].cells[0], s.rows[0].cells[1:]
	if corner != "" && slices.ContainsFunc(labels, looksNumeric) || newHeader(labels).namesNumbers() {
		return false
	}
	for i, r := range s.rows[1:] {
		if r.cells[0] != labels[i] || len(r.cells) > 1 && !slices.ContainsFunc(r.cells[1:], looksNumeric) {
			return false
		}
	}
	return true
}

// isBareMatrix reports whether the rows are a symmetric square with zeros on the diagonal.
// One of three or four rows is also a valid list of edges.
func (s sample) isBareMatrix() bool {
	if len(s.rows) < 3 || slices.ContainsFunc(s.rows, func(r row) bool { return len(r.cells) != len(s.rows) }) {
		return false
	}
	for i, r := range s.rows {
		for j, cell := range r.cells {
			if !looksNumeric(cell) || cell != s.rows[j].cells[i] || i == j && strings.Trim(cell, "0.,") != "" {
				return false
			}
		}
	}
	return true
}

// margin counts the columns on the left that are empty in every row.
func (s sample) margin() int {
	margin := len(s.rows[0].cells)
	for _, r := range s.rows {
		margin = min(margin, max(0, slices.IndexFunc(r.cells, func(cell string) bool { return cell != "" })))
	}
	return margin
}

// warnOfTimes speaks up if the last number of every row looks like the time of an event.
func (s sample) warnOfTimes(g *graphFile) {
	if len(s.rows) <= enoughRows || slices.ContainsFunc(s.rows, func(r row) bool {
		return !isWeightedEdge(r.cells) || !isUnixTime(r.cells[len(r.cells)-1])
	}) {
		return
	}
	role := positionalNames[len(s.rows[0].cells)-1]
	g.warn(s.rows[0].line, fmt.Sprintf("the last column looks like Unix times, and is read as the %s; if this is a stream of events, %s", role, adviceRun))
}
