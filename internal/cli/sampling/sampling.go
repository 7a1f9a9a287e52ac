// Package sampling has the flags that say how a TABLE of samples is read and cut into frames,
// and carries them out. The commands series and track share it.
package sampling

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/cli/loading"
	framefiles "github.com/kinetic-mst/kmst/internal/files/frames"
	"github.com/kinetic-mst/kmst/internal/files/graphs"
	"github.com/kinetic-mst/kmst/internal/files/snapshots"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/files/times"
	"github.com/kinetic-mst/kmst/internal/questions/frames"
)

// Flags are those of one command. The times stay text until the table has shown how it writes its own.
type Flags struct {
	reading                 kmst.ReadOptions
	track                   bool
	every, maxGap, from, to string
}

// RegisterSeries adds the flags of a command that reads link costs.
func (f *Flags) RegisterSeries(command *cobra.Command) {
	flags := command.Flags()
	flags.Var(cmdline.Text(&f.reading.Source, nil), "source", "the `COLUMN` of one end of a link, by name or number")
	flags.Var(cmdline.Text(&f.reading.Target, nil), "target", "the `COLUMN` of the other end")
	flags.Var(cmdline.Text(&f.reading.Weight, nil), "weight", "the `COLUMN` of the cost")
	f.registerTimes(command, "link")
	flags.Var(cmdline.Text(&f.reading.Format, cmdline.OneOf(graphs.Formats...)), "format",
		"with a file for each time, read each as `FORMAT`, as kmst forest would (default: by its content)")
	loading.RegisterMatrix(command, &f.reading)
	loading.RegisterText(command, &f.reading)
}

// RegisterTrack adds the flags of a command that reads positions.
func (f *Flags) RegisterTrack(command *cobra.Command) {
	f.track = true
	loading.RegisterPoints(command, &f.reading)
	f.registerTimes(command, "object")
	command.Flags().Var(cmdline.Text(&f.reading.Format, cmdline.OneOf(framefiles.TrackFormats...)), "format",
		"read TABLE as `FORMAT`: "+strings.Join(framefiles.TrackFormats, ", ")+" (default: by its content)")
	loading.RegisterText(command, &f.reading)
}

func (f *Flags) registerTimes(command *cobra.Command, subject string) {
	flags := command.Flags()
	flags.Var(cmdline.Text(&f.reading.Time, nil), "time", "the `COLUMN` of the time, or DATE,TIME for two columns")
	flags.Var(cmdline.Text(&f.every, checkSpan), "every", "put a frame at each multiple of `D`: a number, or 20s, 5m, 2h or 7d; 0 keeps all the table's times")
	flags.Var(cmdline.Text(&f.maxGap, checkSpan), "max-gap", "take each "+subject+" to be absent between samples more than `D` apart")
	flags.Var(cmdline.Text(&f.from, times.CheckTime), "from", "leave out the frames before `T`, a number, a time of day or a date")
	flags.Var(cmdline.Text(&f.to, times.CheckTime), "to", "leave out the frames after `T`")
}

func checkSpan(typed string) error {
	_, err := times.Form{}.ParseSpan(typed)
	return err
}

// Timeline reads the table at the paths, cuts it into frames, and prints the warnings of both steps.
func (f *Flags) Timeline(ctx context.Context, c console.Console, paths []string) (*frames.Timeline, error) {
	table, err := f.read(ctx, c, paths)
	if err != nil {
		return nil, err
	}
	sampling, err := f.sampling(c, table)
	if err != nil {
		return nil, err
	}
	timeline, err := frames.NewTimeline(table, sampling)
	if err != nil {
		// The message starts with the file, and this type of error is printed as it is.
		return nil, &text.Error{File: table.File, Err: errors.New(strings.TrimPrefix(err.Error(), table.File+": "))}
	}
	for _, warning := range timeline.Warnings {
		c.Warn(warning)
	}
	return timeline, nil
}

// read reads one file, or for a series a folder or several files, one for each time.
func (f *Flags) read(ctx context.Context, c console.Console, paths []string) (*frames.Table, error) {
	opts := text.Options(f.reading)
	opts.Warn = c.Warn
	if !f.track && (len(paths) > 1 || snapshots.IsFolder(paths[0])) {
		return snapshots.Read(ctx, paths, opts)
	}
	in, err := c.Open(paths[0])
	if err != nil {
		return nil, err
	}
	defer in.Close()
	r := io.TeeReader(in, c.ShowLoading(ctx, in, "Sorting the samples"))
	defer c.Progress.Hide()
	if f.track {
		return framefiles.ReadTrack(r, in.Name, opts)
	}
	return framefiles.ReadSeries(r, in.Name, opts)
}

// sampling reads the times of the flags in the unit of a table.
func (f *Flags) sampling(c console.Console, table *frames.Table) (sampling frames.Sampling, err error) {
	form, _ := table.Clock.(times.Form) // without one, the times are plain numbers
	var every *float64
	for _, flag := range []struct {
		name, typed string
		parse       func(string) (float64, error)
		value       **float64
	}{
		{"--every", f.every, form.ParseSpan, &every},
		{"--max-gap", f.maxGap, form.ParseSpan, &sampling.MaxGap},
		{"--from", f.from, form.ParseTime, &sampling.From},
		{"--to", f.to, form.ParseTime, &sampling.To},
	} {
		if flag.typed == "" {
			continue
		}
		value, err := flag.parse(flag.typed)
		if err != nil {
			return sampling, cmdline.Usagef("%s: %w", flag.name, err)
		}
		if inSeconds := strings.TrimSuffix(flag.typed, "s"); form.Second() == 0 && !text.LooksNumeric(inSeconds) {
			c.Warn(fmt.Sprintf("%s does not show the unit of its times, so they are taken for seconds: %s %s is %v", table.File, flag.name, flag.typed, value))
		}
		*flag.value = &value
	}
	if sampling.From != nil && sampling.To != nil && *sampling.From > *sampling.To {
		return sampling, cmdline.Usagef("--from %s is after --to %s", f.from, f.to)
	}
	if every != nil {
		sampling.Every, sampling.AllTimes = *every, *every == 0
	}
	return sampling, nil
}
