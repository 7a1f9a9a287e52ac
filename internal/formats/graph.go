package formats

import (
	"bufio"
	"bytes"
	"errors"
	"io"

	"github.com/kinetic-mst/kmst/internal/model"
)

// Options chooses among the columns of a file that names them. A column that is
// left empty is found by its usual names.
type Options struct {
	Source, Target, Weight, Slope string
	// EndWeight names the weight at t = 1, in place of Slope.
	EndWeight string
	// Warn, unless nil, receives messages that begin "FILE:LINE: ".
	Warn func(message string)
}

// previewBytes is how far past its first row a file is examined for its format.
const previewBytes = 16 << 10

// A detector examines the start of a file, from its first line that is neither
// blank nor a # comment. It returns the function that reads the file from that
// line on, or nil if the format is not its own.
type detector func(g *graphFile, start lineReader) func() error

// detectors are tried in order. A file that none claims is an edge list.
var detectors = []detector{detectTNTP, detectForeign, detectTable}

// ReadGraph passes the graph in r to sink, recognising the format by content.
// Every failure, the sink's included, is an *Error that names file. The sink
// may by then have received part or all of the graph.
func ReadGraph(r io.Reader, file string, opts Options, sink model.Sink) error {
	g := &graphFile{name: file, opts: opts, sink: sink}
	if opts.Slope != "" && opts.EndWeight != "" {
		return g.errorAt(0, errors.New("--slope and --end-weight cannot be used together"))
	}
	if err := g.open(r); err != nil {
		return err
	}
	for {
		line, ok := g.next()
		if !ok {
			break
		}
		if hasFields(line) {
			g.lines.unread(line)
			read := g.detect()
			return read()
		}
	}
	if g.err != nil {
		return g.err
	}
	return g.readEdgeList()
}

// graphFile is what the readers of all formats share.
type graphFile struct {
	name  string
	opts  Options
	sink  model.Sink
	lines *lineReader
	err   error // why next returned false; nil at the end of the file
}

// open checks the first bytes of r, before they are taken for text.
func (g *graphFile) open(r io.Reader) error {
	buffered := bufio.NewReaderSize(r, signatureBytes)
	start, err := buffered.Peek(signatureBytes)
	switch {
	case err == nil:
		g.lines = newLineReader(buffered)
	case errors.Is(err, io.EOF):
		// A terminal signals the end only once.
		g.lines = newLineReader(bytes.NewReader(start))
	default:
		return g.errorAt(1, err)
	}
	return g.errorAt(1, checkSignature(start))
}

func (g *graphFile) detect() func() error {
	start := g.lines.preview(previewBytes)
	for _, detect := range detectors {
		if read := detect(g, start); read != nil {
			return read
		}
	}
	return g.readEdgeList
}

// next returns the next line, or false after setting g.err.
func (g *graphFile) next() (string, bool) {
	line, err := g.lines.next()
	switch {
	case err == nil:
		return line, true
	case isLineFault(err):
		g.err = g.errorHere(err)
	case !errors.Is(err, io.EOF):
		g.err = g.errorAt(g.lines.number+1, err)
	}
	return "", false
}

// errorAt gives err its place, and leaves nil as it is.
func (g *graphFile) errorAt(line int, err error) error {
	if err == nil {
		return nil
	}
	return &Error{g.name, line, err}
}

// errorHere is errorAt for the line last read.
func (g *graphFile) errorHere(err error) error { return g.errorAt(g.lines.number, err) }

func (g *graphFile) warn(line int, message string) {
	if g.opts.Warn != nil {
		g.opts.Warn(g.errorAt(line, errors.New(message)).Error())
	}
}
