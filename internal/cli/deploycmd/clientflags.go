package deploycmd

import (
	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst/internal/cli/connect"
	"github.com/kinetic-mst/kmst/internal/server/node"
)

// clientFlags are shared by the commands that have no use but on a deployment.
type clientFlags struct {
	connect.Flags
	json bool
}

func (f *clientFlags) register(command *cobra.Command) {
	command.Flags().BoolVar(&f.json, "json", false, "print JSON Lines")
	f.Register(command, "the `HOST:PORT,...` of one or more nodes (default "+node.DefaultListen+")")
}
