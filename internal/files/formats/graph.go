package formats

import (
	"io"

	"github.com/kinetic-mst/kmst/internal/model"
)

// A detector examines the start of a file, from its first line that is neither
// blank nor a # comment. It returns the function that reads the file from that
// line on, or nil if the format is not its own.
type detector func(g *graphFile, start lineReader) func() error

// graphFile is a file on its way into a sink.
type graphFile struct {
	*textFile
	sink       model.Sink
	unweighted bool // some edge has had no weight
	measured   bool // some such edge has had an amount beside it

	// Of a table: its layout, and the row that the sink is being given.
	layout *layout
	row    []string
}

// ReadGraph passes the graph in r to sink, recognising the format by content.
// Every failure, the sink's included, is an *Error that names file. The sink
// may by then have received part or all of the graph.
func ReadGraph(r io.Reader, file string, opts Options, sink model.Sink) error {
	return (&graphFile{sink: sink}).read(r, file, opts)
}

func (g *graphFile) read(r io.Reader, file string, opts Options) (err error) {
	var xml bool
	if g.textFile, xml, err = openWhole(r, file, opts); err != nil {
		return err
	}
	if opts.Format == formatGraphML || opts.Format == "" && xml {
		err = g.readGraphML()
	} else {
		err = g.readLines()
	}
	if err == nil {
		g.report()
	}
	return err
}

func (g *graphFile) readLines() error {
	if err := g.skipToRows(); err != nil {
		return err
	}
	start := g.lines.preview()
	if start.text == "" {
		return g.readEdgeList()
	}
	detectors := []detector{detectMarked, detectForeign, detectMETIS, detectPercent, detectStream, detectTable}
	if g.opts.Format != "" {
		detectors = []detector{detectMarked, detectTable}
	}
	for _, detect := range detectors {
		if read := detect(g, start); read != nil {
			return read()
		}
	}
	return g.readEdgeList()
}

// markedFormat names the format that text says it has, or is "".
func markedFormat(text string) string {
	text = text[skipSpace(text, 0):]
	switch {
	case tntpStart.MatchString(text):
		return formatTNTP
	case matrixMarketStart.MatchString(text):
		return formatMatrixMarket
	case konectStart.MatchString(text):
		return formatKONECT
	case dimacsStart.MatchString(text):
		return formatDIMACS
	}
	return ""
}

// detectMarked claims the formats with a reader of their own, if the options or the file name one.
func detectMarked(g *graphFile, start lineReader) func() error {
	format := g.opts.Format
	if format == "" {
		format = markedFormat(start.text)
	}
	return map[string]func() error{
		formatTNTP:         (&tntp{graphFile: g}).read,
		formatMatrixMarket: g.readMatrixMarket,
		formatKONECT:       g.readKONECT,
		formatDIMACS:       g.readDIMACS,
		formatMETIS:        g.readMETIS,
	}[format]
}

// refusal is a reader that fails at the first row.
func (g *graphFile) refusal(err error) func() error {
	return func() error { return g.errorAt(g.lines.number+1, err) }
}

// defaultWeight is for an edge that has none.
func (g *graphFile) defaultWeight(n model.Name) float64 {
	g.unweighted = true
	return g.opts.defaultWeight(n)
}

func (g *graphFile) report() {
	g.reportSkipped()
	if g.sink.Vertices() == 0 {
		g.warnOfEmptiness(g.layout != nil)
	} else if g.opts.RandomWeights != nil && !g.unweighted {
		g.warn(0, "every edge has a weight, so --random-weights changes nothing here")
	}
}
