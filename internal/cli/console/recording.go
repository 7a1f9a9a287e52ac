package console

import (
	"io"
	"os"
)

// recording is a GRAPH that can be read only once, such as a pipe, with a copy of what has passed.
// As a console's input it is what opening its path gives.
type recording struct {
	io.Reader
	path, name string
}

// Rereadable prepares for the input at path to be read twice. The first reading must
// open path from the console that is returned, and the reader then gives the second.
// Input that is not a regular file is written to copied as it passes.
func (c Console) Rereadable(in *Input, path string, copied io.ReadWriter) (Console, io.Reader) {
	if section := in.section(); section != nil {
		return c, section
	}
	c.In = &recording{io.TeeReader(in, copied), path, in.Name}
	return c, copied
}

// section reads the rest of a regular file without moving through it. It is nil for other input.
func (in *Input) section() io.Reader {
	size, whole := in.Size()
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
