package graphcmd

import (
	"bytes"
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/model/scratch"
)

// mostCopiedInMemory is the size at which a remote run moves its copy of a piped GRAPH to a temporary file.
const mostCopiedInMemory = 8 << 20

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
		// An embedded run has every edge in memory anyway, so it does without a temporary file.
		var copied io.ReadWriter = new(bytes.Buffer)
		if f.isRemote() {
			spooled := scratch.New(mostCopiedInMemory)
			defer spooled.Close()
			copied = spooled
		}
		var contents io.Reader
		c, contents = c.Rereadable(in, path, copied)
		again = kmst.FromReader(contents, in.Name, f.columns)
	}
	return withGraph(c, command, f, path, func(ctx context.Context, s *session) error { return work(ctx, s, again) })
}
