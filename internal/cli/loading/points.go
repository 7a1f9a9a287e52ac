package loading

import (
	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/files/frames"
)

// RegisterPoints adds the flags that say how to read a table of positions.
func RegisterPoints(command *cobra.Command, reading *kmst.ReadOptions) {
	flags := command.Flags()
	flags.Var(cmdline.Text(&reading.ID, nil), "id", "the `COLUMN` that names a point, by name or number, or none")
	flags.Var(cmdline.Text(&reading.Position, frames.CheckPosition), "position", "the `COLUMNS` of its position: X,Y or X,Y,Z")
	flags.Var(cmdline.Text(&reading.Axes, cmdline.OneOf(frames.Axes...)), "axes",
		"read a position as `AXES`: x-y, or degrees as lon-lat or lat-lon (default: by the names of the columns)")
}
