package labcmd

import (
	"cmp"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/lab/workload"
)

func genPointsCommand(c console.Console, seed *uint64) *cobra.Command {
	points := workload.Points{Count: 100, Frames: 1, Dimensions: 2, Step: 0.05}
	command := &cobra.Command{
		Use:   "points",
		Short: "Write random points, standing or moving",
		Long: `Write random points as CSV. Each has about one unit of area or volume to
itself, so their spacing is 1. With --frames, each takes a step in a random
direction at every frame, and the columns are id,time,x,y, for kmst track.
One frame gives the columns id,x,y, for kmst forest.`,
		Example: `  kmst gen points --vertices 1000 --frames 20 > moving.csv
  kmst gen points --vertices 1000 --clumps 8 --dimensions 3 | kmst forest -`,
		Args: cmdline.TakesNothing,
		RunE: func(command *cobra.Command, _ []string) error {
			points.Seed = *seed
			positions, err := points.Positions()
			if err != nil {
				return cmdline.Misuse(err)
			}
			header, moving := "id,time", points.Frames > 1
			if !moving {
				header = "id"
				err = cmdline.RefuseFlags(command, "needs --frames", "step")
			}
			header += ",x,y,z"[:2*points.Dimensions] + "\n"
			if err != nil {
				return err
			}
			if err := console.WriteOutput(c.Out, []byte(header)); err != nil {
				return err
			}
			return writeLines(command.Context(), c, positions, func(dst []byte, p workload.Position) []byte {
				dst = strconv.AppendInt(dst, int64(p.Point), 10)
				if moving {
					dst = strconv.AppendInt(append(dst, ','), int64(p.Frame), 10)
				}
				return appendCells(dst, p.At[:points.Dimensions])
			})
		},
	}
	flags := command.Flags()
	flags.Var(cmdline.Count(&points.Count, 1), "vertices", "the number `N` of points")
	flags.Var(cmdline.Count(&points.Frames, 1), "frames", "the number `K` of frames, at the times 0, 1, 2 and so on")
	flags.Var(cmdline.Time(&points.Step), "step", "how far a point moves in a frame, as a `SHARE` of the spacing")
	flags.Var(cmdline.Count(&points.Dimensions, 2), "dimensions", "the number `D` of coordinates, 2 or 3")
	flags.Var(cmdline.Count(&points.Clumps, 0), "clumps", "gather the points in `C` clumps, far apart (default: spread them evenly)")
	return command
}

func genSeriesCommand(c console.Console, seed *uint64) *cobra.Command {
	spec, frames := workload.Spec{Shape: "random"}, 10
	command := &cobra.Command{
		Use:   "series",
		Short: "Write random links with a random cost at each frame",
		Long: `Write links between random pairs as a wide table, for kmst series. The costs
at the times 0, 1, 2 and so on are independent and uniform between 0 and 1.`,
		Example: "  kmst gen series --edges 5000 --frames 24 > costs.csv",
		Args:    cmdline.TakesNothing,
		RunE: func(command *cobra.Command, _ []string) error {
			const usualEdges = 400
			spec.Seed = *seed
			if spec.Vertices == 0 {
				spec.Edges = cmp.Or(spec.Edges, usualEdges)
			}
			links, err := workload.Series(spec, frames)
			if err != nil {
				return cmdline.Misuse(err)
			}
			header := []byte("source,target")
			for frame := range frames {
				header = strconv.AppendInt(append(header, ','), int64(frame), 10)
			}
			if err := console.WriteOutput(c.Out, append(header, '\n')); err != nil {
				return err
			}
			return writeLines(command.Context(), c, links, func(dst []byte, link workload.Costs) []byte {
				return appendCells(append(dst, link.U+","+link.V...), link.At)
			})
		},
	}
	flags := command.Flags()
	flags.Var(cmdline.Count(&spec.Vertices, 0), "vertices", "the number `N` of vertices (default: a quarter of --edges)")
	flags.Var(cmdline.Count(&spec.Edges, 0), "edges", "the number `M` of links (default: four for each vertex, or 400)")
	flags.Var(cmdline.Count(&frames, 1), "frames", "the number `K` of frames")
	return command
}

func appendCells(dst []byte, numbers []float64) []byte {
	for _, x := range numbers {
		dst = text.AppendShortest(append(dst, ','), x)
	}
	return dst
}
