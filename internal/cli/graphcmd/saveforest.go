package graphcmd

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/cli/saving"
	"github.com/kinetic-mst/kmst/internal/files/export"
)

type outputFlags struct{ path, format string }

func (o *outputFlags) register(command *cobra.Command) {
	flags := command.Flags()
	flags.Var(cmdline.Text(&o.path, nil), "output", "also save the forest in `FILE`; with -, print that and nothing else")
	flags.Var(cmdline.Text(&o.format, cmdline.OneOf(export.Formats...)), "output-format",
		"save it as `FORMAT`: "+strings.Join(export.Formats, ", ")+" (default: by the extension)")
}

// saveForest prints the forest as usual, and writes it to the output.
func saveForest(c console.Console, command *cobra.Command, f *graphFlags, o outputFlags, path string) error {
	format := cmp.Or(o.format, export.FormatOf(o.path))
	if format == "" {
		return cmdline.Usagef("the name %q does not tell the format; end it in .csv, .graphml or .dot, or give --output-format", o.path)
	}
	save, err := saving.Saver(c, command, "output")
	if err != nil {
		return err
	}
	if o.path == "-" {
		c.Out = io.Discard
	}
	return withReplay(c, command, f, path, func(ctx context.Context, s *session, again *replay) error {
		forest, err := s.graph.Forest(ctx)
		if err != nil {
			return err
		}
		if s.points > 1 {
			again = nil // points have no rows for their edges, and none is isolated
		}
		write, err := forestWriter(forest, format, again)
		if err != nil {
			return err
		}
		if err := save(write); err != nil {
			return err
		}
		return s.out.Record(forest)
	})
}

// forestWriter returns the function that writes the forest. It reads the GRAPH again only if that has something to add.
func forestWriter(forest kmst.Forest, format string, again *replay) (func(io.Writer) error, error) {
	if again == nil || export.UsesOnlyRows(format) && again.lacksColumns() {
		return func(w io.Writer) error { return forest.Save(w, kmst.SaveOptions{Format: format}) }, nil
	}
	// The text is made first, so that a fault of the GRAPH is not taken for one of the output.
	var text bytes.Buffer
	err := forest.Save(&text, kmst.SaveOptions{Format: format, Source: again.source()})
	return console.Writing(text.Bytes()), err
}
