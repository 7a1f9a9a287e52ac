package cli

import (
	"cmp"
	"crypto/rand"
	"errors"
	"io"
	"os"
	"path/filepath"
)

const private os.FileMode = 0o600

// createFile durably makes a file that only its owner can read. It fails if there is one.
func createFile(path string, text []byte) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, private)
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

// replaceFile durably gives the file at path what write writes, or leaves it as it was. Only its owner can read it.
func replaceFile(path string, write func(io.Writer) error) error {
	return replaceWithMode(path, private, write)
}

// publishFile is replaceFile for a file that is no secret. It is no more open than the umask, and any old file, allow.
func publishFile(path string, write func(io.Writer) error) error {
	if old, err := os.Stat(path); err == nil {
		return replaceWithMode(path, old.Mode().Perm(), write)
	}
	return replaceWithMode(path, 0o666, write)
}

// resolved follows links, if they lead anywhere.
func resolved(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	return path
}

// createBeside makes a temporary file that can be renamed to path.
func createBeside(path string, mode os.FileMode) (*os.File, error) {
	directory, _ := filepath.Split(path)
	return os.OpenFile(directory+".kmst-"+rand.Text()+".tmp", os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
}

func replaceWithMode(path string, mode os.FileMode, write func(io.Writer) error) error {
	target := resolved(path)
	file, err := createBeside(target, mode)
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

// writing returns a function that writes text.
func writing(text []byte) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := w.Write(text)
		return err
	}
}
