package printing

import (
	"math"
	"strconv"
	"sync"
	"time"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

// style appends records to a buffer, each with its newline.
type style interface {
	start(dst []byte, s kmst.Summary) []byte
	end(dst []byte, s kmst.Summary) []byte
	total(dst []byte, t kmst.Total) []byte
	// record takes any record but a total. It is given the line of the operation, or 0.
	record(dst []byte, r kmst.Record, line int) []byte
	event(dst []byte, e kmst.Event) []byte
}

const (
	// BufferSize is how many bytes of output are gathered for one write.
	BufferSize = 64 << 10
	// Records wait no longer than this for the buffer to fill, so that a slow
	// run shows progress and notices a closed pipe.
	printerDelay = 100 * time.Millisecond
)

// Printer writes whole records to standard output.
type Printer struct {
	console.Console
	style  style
	warned bool

	lastTotal totalText

	mu     sync.Mutex // against the timer
	buffer []byte
	timer  *time.Timer
	failed error
}

// New returns a printer of JSON Lines, or else of text.
func New(c console.Console, json bool) *Printer {
	if json {
		return &Printer{Console: c, style: jsonStyle{}}
	}
	return &Printer{Console: c, style: textStyle{}}
}

// Start adds the first record. The next Flush reports any failure.
func (p *Printer) Start(s kmst.Summary) { p.summary(s, p.style.start) }

// End adds the last record. The next Flush reports any failure.
func (p *Printer) End(s kmst.Summary) { p.summary(s, p.style.end) }

func (p *Printer) summary(s kmst.Summary, write func([]byte, kmst.Summary) []byte) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.checkRange(s.Weight)
	p.buffer = write(p.buffer, s)
}

// Record prints r. The Op of a change must be its line, as it is from [kmst.Graph.Run].
func (p *Printer) Record(r kmst.Record) error {
	line, weight := 0, 0.0
	switch r := r.(type) {
	case kmst.Change:
		line, weight = r.Op, r.Weight
	case kmst.Swap:
		weight = r.Weight
	case kmst.Total:
		return p.Print(func(dst []byte) []byte { return p.lastTotal.append(dst, r, p.style) }, r.Weight)
	case kmst.Bottleneck:
		weight = r.Weight
	case kmst.Forest:
		weight = weightOutOfRange(r)
	}
	return p.Print(func(dst []byte) []byte { return p.style.record(dst, r, line) }, weight)
}

// Print writes a record soon. It is given any weight in the record, to warn if that is out of range.
func (p *Printer) Print(appendRecord func([]byte) []byte, weight float64) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.checkRange(weight)
	p.buffer = appendRecord(p.buffer)
	if len(p.buffer) >= BufferSize {
		p.write()
	} else if p.timer == nil {
		p.timer = time.AfterFunc(printerDelay, func() { _ = p.Flush() }) // the error is kept
	}
	return p.failed
}

// Event prints e at once.
func (p *Printer) Event(e kmst.Event) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	switch r := e.Record.(type) {
	case kmst.Change:
		p.checkRange(r.Weight)
	case kmst.Swap:
		p.checkRange(r.Weight)
	}
	p.buffer = p.style.event(p.buffer, e)
	p.write()
	return p.failed
}

func (p *Printer) checkRange(weight float64) {
	if !p.warned && !model.Finite(weight) {
		p.Warn("a weight is beyond the range of float64 and cannot be printed; the forest is still exact")
		p.warned = true
	}
}

// Flush writes the records that are waiting. Once a write has failed, it always returns that error.
func (p *Printer) Flush() error {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.write()
	return p.failed
}

func (p *Printer) write() {
	if p.timer != nil {
		p.timer.Stop()
		p.timer = nil
	}
	if p.failed == nil && len(p.buffer) > 0 {
		p.failed = console.WriteOutput(p.Out, p.buffer)
	}
	p.buffer = p.buffer[:0]
}

// AppendFloat appends the shortest text that reads back as the finite x, with
// an exponent only where encoding/json would write one.
func AppendFloat(dst []byte, x float64) []byte {
	if x == 0 {
		return append(dst, '0')
	}
	if size := math.Abs(x); size >= 1e-6 && size < 1e21 {
		return text.AppendShortest(dst, x)
	}
	dst = strconv.AppendFloat(dst, x, 'e', -1, 64)
	if n := len(dst); dst[n-4] == 'e' && dst[n-2] == '0' {
		dst = append(dst[:n-2], dst[n-1])
	}
	return dst
}
