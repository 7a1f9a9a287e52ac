package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/files/intervals"
	"github.com/kinetic-mst/kmst/internal/files/positions"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

type uncertainFlags struct {
	json, quiet, points, optimum bool
	radius                       float64
	probe, journal               string
	timeout                      time.Duration
	reading                      kmst.ReadOptions
}

func uncertainCommand(c console) *cobra.Command {
	var f uncertainFlags
	command := &cobra.Command{
		Use:   "uncertain GRAPH",
		Short: "Find the forest with few measurements, when weights are roughly known",
		Long: `Find a forest that is provably minimum, measuring few of the weights. Rows are

  U V LOW HIGH [ACTUAL]          a weight strictly between the limits, or equal to both
  NAME X Y [Z] RADIUS [X Y [Z]]  with --points: a position strictly inside the radius

A true value comes from the end of its row, or else from --probe, or else from
you. Answers are kept in a journal, so a run that fails resumes where it stopped.`,
		Example: `  kmst uncertain examples/survey.txt --optimum
  kmst uncertain examples/buoys.csv --points
  kmst uncertain links.txt --probe './measure --fast' --probe-timeout 30s`,
		Args: takes("GRAPH", 1),
		RunE: func(command *cobra.Command, args []string) error {
			if err := f.check(command); err != nil {
				return err
			}
			in, err := c.open(args[0])
			if err != nil {
				return err
			}
			defer in.close()
			s, err := c.readSurvey(command, &f, in)
			if err != nil {
				return err
			}
			return c.prove(command.Context(), &f, in, s)
		},
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.BoolVar(&f.points, "points", false, "read points, and join them by their distances")
	flags.Var(timeFlag{t: &f.radius}, "radius", "the radius `R` of every point of a TSPLIB file; implies --points")
	flags.Lookup("radius").DefValue = ""
	flags.Var(textFlag{&f.probe, checkCommand}, "probe", "measure by running `COMMAND`, without a shell, with U V [KEY] or NAME added")
	flags.Var(durationFlag{&f.timeout, time.Millisecond}, "probe-timeout", "fail if the command runs longer than `DURATION` (default: no limit)")
	flags.Lookup("probe-timeout").DefValue = ""
	flags.Var(textFlag{text: &f.journal}, "journal", "save answers in `FILE` and keep it (default: GRAPH.probes, removed on success)")
	flags.BoolVar(&f.optimum, "optimum", false, "also give the fewest probes that any proof needs; every edge needs its ACTUAL")
	registerText(command, &f.reading)
	flags.BoolVar(&f.json, "json", false, "print JSON Lines")
	flags.BoolVar(&f.quiet, "quiet", false, "leave out the probes")
	return command
}

func (f *uncertainFlags) check(command *cobra.Command) error {
	f.points = f.points || command.Flags().Changed("radius")
	var faults []error
	if f.radius < 0 {
		faults = append(faults, usagef("--radius cannot be negative"))
	}
	if f.points {
		faults = append(faults, refuseFlags(command, "is for edge intervals, and not for points", "optimum"))
	}
	if f.probe == "" {
		faults = append(faults, refuseFlags(command, "needs --probe", "probe-timeout"))
	}
	return cmp.Or(faults...)
}

func (c console) readSurvey(command *cobra.Command, f *uncertainFlags, in *input) (*survey, error) {
	reading := text.Options(f.reading)
	reading.Warn = c.warn
	if !f.points {
		rows, err := intervals.Read(in, in.name, &reading)
		if err != nil {
			return nil, err
		}
		return edgeSurvey(command.Context(), rows, in.name, f.optimum)
	}
	areas, err := positions.ReadAreas(in, in.name, &reading)
	switch {
	case err != nil:
		return nil, err
	case areas.TSPLIB && c.origin(command, "radius") == "":
		return nil, inFile(in.name, errors.New("a TSPLIB file has no radii; give --radius"))
	case areas.TSPLIB:
		for i := range areas.Rows {
			areas.Rows[i].Radius = f.radius
		}
	case command.Flags().Changed("radius"):
		return nil, inFile(in.name, errors.New("--radius is for TSPLIB files; these rows have their own"))
	}
	return pointSurvey(areas.Rows, in.name)
}

// prove prints the probes and the forest, and says what became of the answers if it fails.
func (c console) prove(ctx context.Context, f *uncertainFlags, in *input, s *survey) error {
	p := newProber(c, f, in, s)
	defer p.journal.close()
	if err := p.resume(); err != nil {
		return err
	}
	proof, err := s.prove(ctx, p.probe)
	if err == nil {
		err = p.out.print(func(dst []byte) []byte { return p.style.proof(dst, proof, s, p.reused) }, 0)
	}
	if err = cmp.Or(err, p.out.flush()); err == nil {
		p.journal.finish()
		return nil
	}
	if placed, ok := errors.AsType[*text.Error](err); ok {
		err = placed // a message starts with its place
	}
	if p.journal.answers == 0 {
		return err
	}
	advice := fmt.Sprintf("%s kept in %s; the same command resumes from there.", counted(p.journal.answers, "answer is", "answers are"), p.journal.path)
	if ctx.Err() != nil {
		fmt.Fprintln(c.err, advice) // an interruption itself is not reported
		return err
	}
	return fmt.Errorf("%w\n%s", err, advice)
}
