package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/model/durable"
)

func backupCommand(c console) *cobra.Command {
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
		Args: takes("FILE", 0),
		RunE: func(command *cobra.Command, args []string) error {
			if len(args) > 0 && command.Flags().Changed("output") {
				return usagef("give FILE or --output, not both")
			}
			path = cmp.Or(optional(args), path)
			return f.withDeployment(command, func(ctx context.Context, d *kmst.Deployment) error {
				var graphs []kmst.GraphInfo
				err := c.writeBackup(path, func(w io.Writer) (err error) {
					if isTerminal(w) {
						return usagef("a backup is not text; give a FILE, or redirect the output")
					}
					graphs, err = d.BackupGraphs(ctx, w, names)
					return err
				})
				switch {
				case err != nil:
					return err
				case !f.json:
					return writeOutput(c.err, transferText("Saved", graphs))
				case c.isOutput(path):
					return writeOutput(c.err, transferJSON("backup", graphs))
				}
				return writeOutput(c.out, transferJSON("backup", graphs))
			})
		},
	}
	command.Flags().Var(textFlag{text: &path}, "output", "the `FILE`, in place of the argument")
	command.Flags().Var(graphNamesFlag{&names}, "graph", "save only the graphs `NAME,...` (default: all; KMST_GRAPH is ignored)")
	ignoreVariable(command, "graph")
	f.register(command)
	return command
}

// isOutput reports whether path is standard output, by any name.
func (c console) isOutput(path string) bool {
	out, ok := c.out.(*os.File)
	if !ok || path == "-" {
		return path == "-"
	}
	ours, ourErr := out.Stat()
	named, namedErr := os.Stat(path)
	return ourErr == nil && namedErr == nil && os.SameFile(ours, named)
}

func (c console) writeBackup(path string, write func(io.Writer) error) error {
	if c.isOutput(path) {
		return write(c.out)
	}
	if info, err := os.Stat(path); err != nil || info.Mode().IsRegular() {
		defer c.shutdown.hold()()
		return fileFault(path, durable.Replace(path, durable.Private, write))
	}
	// A device or a named pipe must not be replaced by a file.
	stream, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return inFile(path, err)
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
		each[i] = fmt.Sprintf("%s (%s)", g.Name, counted(g.Edges, "edge", "edges"))
	}
	return fmt.Appendf(nil, "%s %s: %s\n", verb, counted(len(graphs), "graph", "graphs"), strings.Join(each, ", "))
}

func transferJSON(kind string, graphs []kmst.GraphInfo) (text []byte) {
	for _, g := range graphs {
		text = graphObject(text, kind, g).close()
	}
	return text
}
