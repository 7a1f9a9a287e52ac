package graphcmd

import (
	"cmp"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/cli/connect"
	"github.com/kinetic-mst/kmst/internal/cli/loading"
	"github.com/kinetic-mst/kmst/internal/cli/reporting"
	"github.com/kinetic-mst/kmst/internal/files/attributed"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// graphFlags are shared by the commands that answer about a graph.
type graphFlags struct {
	json, stats bool
	options     kmst.Options
	columns     kmst.ReadOptions
	server      connect.Flags
	report      reporting.Flags
	name        string // of the stored graph
	swapsPath   string

	// needsVertices is set by a command that lists them, which a temporary graph on a deployment cannot.
	needsVertices bool

	// asksOnlyForest is set by a command that needs no edge outside the first forest.
	asksOnlyForest bool
	points         int // how many the GRAPH has turned out to have, if it is a file of points

	clockFlag string   // the name of the flag that sets options.From
	to        *float64 // where a sweep stops

	opsBytes int64 // the size of the file that --ops names, if known
}

func (f *graphFlags) registerClock(command *cobra.Command, flag, usage string) {
	f.clockFlag = flag
	command.Flags().Var(cmdline.Time(&f.options.From), flag, usage+" (default: 0, or a stored graph's clock)")
}

func (f *graphFlags) register(command *cobra.Command) {
	flags := command.Flags()
	flags.SortFlags = false
	flags.BoolVar(&f.json, "json", false, "print JSON Lines")
	flags.BoolVar(&f.options.Quiet, "quiet", false, "leave out swaps and changes")
	loading.RegisterColumns(command, &f.columns)
	flags.BoolVar(&f.stats, "stats", false, "end with a JSON line about the engine, on standard error")
	loading.RegisterMaximum(command, &f.options)
	loading.RegisterEngine(command, &f.options)
	flags.Var(cmdline.Count(&f.options.Batch, 1), "batch", "put at most `N` updates and swaps in a window (default: adaptive)")
	f.server.Register(command, "run on the deployment with nodes at `HOST:PORT,...`, instead of in this process")
	flags.Var(cmdline.Text(&f.name, cmdline.CheckGraphName), "graph", "the `NAME` of a stored graph, which a GRAPH file creates (default: a temporary one)")
}

// caller returns the options for reading the GRAPH that the Go API does not offer.
func (f *graphFlags) caller() *text.Caller { return (*text.Options)(&f.columns).Caller() }

func (f *graphFlags) isRemote() bool { return len(f.server.Addresses) > 0 }

// runsRemotely is isRemote, except that a graph which would be of no use on the deployment stays here.
func (f *graphFlags) runsRemotely() bool { return f.isRemote() && (f.name != "" || !f.needsVertices) }

// isStored reports whether a run with the GRAPH at path, or with none for "", takes up a graph that exists.
func (f *graphFlags) isStored(path string) bool { return path == "" && f.isRemote() && f.name != "" }

// check refuses flags that contradict one another, or that would have no effect. It also settles what follows from them.
func (f *graphFlags) check(command *cobra.Command, path string) error {
	faults := []error{loading.CheckColumns(f.columns), loading.CheckEngine(command, &f.options)}
	if engine := f.options.Engine; engine != kmst.Clusters && f.isRemote() {
		faults = append(faults, cmdline.Usagef("a deployment has only the default engine, clusters, and not %s", engine))
	} else if engine != kmst.Clusters && f.to != nil {
		faults = append(faults, cmdline.Usagef("the engine %s works at one fixed time; a sweep needs the default engine, clusters", engine))
	}
	if !f.isRemote() {
		faults = append(faults, cmdline.RefuseFlags(command, "needs --server", "graph", "credential-file", "secret-file", "patience"))
	}
	if path == "" {
		faults = append(faults, loading.RefuseColumns(command))
	}
	if f.isStored(path) {
		faults = append(faults, cmdline.RefuseFlags(command, "was fixed when the stored graph was created", "cluster-size", "batch", "maximum"))
	}
	f.columns.TreeOnly = f.asksOnlyForest && !f.options.Maximum && f.name == ""
	return cmp.Or(faults...)
}

// graphPath is the GRAPH of a command that needs a file or a stored graph, and "" for the latter.
func (f *graphFlags) graphPath(command *cobra.Command, args []string) (string, error) {
	if len(args) == 0 && !f.isStored("") {
		return "", cmdline.Usagef("%s needs a GRAPH, or --server and --graph", command.Name())
	}
	return cmdline.Optional(args), nil
}

// showLabels has text that only people will read name the vertices by their labels, where a file has only
// serial numbers for ids. Records, stored graphs and random weights go by the ids, so those leave it alone.
func (f *graphFlags) showLabels() {
	if f.columns.VertexNames == "" && !f.json && f.name == "" && f.columns.RandomWeights == nil {
		f.columns.VertexNames = attributed.ByBestLabel
	}
}
