package probecmd

import (
	"context"
	"fmt"
	"slices"

	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/cli/printing"
)

// asker gets a value that has to be paid for, and that passes the survey's check.
type asker interface {
	ask(ctx context.Context, s *survey, i int) ([]float64, error)
}

// prober finds each true value in the cheapest place that has it, and prints it.
type prober struct {
	survey  *survey
	asker   asker // nil if there is nobody to ask
	journal journal
	saved   map[int][]float64
	reused  int

	out   *printing.Printer
	style proofStyle
	quiet bool
}

func newProber(c console.Console, f *uncertainFlags, graph *console.Input, s *survey) *prober {
	p := &prober{survey: s, out: printing.New(c, f.json), style: textProof{}, quiet: f.quiet}
	if f.json {
		p.style = jsonProof{}
	}
	piped := c.IsStandardInput(graph)
	switch {
	case f.probe != "":
		p.asker = probeCommand{c, f.probe, f.timeout}
	case !piped:
		p.asker = &prompter{Console: c, terminal: console.IsTerminal(c.In)}
	}
	p.journal = journal{Console: c, path: f.journal, temporary: f.journal == ""}
	if _, regular := graph.Size(); p.journal.temporary && regular && !piped {
		p.journal.path = graph.Name + ".probes"
	} else if p.journal.temporary {
		p.journal.path = "kmst.probes"
	}
	return p
}

// resume takes up the journal, unless the file leaves nothing to ask.
func (p *prober) resume() error {
	if !slices.ContainsFunc(p.survey.unknowns, func(u unknown) bool { return !u.certain && len(u.actual) == 0 }) {
		return nil
	}
	answers, err := p.journal.read()
	if err != nil || len(answers) == 0 {
		return err
	}
	if p.saved, err = p.survey.match(answers, p.journal.path); err == nil {
		fmt.Fprintf(p.out.Err, "Resuming with %s from %s.\n", printing.Counted(len(p.saved), "saved answer", "saved answers"), p.journal.path)
	}
	return err
}

func (p *prober) probe(ctx context.Context, i int) (value []float64, err error) {
	u := p.survey.unknowns[i]
	switch {
	case len(u.actual) > 0:
		value = u.actual
	case p.saved[i] != nil:
		value = p.saved[i]
		p.reused++
	default:
		value, err = p.pay(ctx, i)
	}
	if err != nil {
		return nil, err
	}
	p.survey.unknowns[i].known = value
	if p.quiet {
		return value, nil
	}
	return value, p.out.Print(func(dst []byte) []byte { return p.style.probe(dst, u, value) }, 0)
}

// pay asks only once it is known that the answer can be kept.
func (p *prober) pay(ctx context.Context, i int) ([]float64, error) {
	if p.asker == nil {
		return nil, cmdline.Usagef("the graph and the answers cannot both come from standard input; give a file or --probe")
	}
	if err := p.journal.prepare(); err != nil {
		return nil, err
	}
	// Whoever answers may be waiting for the last record.
	if err := p.out.Flush(); err != nil {
		return nil, err
	}
	value, err := p.asker.ask(ctx, p.survey, i)
	if err != nil {
		return nil, err
	}
	return value, p.journal.append(p.survey.unknowns[i], value)
}
