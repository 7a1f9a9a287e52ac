package graphcmd

import (
	"bytes"
	"context"
	"io"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/files/graphs"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model/scratch"
)

// mostCopiedInMemory is the size at which a remote run moves its copy of a piped GRAPH to a temporary file.
const mostCopiedInMemory = 8 << 20

// replay is the contents of the GRAPH for a second reading.
type replay struct {
	contents io.Reader
	name     string
	options  kmst.ReadOptions
}

// source returns nil for a nil replay.
func (r *replay) source() *kmst.Source {
	if r == nil {
		return nil
	}
	return kmst.FromReader(r.contents, r.name, r.options)
}

// lacksColumns reports whether the GRAPH is known to be no table. It leaves the contents whole.
func (r *replay) lacksColumns() bool {
	var start bytes.Buffer
	lacks := graphs.LacksColumns(io.TeeReader(r.contents, &start), r.name, text.Options(r.options))
	r.contents = io.MultiReader(&start, r.contents)
	return lacks
}

// withReplay is withGraph for work that may read the GRAPH once more, for what a graph
// does not keep. The work is given its contents for that, which are nil if there is no GRAPH.
func withReplay(c console.Console, command *cobra.Command, f *graphFlags, path string, work func(context.Context, *session, *replay) error) error {
	if err := f.check(command, path); err != nil {
		return err
	}
	var again *replay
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
		again = &replay{contents: contents, name: in.Name, options: f.columns}
	}
	return withGraph(c, command, f, path, func(ctx context.Context, s *session) error { return work(ctx, s, again) })
}
