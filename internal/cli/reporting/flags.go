package reporting

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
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
	flags := command.Flags()
	flags.Var(cmdline.Text(&f.Path, checkNamesFile), "report", "write a web page that plays the run to `FILE`")
	flags.Var(cmdline.Text(&f.coordinates, checkNamesFile), "coordinates", "place the report's vertices by the rows NAME X Y of `FILE` (default: an automatic layout)")
}

func checkNamesFile(path string) error {
	if path == "-" {
		return errors.New("it must name a file")
	}
	return nil
}

// New does all that can fail before the work. It returns nil if no report is wanted. in may be nil.
func New(c console.Console, command *cobra.Command, f Flags, in *console.Input, columns kmst.ReadOptions) (*Reporter, error) {
	if f.Path == "" {
		return nil, cmdline.RefuseFlags(command, "needs --report", "coordinates")
	}
	if err := checkReportPath(c, command, f.Path); err != nil {
		return nil, err
	}
	columns.Warn = nil // the first reading has warned
	r := &Reporter{Console: c, flags: f, in: in, columns: columns}
	r.options.Name = "Operations"
	if ops := command.Flag("ops"); in != nil {
		r.options.Name = filepath.Base(in.Name)
	} else if ops != nil && ops.Value.String() != "-" {
		r.options.Name = filepath.Base(ops.Value.String())
	}
	if f.coordinates == "" {
		return r, nil
	}
	file, err := c.Open(f.coordinates)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	r.options.Coordinates, err = positions.ReadCoordinates(file, file.Name, c.Warn)
	return r, err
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
	found := is(os.Stat(cmdline.Optional(command.Flags().Args())))
	for _, name := range []string{"ops", "coordinates", "credential-file", "secret-file"} {
		flag := command.Flag(name)
		found = found || flag != nil && is(os.Stat(flag.Value.String()))
	}
	return found || is(c.Stdin.Stat()) // which fails if there is none
}
