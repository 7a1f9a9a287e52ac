package console

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"

	"golang.org/x/term"

	"github.com/kinetic-mst/kmst/internal/files/text"
)

// Input is an open file, or standard input.
type Input struct {
	io.Reader
	Name string
	file *os.File // nil unless it is ours to close
}

// Open opens the file at path, or standard input for "-".
func (c Console) Open(path string) (*Input, error) {
	if recorded, ok := c.In.(*recording); ok && recorded.path == path {
		return &Input{Reader: recorded, Name: recorded.name}, nil
	}
	if path == "-" {
		return &Input{Reader: c.In, Name: "stdin"}, nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, InFile(path, err)
	}
	if info, err := file.Stat(); err == nil && info.IsDir() {
		file.Close()
		return nil, InFile(path, errors.New("is a directory"))
	}
	return &Input{file, path, file}, nil
}

// InFile gives an error the form "path: cause".
func InFile(path string, err error) error {
	return &text.Error{File: path, Err: WithoutPath(err)}
}

// WithoutPath is the cause of a file's error, for a message that names the file itself.
func WithoutPath(err error) error {
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		return failed.Err
	}
	return err
}

// Close closes a file, and leaves standard input open.
func (in *Input) Close() {
	if in.file != nil {
		in.file.Close()
	}
}

// IsTerminal reports whether a reader or a writer is a terminal.
func IsTerminal(stream any) bool {
	file, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// Interruptible reads the input, but fails as soon as ctx ends, even in a read that waits.
func (in *Input) Interruptible(ctx context.Context) io.Reader {
	if _, whole := in.Size(); whole {
		return in.Reader
	}
	r, w := io.Pipe()
	context.AfterFunc(ctx, func() { w.CloseWithError(ctx.Err()) })
	go func() {
		_, err := io.Copy(w, in.Reader)
		w.CloseWithError(err)
	}()
	return r
}

// Size is the length of the input, if all of it is there already, as in a regular file.
func (in *Input) Size() (bytes int64, known bool) {
	if file, ok := in.Reader.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size(), true
		}
	}
	return 0, false
}

// IsStandardInput reports whether in is standard input, even by another name, such as /dev/stdin.
func (c Console) IsStandardInput(in *Input) bool {
	standard, ok := c.In.(*os.File)
	if in.file == nil || !ok {
		return in.file == nil
	}
	a, errA := standard.Stat()
	b, errB := in.file.Stat()
	return errA == nil && errB == nil && os.SameFile(a, b)
}
