package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/files/positions"
	"github.com/kinetic-mst/kmst/internal/model/durable"
)

// reportFlags ask for a page about a run.
type reportFlags struct {
	path, coordinates string
}

func (f *reportFlags) register(command *cobra.Command) {
	flags := command.Flags()
	flags.Var(textFlag{&f.path, checkNamesFile}, "report", "write a web page that plays the run to `FILE`")
	flags.Var(textFlag{&f.coordinates, checkNamesFile}, "coordinates", "place the report's vertices by the rows NAME X Y of `FILE` (default: an automatic layout)")
}

func checkNamesFile(path string) error {
	if path == "-" {
		return errors.New("it must name a file")
	}
	return nil
}

// newReporter does all that can fail before the work. It returns nil if no report is wanted. in may be nil.
func (c console) newReporter(command *cobra.Command, f reportFlags, in *input, columns kmst.ReadOptions) (*reporter, error) {
	if f.path == "" {
		return nil, refuseFlags(command, "needs --report", "coordinates")
	}
	if err := c.checkReportPath(command, f.path); err != nil {
		return nil, err
	}
	columns.Warn = nil // the first reading has warned
	r := &reporter{console: c, flags: f, in: in, columns: columns}
	r.options.Name = "Operations"
	if ops := command.Flag("ops"); in != nil {
		r.options.Name = filepath.Base(in.name)
	} else if ops != nil && ops.Value.String() != "-" {
		r.options.Name = filepath.Base(ops.Value.String())
	}
	if f.coordinates == "" {
		return r, nil
	}
	file, err := c.open(f.coordinates)
	if err != nil {
		return nil, err
	}
	defer file.close()
	r.options.Coordinates, err = positions.ReadCoordinates(file, file.name, c.warn)
	return r, err
}

// graphReporter is newReporter for a session. The page of a stored graph has that graph's name.
func (c console) graphReporter(command *cobra.Command, f *graphFlags, in *input) (*reporter, error) {
	r, err := c.newReporter(command, f.report, in, f.columns)
	if r == nil || err != nil {
		return nil, err
	}
	if f.isRemote() {
		r.options.Name = cmp.Or(f.name, r.options.Name)
	}
	return r, nil
}

// checkReportPath makes sure that a file can be put at path, and would replace nothing that the command reads.
func (c console) checkReportPath(command *cobra.Command, path string) error {
	old, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return inFile(path, err)
	case !old.Mode().IsRegular():
		return inFile(path, errors.New("is not a regular file, so the report cannot replace it"))
	case c.reads(command, old):
		return usagef("--report %s would replace an input; choose another name", path)
	}
	trial, err := durable.CreateBeside(durable.Resolved(path), durable.Private)
	if err != nil {
		return inFile(path, fmt.Errorf("cannot write the report: %w", withoutPath(err)))
	}
	return cmp.Or(trial.Close(), os.Remove(trial.Name()))
}

// reads reports whether a file is an input of the command, under any name.
func (c console) reads(command *cobra.Command, file fs.FileInfo) bool {
	is := func(info fs.FileInfo, err error) bool { return err == nil && os.SameFile(info, file) }
	found := is(os.Stat(optional(command.Flags().Args())))
	for _, name := range []string{"ops", "coordinates", "credential-file", "secret-file"} {
		flag := command.Flag(name)
		found = found || flag != nil && is(os.Stat(flag.Value.String()))
	}
	return found || is(c.stdin.Stat()) // which fails if there is none
}
