package cli

import (
	"errors"
	"io"
	"io/fs"
)

// fileFault words an error of package durable for a person. A fault of the file may
// name a temporary one, so it is given the path that the user wrote. Any other stays as it is.
func fileFault(path string, err error) error {
	if _, ofFile := errors.AsType[*fs.PathError](err); ofFile {
		return inFile(path, err)
	}
	return err
}

// writing returns a function that writes text.
func writing(text []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(text)
		return err
	}
}
