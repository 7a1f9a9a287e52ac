package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"golang.org/x/term"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// input is an open file, or standard input.
type input struct {
	io.Reader
	name string
	file *os.File // nil unless it is ours to close
}

func (c console) open(path string) (*input, error) {
	if recorded, ok := c.in.(*recording); ok && recorded.path == path {
		return &input{Reader: recorded, name: recorded.name}, nil
	}
	if path == "-" {
		return &input{Reader: c.in, name: "stdin"}, nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, inFile(path, err)
	}
	if info, err := file.Stat(); err == nil && info.IsDir() {
		file.Close()
		return nil, inFile(path, errors.New("is a directory"))
	}
	return &input{file, path, file}, nil
}

// inFile gives an error the form "path: cause".
func inFile(path string, err error) error {
	return &text.Error{File: path, Err: withoutPath(err)}
}

func withoutPath(err error) error {
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		return failed.Err
	}
	return err
}

func (in *input) close() {
	if in.file != nil {
		in.file.Close()
	}
}

func isTerminal(stream any) bool {
	file, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// interruptible reads the input, but fails as soon as ctx ends, even in a read that waits.
func (in *input) interruptible(ctx context.Context) io.Reader {
	if _, whole := in.size(); whole {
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

// size is the length of the input, if all of it is there already, as in a regular file.
func (in *input) size() (bytes int64, known bool) {
	if file, ok := in.Reader.(*os.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size(), true
		}
	}
	return 0, false
}

// complain prints an error. One that names a place starts with it, for editors to jump to.
func (c console) complain(err error) {
	_, inGraph := errors.AsType[*kmst.ParseError](err)
	_, placed := errors.AsType[*text.Error](err)
	if inGraph || placed {
		fmt.Fprintln(c.err, err)
		return
	}
	fmt.Fprintln(c.err, "kmst:", err)
}

func (c console) warn(message string) { fmt.Fprintln(c.err, "warning:", message) }
