package graphcmd

import (
	"context"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/cli/printing"
	"github.com/kinetic-mst/kmst/internal/cli/saving"
	"github.com/kinetic-mst/kmst/internal/files/export"
	"github.com/kinetic-mst/kmst/internal/files/graphs"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/questions/dwell"
)

// dwellFlags ask a sweep how long each edge is in the forest.
type dwellFlags struct {
	wanted bool
	output string
}

func (d *dwellFlags) register(command *cobra.Command) {
	command.Flags().BoolVar(&d.wanted, "dwell", false, "give the share of the time that each edge spends in the forest")
	command.Flags().Var(cmdline.Text(&d.output, nil), "output", "also save those shares in `FILE`, as CSV; with -, print that and nothing else")
}

// withGraph is the function of that name for the work of a sweep, which it follows with the dwell times if they are wanted.
func (d *dwellFlags) withGraph(c console.Console, command *cobra.Command, f *graphFlags, path string, sweep func(context.Context, *session) error) error {
	if !d.wanted {
		if err := cmdline.RefuseFlags(command, "saves the dwell times, and needs --dwell; to save the swaps, give --swaps", "output"); err != nil {
			return err
		}
		return withGraph(c, command, f, path, sweep)
	}
	save, err := d.saver(c, command)
	if err != nil {
		return err
	}
	if d.output == "-" {
		c.Out = io.Discard
	}
	quiet := f.options.Quiet
	f.options.Quiet = false
	return withReplay(c, command, f, path, func(ctx context.Context, s *session, again *replay) error {
		s.quiet = quiet
		tally, err := s.tally(ctx, sweep, math.IsInf(*f.to, 1))
		if err != nil {
			return err
		}
		dwells, err := tally.dwells(ctx, again)
		if err != nil {
			return err
		}
		if err := save(func(w io.Writer) error { return tally.writeCSV(w, dwells) }); err != nil {
			return err
		}
		if err := s.flush(); err != nil {
			return err
		}
		tally.warn(s.Console, len(dwells))
		return s.out.Dwells(dwells, tally.last.Edges)
	})
}

// saver returns a function that does nothing if no file is wanted.
func (d *dwellFlags) saver(c console.Console, command *cobra.Command) (saving.Func, error) {
	if d.output == "" {
		return func(func(io.Writer) error) error { return nil }, nil
	}
	if format := export.FormatOf(d.output); format != "" && format != "csv" {
		return nil, cmdline.Usagef("dwell times are saved only as CSV, so end the name %q in .csv", d.output)
	}
	return saving.Saver(c, command, "output")
}

// tally is the stays of the edges in the forest, from the first state of a sweep to its last.
type tally struct {
	ledger      dwell.Ledger[kmst.Name]
	first, last kmst.Summary
	lastSwap    kmst.Swap
	// endless says that the sweep runs to infinity, so that its last forest lasts for ever.
	endless bool
}

// tally does a sweep, whose graph must not be quiet.
func (s *session) tally(ctx context.Context, sweep func(context.Context, *session) error, endless bool) (t *tally, err error) {
	t = &tally{endless: endless}
	t.first, err = s.graph.Summary(ctx)
	if err != nil {
		return nil, err
	}
	forest, err := s.graph.Forest(ctx)
	if err != nil {
		return nil, err
	}
	for _, e := range forest.Edges {
		t.ledger.Enter(e.Name(), t.first.T)
	}
	s.onSwap = t.swap
	if err := sweep(ctx, s); err != nil {
		return nil, err
	}
	t.last, err = s.graph.Summary(ctx)
	return t, err
}

func (t *tally) swap(s kmst.Swap) {
	t.lastSwap = s
	for _, name := range s.Out {
		t.ledger.Leave(name, s.T)
	}
	for _, name := range s.In {
		t.ledger.Enter(name, s.T)
	}
}

// shares has those of the edges that have entered. In an endless sweep, the edges of the last swap
// are neither always nor never in the forest, so their shares stay a rounding away from 1 and 0.
func (t *tally) shares() map[kmst.Name]float64 {
	shares := maps.Collect(t.ledger.Shares(t.first.T, t.last.T))
	if t.endless {
		const rounding = 0x1p-53
		for _, name := range slices.Concat(t.lastSwap.Out, t.lastSwap.In) {
			shares[name] = min(max(shares[name], rounding), 1-rounding)
		}
	}
	return shares
}

// dwells lists every edge of the GRAPH by age. Without one, it lists those that have been in the forest, as they entered.
func (t *tally) dwells(ctx context.Context, again *replay) (dwells []printing.Dwell, err error) {
	shares := t.shares()
	if again == nil {
		for name := range t.ledger.Shares(t.first.T, t.last.T) {
			dwells = append(dwells, printing.Dwell{Edge: name, Share: shares[name]})
		}
		return dwells, nil
	}
	options := text.Options(again.options)
	options.Warn = nil // the first reading has warned
	read := func(sink model.Sink) error { return graphs.Read(again.contents, again.name, options, sink) }
	dwells = make([]printing.Dwell, 0, t.last.Edges)
	_, err = graph.Scan(ctx, read, func(r model.Row, vertices []string) error {
		name := kmst.Name(r.Named(vertices).Name)
		dwells = append(dwells, printing.Dwell{Edge: name, Share: shares[name]})
		return nil
	})
	return dwells, err
}

func (t *tally) writeCSV(w io.Writer, dwells []printing.Dwell) error {
	rows := make([]export.Dwell, len(dwells))
	for i, d := range dwells {
		rows[i] = export.Dwell{Edge: model.Name(d.Edge), Share: d.Share}
	}
	return export.WriteDwells(w, rows, t.last.T-t.first.T)
}

// warn tells what a list of so many edges leaves out.
func (t *tally) warn(c console.Console, listed int) {
	if t.endless && t.last.T > t.first.T {
		c.Warn("this sweep has no end, so the shares are of the time up to its last swap, at " + printing.TimeText(t.last.T) +
			"; give --to for another span")
	}
	if unlisted := t.last.Edges - listed; unlisted > 0 {
		c.Warn(fmt.Sprintf("a stored graph cannot list its edges, so the dwell times lack %s that never entered the forest", printing.Counted(unlisted, "edge", "edges")))
	}
}
