package cli

import "github.com/spf13/cobra"

// reportFlags ask for a page about a run.
type reportFlags struct {
	path, coordinates string
}

func (f *reportFlags) register(command *cobra.Command) {
	flags := command.Flags()
	flags.StringVar(&f.path, "report", "", "write a page with the curve, the swaps and a drawing to `FILE.html`")
	flags.StringVar(&f.coordinates, "coordinates", "", "place the report's vertices by the rows NAME X Y of `FILE` (default: an automatic layout)")
}
