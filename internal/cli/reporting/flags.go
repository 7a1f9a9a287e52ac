package reporting

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/files/positions"
	"github.com/kinetic-mst/kmst/internal/model/durable"
)

// Flags ask for a page about a run.
type Flags struct {
	Path, coordinates string
}

// Register adds --report and --coordinates to a command.
func (f *Flags) Register(command *cobra.Command) {
	f.RegisterReport(command)
	command.Flags().Var(cmdline.Text(&f.coordinates, checkNamesFile), "coordinates", "place the report's vertices by the rows NAME X Y of `FILE` (default: an automatic layout)")
}

// RegisterReport adds only --report, for a command whose input has its own coordinates.
func (f *Flags) RegisterReport(command *cobra.Command) {
	command.Flags().Var(cmdline.Text(&f.Path, checkNamesFile), "report", "write a web page that plays the run to `FILE`")
}

func checkNamesFile(path string) error {
	if path == "-" {
		return errors.New("it must name a file")
	}
	return nil
}

// prepare does all that can fail before the work, and returns the coordinates, if any.
func (f Flags) prepare(c console.Console, command *cobra.Command) (positions.Coordinates, error) {
	if f.Path == "" {
		return nil, cmdline.RefuseFlags(command, "needs --report", "coordinates")
	}
	if err := checkReportPath(c, command, f.Path); err != nil || f.coordinates == "" {
		return nil, err
	}
	file, err := c.Open(f.coordinates)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return positions.ReadCoordinates(file, file.Name, c.Warn)
}

// unplaced is the error of coordinates that place nothing.
func (f Flags) unplaced() error {
	return console.InFile(f.coordinates, errors.New("none of its names is a vertex of the graph"))
}

// checkReportPath makes sure that a file can be put at path, and would replace nothing that the command reads.
func checkReportPath(c console.Console, command *cobra.Command, path string) error {
	old, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return console.InFile(path, err)
	case !old.Mode().IsRegular():
		return console.InFile(path, errors.New("is not a regular file, so the report cannot replace it"))
	case reads(c, command, old):
		return cmdline.Usagef("--report %s would replace an input; choose another name", path)
	}
	trial, err := durable.CreateBeside(durable.Resolved(path), durable.Private)
	if err != nil {
		return console.InFile(path, fmt.Errorf("cannot write the report: %w", console.WithoutPath(err)))
	}
	return cmp.Or(trial.Close(), os.Remove(trial.Name()))
}

// reads reports whether a file is an input of the command, under any name.
func reads(c console.Console, command *cobra.Command, file fs.FileInfo) bool {
	is := func(info fs.FileInfo, err error) bool { return err == nil && os.SameFile(info, file) }
	found := false
	for _, path := range command.Flags().Args() {
		// A series may be a folder of files.
		found = found || is(os.Stat(path)) || is(os.Stat(filepath.Join(path, file.Name())))
	}
	for _, name := range []string{"ops", "coordinates", "credential-file", "secret-file"} {
		flag := command.Flag(name)
		found = found || flag != nil && is(os.Stat(flag.Value.String()))
	}
	return found || is(c.Stdin.Stat()) // which fails if there is none
}
