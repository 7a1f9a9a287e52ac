package cli

import (
	"cmp"
	"errors"
	"io"
	"os"
	"path/filepath"
)

// createFile durably makes a file that only its owner can read. It fails if there is one.
func createFile(path string, text []byte) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return inFile(path, err)
	}
	_, err = file.Write(text)
	if err := cmp.Or(err, file.Sync(), file.Close()); err != nil {
		os.Remove(path)
		return inFile(path, err)
	}
	syncDirectoryOf(path)
	return nil
}

// replaceFile durably gives the file at path what write writes, or leaves it as it was.
func replaceFile(path string, write func(io.Writer) error) error {
	target := path
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		target = resolved
	}
	file, err := os.CreateTemp(filepath.Dir(target), ".kmst-*.tmp")
	if err != nil {
		return inFile(path, err)
	}
	defer os.Remove(file.Name())
	defer file.Close()
	err = write(file)
	if err == nil {
		err = cmp.Or(file.Sync(), file.Close())
	}
	if _, ofFile := errors.AsType[*os.PathError](err); ofFile {
		return inFile(path, err)
	} else if err != nil {
		return err
	}
	if err := os.Rename(file.Name(), target); err != nil {
		return inFile(path, errors.Unwrap(err))
	}
	syncDirectoryOf(target)
	return nil
}

func syncDirectoryOf(path string) {
	if directory, err := os.Open(filepath.Dir(path)); err == nil {
		_ = directory.Sync() // not every system can
		directory.Close()
	}
}
