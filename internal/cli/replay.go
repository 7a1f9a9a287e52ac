package cli

import (
	"bytes"
	"context"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
)

// recording is a GRAPH that can be read only once, such as a pipe, with a copy of what has passed.
// As a console's input it is what opening its path gives.
type recording struct {
	io.Reader
	path, name string
}

// withReplay is withGraph for work that may read the GRAPH once more, for what a graph
// does not keep. The work is given a source for that, which is nil if there is no GRAPH.
func (c console) withReplay(command *cobra.Command, f *graphFlags, path string, work func(context.Context, *session, *kmst.Source) error) error {
	if err := f.check(command, path); err != nil {
		return err
	}
	var again *kmst.Source
	if path != "" {
		in, err := c.open(path)
		if err != nil {
			return err
		}
		defer in.close()
		contents := in.section()
		if contents == nil {
			copied := new(bytes.Buffer)
			c.in, contents = &recording{io.TeeReader(in, copied), path, in.name}, copied
		}
		again = kmst.FromReader(contents, in.name, f.columns)
	}
	return c.withGraph(command, f, path, func(ctx context.Context, s *session) error { return work(ctx, s, again) })
}

// section reads the rest of a regular file without moving through it. It is nil for other input.
func (in *input) section() io.Reader {
	size, whole := in.size()
	if !whole {
		return nil
	}
	file := in.Reader.(*os.File)
	at, err := file.Seek(0, io.SeekCurrent)
	if err != nil {
		return nil
	}
	return io.NewSectionReader(file, at, size-at)
}
