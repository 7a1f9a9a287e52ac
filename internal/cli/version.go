package cli

import (
	"cmp"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/cli/console"
)

// release is set by the linker, in the binaries of a release.
var release string

// version is the release's, or else the module's, which for a build from a checkout names the commit.
func version() string {
	module := ""
	if info, ok := debug.ReadBuildInfo(); ok {
		module = info.Main.Version
	}
	return cmp.Or(release, module, "(unknown)") + " " + runtime.Version() + " " + runtime.GOOS + "/" + runtime.GOARCH
}

func versionCommand(c console.Console) *cobra.Command {
	return &cobra.Command{
		Use:     "version",
		Short:   "Print the version, the compiler and the platform",
		Example: "  kmst version",
		Args:    cmdline.TakesNothing,
		RunE: func(*cobra.Command, []string) error {
			return console.WriteOutput(c.Out, []byte("kmst version "+version()+"\n"))
		},
	}
}
