package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"golang.org/x/term"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/formats"
)

// input is an open file, or standard input.
type input struct {
	io.Reader
	name string
	file *os.File // nil unless it is ours to close
}

func (c console) open(path string) (*input, error) {
	if path == "-" {
		return &input{Reader: c.in, name: "stdin"}, nil
	}
	file, err := os.Open(path)
	if bad, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, &formats.Error{File: path, Err: bad.Err}
	}
	if info, err := file.Stat(); err == nil && info.IsDir() {
		file.Close()
		return nil, &formats.Error{File: path, Err: errors.New("is a directory")}
	}
	return &input{file, path, file}, err
}

func (in *input) close() {
	if in.file != nil {
		in.file.Close()
	}
}

func (in *input) isTerminal() bool {
	file, ok := in.Reader.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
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
	_, inFile := errors.AsType[*formats.Error](err)
	if inGraph || inFile {
		fmt.Fprintln(c.err, err)
		return
	}
	fmt.Fprintln(c.err, "kmst:", err)
}

func (c console) warn(message string) { fmt.Fprintln(c.err, "warning:", message) }
