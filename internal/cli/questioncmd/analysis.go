package questioncmd

import (
	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/cli/loading"
)

// analysisFlags are shared by the commands that ask about a graph at one time, and never change it.
type analysisFlags struct {
	json    bool
	options kmst.Options
	columns kmst.ReadOptions
}

func (f *analysisFlags) register(command *cobra.Command) {
	flags := command.Flags()
	flags.SortFlags = false
	flags.Var(cmdline.Time(&f.options.From), "at", "the time `T`")
	flags.BoolVar(&f.json, "json", false, "print JSON Lines")
	loading.RegisterColumns(command, &f.columns)
	loading.RegisterMaximum(command, &f.options)
	loading.RegisterEngine(command, &f.options)
}

func analyze(c console.Console, command *cobra.Command, f *analysisFlags, path string) (*kmst.Analysis, error) {
	if err := loading.CheckColumns(f.columns); err != nil {
		return nil, err
	}
	if err := loading.CheckEngine(command, &f.options); err != nil {
		return nil, err
	}
	in, err := c.Open(path)
	if err != nil {
		return nil, err
	}
	defer in.Close()
	f.columns.Warn = c.Warn
	return kmst.Analyze(command.Context(), loading.EmbeddedSource(in, 0, f.columns), f.options)
}
