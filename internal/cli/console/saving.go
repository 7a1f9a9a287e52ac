package console

import (
	"errors"
	"io"
	"io/fs"
)

// FileFault words an error of package durable for a person. A fault of the file may
// name a temporary one, so it is given the path that the user wrote. Any other stays as it is.
func FileFault(path string, err error) error {
	if _, ofFile := errors.AsType[*fs.PathError](err); ofFile {
		return InFile(path, err)
	}
	return err
}

// Writing returns a function that writes text.
func Writing(text []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(text)
		return err
	}
}
