package framecmd

import (
	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/cli/printing"
	"github.com/kinetic-mst/kmst/internal/questions/frames"
	"github.com/kinetic-mst/kmst/internal/questions/frames/history"
	"github.com/kinetic-mst/kmst/internal/questions/frames/job"
)

// style appends the records of one run to a buffer, each with its newline.
type style interface {
	record(dst []byte, r *history.Record) []byte
}

// printer prints the records that some options ask for, and passes over any others.
type printer struct {
	*printing.Printer
	style style
	opts  history.Options
}

func newPrinter(c console.Console, timeline *frames.Timeline, opts history.Options, json bool) printer {
	p := printer{Printer: printing.New(c, json), opts: opts}
	if json {
		p.style = &jsonStyle{about{Timeline: timeline, opts: opts}}
	} else {
		p.style = newTextStyle(about{Timeline: timeline, opts: opts})
	}
	return p
}

func (p printer) record(r *history.Record) error {
	if r.Kind == history.Forest && !p.opts.Forest || (r.Kind == history.Swap || r.Kind == history.Change) && p.opts.Quiet {
		return nil
	}
	return p.Print(func(dst []byte) []byte { return p.style.record(dst, r) }, r.Weight)
}

// about is what a style knows of its run.
type about struct {
	*frames.Timeline
	opts history.Options
	room []kmst.Name
}

func (a *about) name(e job.Edge) kmst.Name { return kmst.Name(history.Name(a.Table, e)) }

// exchange names the edges of a swap or a change. The lists are good until the next call.
func (a *about) exchange(r *history.Record) (out, in []kmst.Name) {
	a.room = a.room[:0]
	for _, edges := range [2][]job.Edge{r.Out, r.In} {
		for _, e := range edges {
			a.room = append(a.room, a.name(e))
		}
	}
	return a.room[:len(r.Out)], a.room[len(r.Out):]
}
