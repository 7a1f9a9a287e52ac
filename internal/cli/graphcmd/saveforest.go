package graphcmd

import (
	"bytes"
	"cmp"
	"context"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/files/export"
	"github.com/kinetic-mst/kmst/internal/model/durable"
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
	save, err := saver(c, o.path, path)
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

// saver checks, before any work is done, that the output can be written and is not the GRAPH.
func saver(c console.Console, output, graph string) (func(write func(io.Writer) error) error, error) {
	if output == "-" {
		return func(write func(io.Writer) error) error { return write(c.Out) }, nil
	}
	mode, err := newFileMode(output)
	if old, missing := os.Stat(output); missing == nil {
		mode = old.Mode()
		switch {
		case !mode.IsRegular():
			return nil, cmdline.Usagef("--output %s is not a regular file; for standard output, give --output -", output)
		case isInput(c, old, graph):
			return nil, cmdline.Usagef("--output %s is the GRAPH itself; choose another name", output)
		}
	}
	if err != nil {
		return nil, err
	}
	return func(write func(io.Writer) error) error {
		err := durable.Replace(output, durable.Private, func(w io.Writer) error {
			if file, ok := w.(*os.File); ok {
				_ = file.Chmod(mode) // not every file system has modes
			}
			return write(w)
		})
		return console.FileFault(output, err)
	}, nil
}

// newFileMode makes a file beside path, to see that it can and what the umask leaves.
func newFileMode(path string) (fs.FileMode, error) {
	trial, err := durable.CreateBeside(path, 0o666)
	if err != nil {
		return 0, console.InFile(path, err)
	}
	defer os.Remove(trial.Name())
	defer trial.Close()
	info, err := trial.Stat()
	if err != nil {
		return 0, console.InFile(path, err)
	}
	return info.Mode(), nil
}

// isInput reports whether a file is the one at path, under whatever name.
func isInput(c console.Console, file fs.FileInfo, path string) bool {
	info, err := os.Stat(path)
	if stdin, ok := c.In.(*os.File); ok && path == "-" {
		info, err = stdin.Stat()
	}
	return err == nil && os.SameFile(file, info)
}
