package cli

import (
	"bytes"
	"context"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst/internal/files/graphs"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

// replay is a GRAPH that has been loaded, and can be read once more for what a graph does not keep.
type replay struct {
	io.Reader
	name    string
	reading text.Options
}

// recording is a GRAPH that can be read only once, such as a pipe, with a copy of what has passed.
// As a console's input it is what opening its path gives.
type recording struct {
	io.Reader
	path, name string
}

// withReplay is withGraph for work that may read the GRAPH again. The replay is nil if there is no GRAPH.
func (c console) withReplay(command *cobra.Command, f *graphFlags, path string, work func(context.Context, *session, *replay) error) error {
	if err := f.check(command, path); err != nil {
		return err
	}
	var again *replay
	if path != "" {
		in, err := c.open(path)
		if err != nil {
			return err
		}
		defer in.close()
		again = &replay{name: in.name, reading: text.Options(f.columns)}
		if again.Reader = in.section(); again.Reader == nil {
			copied := new(bytes.Buffer)
			c.in, again.Reader = &recording{io.TeeReader(in, copied), path, in.name}, copied
		}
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

func (r *replay) excerpt(keep func(model.Edge) bool) (graphs.Excerpt, error) {
	return graphs.ReadExcerpt(r, r.name, r.reading, keep)
}

func (r *replay) edges(visit func(model.Name)) error {
	_, err := r.excerpt(func(e model.Edge) bool {
		visit(e.Name)
		return false
	})
	return err
}
