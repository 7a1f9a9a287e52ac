package graphcmd

import (
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/console"
)

// withReplay is withGraph for work that may read the GRAPH once more, for what a graph
// does not keep. The work is given a source for that, which is nil if there is no GRAPH.
func withReplay(c console.Console, command *cobra.Command, f *graphFlags, path string, work func(context.Context, *session, *kmst.Source) error) error {
	if err := f.check(command, path); err != nil {
		return err
	}
	var again *kmst.Source
	if path != "" {
		in, err := c.Open(path)
		if err != nil {
			return err
		}
		defer in.Close()
		var contents io.Reader
		c, contents = c.Rereadable(in, path)
		again = kmst.FromReader(contents, in.Name, f.columns)
	}
	return withGraph(c, command, f, path, func(ctx context.Context, s *session) error { return work(ctx, s, again) })
}
