package probecmd

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/files/probes"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// prompter asks on standard error, and reads the answers from standard input.
type prompter struct {
	console.Console
	terminal bool
	answers  *probes.AnswerReader // nil until the first question, so that input is otherwise left alone
}

func (p *prompter) ask(ctx context.Context, s *survey, i int) ([]float64, error) {
	if p.answers == nil {
		in := &console.Input{Reader: p.In, Name: "stdin"}
		p.answers = probes.NewAnswerReader(in.Interruptible(ctx), in.Name)
	}
	end := "\n" // a program reads whole lines
	if p.terminal {
		end = " "
	}
	for {
		fmt.Fprint(p.Err, s.question(i), end)
		value, err := p.answers.Next(s.numbers, func(value []float64) error { return s.check(i, value) })
		bad, placed := errors.AsType[*text.Error](err)
		switch {
		case err == nil:
			return value, nil
		case placed && p.terminal:
			fmt.Fprintln(p.Err, bad.Err)
			continue
		case placed:
			bad.Err = fmt.Errorf("the probe of %s: %w", s.unknowns[i].text(), bad.Err)
		case p.terminal:
			fmt.Fprintln(p.Err)
		}
		if errors.Is(err, io.EOF) {
			err = errors.New("standard input ended without an answer")
		}
		return nil, err
	}
}
