package deploycmd

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/cli/printing"
	"github.com/kinetic-mst/kmst/internal/model/durable"
)

// Backup is the command kmst backup.
func Backup(c console.Console) *cobra.Command {
	var f clientFlags
	var names []string
	path := "-"
	command := &cobra.Command{
		Use:   "backup [FILE]",
		Short: "Save stored graphs, while work goes on",
		Long: `Save every stored graph, or those of --graph, as of one moment, to FILE or to
standard output. FILE is replaced only once the backup is whole and on disk.`,
		Example: `  kmst backup monday.kmst
  kmst backup roads.kmst --graph roads
  kmst backup | gzip > monday.kmst.gz`,
		Args: cmdline.Takes("FILE", 0),
		RunE: func(command *cobra.Command, args []string) error {
			if len(args) > 0 && command.Flags().Changed("output") {
				return cmdline.Usagef("give FILE or --output, not both")
			}
			path = cmp.Or(cmdline.Optional(args), path)
			return f.WithDeployment(command, func(ctx context.Context, d *kmst.Deployment) error {
				var graphs []kmst.GraphInfo
				err := writeBackup(c, path, func(w io.Writer) (err error) {
					if console.IsTerminal(w) {
						return cmdline.Usagef("a backup is not text; give a FILE, or redirect the output")
					}
					graphs, err = d.BackupGraphs(ctx, w, names)
					return err
				})
				switch {
				case err != nil:
					return err
				case !f.json:
					return console.WriteOutput(c.Err, transferText("Saved", graphs))
				case isOutput(c, path):
					return console.WriteOutput(c.Err, transferJSON("backup", graphs))
				}
				return console.WriteOutput(c.Out, transferJSON("backup", graphs))
			})
		},
	}
	command.Flags().Var(cmdline.Text(&path, nil), "output", "the `FILE`, in place of the argument")
	command.Flags().Var(cmdline.GraphNames(&names), "graph", "save only the graphs `NAME,...` (default: all; KMST_GRAPH is ignored)")
	cmdline.IgnoreVariable(command, "graph")
	f.register(command)
	return command
}

// isOutput reports whether path is standard output, by any name.
func isOutput(c console.Console, path string) bool {
	out, ok := c.Out.(*os.File)
	if !ok || path == "-" {
		return path == "-"
	}
	ours, ourErr := out.Stat()
	named, namedErr := os.Stat(path)
	return ourErr == nil && namedErr == nil && os.SameFile(ours, named)
}

func writeBackup(c console.Console, path string, write func(io.Writer) error) error {
	if isOutput(c, path) {
		return write(c.Out)
	}
	if info, err := os.Stat(path); err != nil || info.Mode().IsRegular() {
		defer c.Shutdown.Hold()()
		return console.FileFault(path, durable.Replace(path, durable.Private, write))
	}
	// A device or a named pipe must not be replaced by a file.
	stream, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return console.InFile(path, err)
	}
	return cmp.Or(write(stream), stream.Close())
}

// transferText sums up a backup or a restore.
func transferText(verb string, graphs []kmst.GraphInfo) []byte {
	if len(graphs) == 0 {
		return fmt.Appendf(nil, "%s 0 graphs\n", verb)
	}
	each := make([]string, len(graphs))
	for i, g := range graphs {
		each[i] = fmt.Sprintf("%s (%s)", g.Name, printing.Counted(g.Edges, "edge", "edges"))
	}
	return fmt.Appendf(nil, "%s %s: %s\n", verb, printing.Counted(len(graphs), "graph", "graphs"), strings.Join(each, ", "))
}

func transferJSON(kind string, graphs []kmst.GraphInfo) (text []byte) {
	for _, g := range graphs {
		text = graphObject(text, kind, g).Close()
	}
	return text
}
