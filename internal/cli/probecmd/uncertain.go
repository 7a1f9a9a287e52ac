package probecmd

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/cli/loading"
	"github.com/kinetic-mst/kmst/internal/cli/printing"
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

// Uncertain is the command kmst uncertain.
func Uncertain(c console.Console) *cobra.Command {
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
		Args: cmdline.Takes("GRAPH", 1),
		RunE: func(command *cobra.Command, args []string) error {
			if err := f.check(command); err != nil {
				return err
			}
			in, err := c.Open(args[0])
			if err != nil {
				return err
			}
			defer in.Close()
			s, err := readSurvey(c, command, &f, in)
			if err != nil {
				return err
			}
			return prove(command.Context(), c, &f, in, s)
		},
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.BoolVar(&f.points, "points", false, "read points, and join them by their distances")
	flags.Var(cmdline.Time(&f.radius), "radius", "the radius `R` of every point of a TSPLIB file; implies --points")
	flags.Lookup("radius").DefValue = ""
	flags.Var(cmdline.Text(&f.probe, checkCommand), "probe", "measure by running `COMMAND`, without a shell, with U V [KEY] or NAME added")
	flags.Var(cmdline.Duration(&f.timeout, time.Millisecond), "probe-timeout", "fail if the command runs longer than `DURATION` (default: no limit)")
	flags.Lookup("probe-timeout").DefValue = ""
	flags.Var(cmdline.Text(&f.journal, nil), "journal", "save answers in `FILE` and keep it (default: GRAPH.probes, removed on success)")
	flags.BoolVar(&f.optimum, "optimum", false, "also give the fewest probes that any proof needs; every edge needs its ACTUAL")
	loading.RegisterText(command, &f.reading)
	flags.BoolVar(&f.json, "json", false, "print JSON Lines")
	flags.BoolVar(&f.quiet, "quiet", false, "leave out the probes")
	return command
}

func (f *uncertainFlags) check(command *cobra.Command) error {
	f.points = f.points || command.Flags().Changed("radius")
	var faults []error
	if f.radius < 0 {
		faults = append(faults, cmdline.Usagef("--radius cannot be negative"))
	}
	if f.points {
		faults = append(faults, cmdline.RefuseFlags(command, "is for edge intervals, and not for points", "optimum"))
	}
	if f.probe == "" {
		faults = append(faults, cmdline.RefuseFlags(command, "needs --probe", "probe-timeout"))
	}
	return cmp.Or(faults...)
}

func readSurvey(c console.Console, command *cobra.Command, f *uncertainFlags, in *console.Input) (*survey, error) {
	reading := text.Options(f.reading)
	reading.Warn = c.Warn
	if !f.points {
		rows, err := intervals.Read(in, in.Name, &reading)
		if err != nil {
			return nil, err
		}
		return edgeSurvey(command.Context(), rows, in.Name, f.optimum)
	}
	areas, err := positions.ReadAreas(in, in.Name, &reading)
	switch {
	case err != nil:
		return nil, err
	case areas.TSPLIB && cmdline.Origin(c, command, "radius") == "":
		return nil, console.InFile(in.Name, errors.New("a TSPLIB file has no radii; give --radius"))
	case areas.TSPLIB:
		for i := range areas.Rows {
			areas.Rows[i].Radius = f.radius
		}
	case command.Flags().Changed("radius"):
		return nil, console.InFile(in.Name, errors.New("--radius is for TSPLIB files; these rows have their own"))
	}
	return pointSurvey(areas.Rows, in.Name)
}

// prove prints the probes and the forest, and says what became of the answers if it fails.
func prove(ctx context.Context, c console.Console, f *uncertainFlags, in *console.Input, s *survey) error {
	p := newProber(c, f, in, s)
	defer p.journal.close()
	if err := p.resume(); err != nil {
		return err
	}
	proof, err := s.prove(ctx, p.probe)
	if err == nil {
		weights := s.weigh(proof.Forest)
		err = p.out.Print(func(dst []byte) []byte { return p.style.proof(dst, proof, weights, s, p.reused) }, weights.knownSum)
	}
	if err = cmp.Or(err, p.out.Flush()); err == nil {
		p.journal.finish()
		return nil
	}
	if placed, ok := errors.AsType[*text.Error](err); ok {
		err = placed // a message starts with its place
	}
	if p.journal.answers == 0 {
		return err
	}
	advice := fmt.Sprintf("%s kept in %s; the same command resumes from there.", printing.Counted(p.journal.answers, "answer is", "answers are"), p.journal.path)
	if ctx.Err() != nil {
		fmt.Fprintln(c.Err, advice) // an interruption itself is not reported
		return err
	}
	return fmt.Errorf("%w\n%s", err, advice)
}
