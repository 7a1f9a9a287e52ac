package loading

import (
	"errors"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
)

// EngineNames are the values of --engine.
var EngineNames = []string{string(kmst.Clusters), string(kmst.Pipeline), string(kmst.Sqrt), string(kmst.Kruskal), string(kmst.FilterKruskal)}

// RegisterEngine adds --engine, and the flags that only one engine takes.
func RegisterEngine(command *cobra.Command, options *kmst.Options) {
	flags := command.Flags()
	options.Engine = kmst.Clusters
	flags.Var(cmdline.Text((*string)(&options.Engine), cmdline.OneOf(EngineNames...)), "engine", "the `NAME` of the method: "+strings.Join(EngineNames, ", "))
	RegisterClusterSize(command, options)
	flags.Var(rootsFlag{&options.Roots}, "roots", "give each filter of the pipeline `N` roots: a number, log or sqrt")
}

// RegisterClusterSize adds --cluster-size.
func RegisterClusterSize(command *cobra.Command, options *kmst.Options) {
	command.Flags().Var(cmdline.Count(&options.ClusterSize, 2), "cluster-size", "bound the size of a cluster to `Z`, at least 2 (default: follows the graph)")
}

// RegisterMaximum adds --maximum.
func RegisterMaximum(command *cobra.Command, options *kmst.Options) {
	command.Flags().BoolVar(&options.Maximum, "maximum", false, "find the maximum spanning forest")
}

// CheckEngine refuses the flags of another engine, and forgets them if they are only variables.
func CheckEngine(command *cobra.Command, options *kmst.Options) error {
	if options.Engine != kmst.Pipeline {
		options.Roots = kmst.SqrtRoots
		if err := cmdline.RefuseFlags(command, "needs --engine pipeline", "roots"); err != nil {
			return err
		}
	}
	if options.Engine == kmst.Clusters {
		return nil
	}
	options.ClusterSize = 0
	return cmdline.RefuseFlags(command, "needs the default engine, clusters", "cluster-size")
}

// rootsFlag is kmst.Options.Roots.
type rootsFlag struct{ roots *int }

func (rootsFlag) Type() string { return "roots" }

func (f rootsFlag) String() string {
	switch *f.roots {
	case kmst.SqrtRoots:
		return "sqrt"
	case kmst.LogRoots:
		return "log"
	}
	return strconv.Itoa(*f.roots)
}

func (f rootsFlag) Set(text string) error {
	switch text {
	case "sqrt":
		*f.roots = kmst.SqrtRoots
	case "log":
		*f.roots = kmst.LogRoots
	default:
		if cmdline.Count(f.roots, 1).Set(text) != nil {
			return errors.New("it must be log, sqrt, or a whole number from 1")
		}
	}
	return nil
}
