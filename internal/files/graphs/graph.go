package graphs

import (
	"io"

	"github.com/kinetic-mst/kmst/internal/files/doubts"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

// graphFile is a file on its way into a sink.
type graphFile struct {
	*text.File
	// formats is the table of that name. A reader that has skipped titles comes back to
	// it, and Go does not let an entry of a table refer to the table's variable.
	formats          []format
	sink             model.Sink
	callerSink       model.Sink // the sink as it was given, before any other was put in front of it
	unweighted       bool       // some edge has had no weight
	warnedOfMeasures bool       // some such edge has had an amount beside it
	judged           bool       // the file is a list or a table, whose reading is judged at its end
	startDoubted     bool       // a detector has warned that it may be in another format, which leaves nothing to judge
	listCells        int        // how many cells its first row has, if they go by position

	// While a table is read, these are its layout and the row that the sink is being given.
	layout *layout
	row    []string
}

// Read passes the graph in r to sink, recognising the format by content.
// Every failure, the sink's included, is a *text.Error that names file. The sink
// may by then have received part or all of the graph.
func Read(r io.Reader, file string, opts text.Options, sink model.Sink) error {
	return (&graphFile{sink: sink}).read(r, file, opts)
}

func (g *graphFile) read(r io.Reader, file string, opts text.Options) error {
	if err := checkOptions(&opts); err != nil {
		return &text.Error{File: file, Line: 0, Err: err}
	}
	opened, isXML, err := text.OpenWhole(r, file, opts)
	if err != nil {
		return err
	}
	g.File, g.formats, g.callerSink = opened, formats, g.sink
	g.amendEdges()
	read := (*graphFile).readLines
	for _, f := range formats {
		if f.syntax != byLines && (opts.Format == f.name || opts.Format == "" && f.syntax == syntaxOf(opened, isXML)) {
			read = f.read
			g.Describe("format", f.name, "--format")
		}
	}
	slopes := g.watchSlopes()
	if err := read(g); err != nil {
		return err
	}
	slopes.report()
	g.report()
	g.nameColumns()
	return g.TakeDoubt()
}

// readLines reads the rest of a file that is neither XML nor JSON, in the format that the options
// name, or else the one that the file announces, or else the one that it looks like.
func (g *graphFile) readLines() error {
	if err := g.SkipToRows(); err != nil {
		return err
	}
	start := g.Lines.Preview()
	if start.Unread() == "" {
		return g.readEdgeList()
	}
	for _, f := range g.formats {
		if g.Options.Format == f.name || g.Options.Format == "" && f.isMarkedBy(start.Unread()) {
			g.Describe("format", f.name, "--format")
			return f.read(g)
		}
	}
	if read := g.guess(start); read != nil {
		return read()
	}
	return g.readRows()
}

// guess asks the formats that have no mark, between the detectors that only refuse a file.
func (g *graphFile) guess(start text.Lines) func() error {
	for _, detect := range []detector{detectUnread, detectForeign} {
		if refuse := detect(g, start); refuse != nil {
			return refuse
		}
	}
	for _, f := range g.formats {
		if f.guess == nil {
			continue
		}
		if read := f.guess(g, start); read != nil {
			g.Describe("format", f.name, "--format")
			return read
		}
	}
	return detectStream(g, start)
}

// defaultWeight returns the weight of an edge that has none, and notes that there was such an
// edge.
func (g *graphFile) defaultWeight(n model.Name) float64 {
	g.unweighted = true
	if g.Options.NumericNames {
		n.U, n.V = doubts.NumericName(n.U), doubts.NumericName(n.V)
	}
	return g.Options.DefaultWeight(n)
}

// report gives the warnings that are about the file as a whole.
func (g *graphFile) report() {
	g.ReportSkipped()
	g.warnOfIdleOptions()
	if g.sink.Vertices() == 0 {
		g.WarnOfEmptiness(g.layout != nil)
	} else if g.Options.RandomWeights != nil && !g.unweighted {
		g.Note(0, "every edge has a weight, so --random-weights changes nothing here")
	}
}
