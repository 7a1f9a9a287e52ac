package graphcmd

import (
	"errors"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/cli/printing"
	"github.com/kinetic-mst/kmst/internal/files/streams"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

const streamsHelp = `The operations may also be a DynGraphLab sequence, DP_Kruskal requests, or
timestamped edges from KONECT, SNAP or SocioPatterns, or a table whose header
names the ends and the time.`

// registerStreamLayout adds the flags that say how the operations are written.
func registerStreamLayout(command *cobra.Command, stream *kmst.RunOptions) {
	flags := command.Flags()
	flags.Var(cmdline.Text(&stream.Format, cmdline.OneOf(streams.Formats...)), "ops-format",
		"read the operations as `FORMAT`: "+strings.Join(streams.Formats, ", ")+" (default: by their content)")
	flags.Var(cmdline.Text(&stream.Columns, streams.CheckColumns), "ops-columns",
		"read timestamped edges whose columns are in this `ORDER`, such as time,source,target,weight; - passes over one")
}

func checkStream(stream kmst.RunOptions) error {
	if stream.Format != "" && stream.Columns != "" {
		return cmdline.Usagef("give --ops-format or --ops-columns, not both")
	}
	return nil
}

func registerStream(command *cobra.Command, stream *kmst.RunOptions) {
	registerStreamLayout(command, stream)
	flags := command.Flags()
	flags.Var(spanFlag{&stream.Expire, &stream.ExpireInSeconds}, "expire", "delete a timestamped edge `D` after its last row: a number, or seconds written as 20s, 5m, 2h or 7d")
	flags.BoolVar(&stream.Query, "query", false, "ask for the weight after each update")
}

// spanFlag is a positive length of time, in a file's own unit or else in seconds.
type spanFlag struct {
	span      *float64
	inSeconds *bool
}

func (f spanFlag) Type() string { return "span" }

func (f spanFlag) String() string {
	if *f.span == 0 {
		return ""
	}
	return string(printing.AppendFloat(nil, *f.span))
}

func (f spanFlag) Set(typed string) (err error) {
	const secondsPerDay = 24 * 60 * 60
	number, days := strings.CutSuffix(typed, "d")
	if *f.span, err = text.ParseNumber(number); err != nil {
		duration, _ := time.ParseDuration(typed) // 0 after an error
		*f.span = duration.Seconds()
	} else if days {
		*f.span *= secondsPerDay
	}
	*f.inSeconds = err != nil || days
	if *f.span <= 0 || !model.Finite(*f.span) {
		return errors.New("it must be a positive number, or a duration such as 20s, 5m, 2h or 7d")
	}
	return nil
}
