// Package durable writes files so that they survive a power cut whole, or not at all.
//
// Errors are those of package os, and may name a temporary file. A caller that shows
// one to a person should name the path that it was given.
package durable

import (
	"cmp"
	"crypto/rand"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Private is the mode of a file that only its owner can read.
const Private fs.FileMode = 0o600

// Sync flushes a file or a directory to disk. It skips one that this user may not
// read, such as the parent of a data directory: this user did not make that one.
func Sync(path string) error {
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrPermission) {
		return nil
	} else if err != nil {
		return err
	}
	return errors.Join(file.Sync(), file.Close())
}

// SyncParent flushes the directory that holds path, and with it the file's name.
// It reports no failure, because not every system can flush a directory.
func SyncParent(path string) {
	_ = Sync(filepath.Dir(path))
}

// Create makes a [Private] file that holds text. It fails if the file exists.
func Create(path string, text []byte) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, Private)
	if err != nil {
		return err
	}
	_, err = file.Write(text)
	if err := cmp.Or(err, file.Sync(), file.Close()); err != nil {
		os.Remove(path)
		return err
	}
	SyncParent(path)
	return nil
}

// Replace gives the file at path what write writes, or leaves it as it was. The new
// file has the given mode, less the umask. If path is a link, its target is replaced.
//
// An error from write is returned as it is. Every other is an [*fs.PathError].
func Replace(path string, mode fs.FileMode, write func(io.Writer) error) error {
	target := Resolved(path)
	file, err := CreateBeside(target, mode)
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	defer file.Close()
	if err := write(file); err != nil {
		return err
	}
	if err := cmp.Or(file.Sync(), file.Close()); err != nil {
		return err
	}
	if err := os.Rename(file.Name(), target); err != nil {
		return &fs.PathError{Op: "rename", Path: path, Err: errors.Unwrap(err)}
	}
	SyncParent(target)
	return nil
}

// Publish is [Replace] for a file that is no secret. The new file is no more open
// than the umask allows, nor than the old file was.
func Publish(path string, write func(io.Writer) error) error {
	if old, err := os.Stat(path); err == nil {
		return Replace(path, old.Mode().Perm(), write)
	}
	return Replace(path, 0o666, write)
}

// Resolved follows the links in path. If they lead nowhere, it returns path.
func Resolved(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	return path
}

// CreateBeside makes a temporary file in the directory of path, so that it can be renamed to path.
func CreateBeside(path string, mode fs.FileMode) (*os.File, error) {
	directory, _ := filepath.Split(path)
	return os.OpenFile(directory+".kmst-"+rand.Text()+".tmp", os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
}
