// Package saving writes the files that flags such as --output name. It checks beforehand that they can
// be written, and that they would replace nothing which the command reads.
package saving

import (
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/model/durable"
)

// The flags that name a file which a command reads, and those that name one which it writes.
var (
	inputFileFlags  = []string{"ops", "coordinates", "credential-file", "secret-file"}
	outputFileFlags = []string{"output", "labels", "swaps", "report"}
)

// Func puts what write writes in its place.
type Func func(write func(io.Writer) error) error

// Saver prepares to replace the file that a flag names, in one step. For "-" it writes to standard output.
func Saver(c console.Console, command *cobra.Command, flag string) (Func, error) {
	path := command.Flag(flag).Value.String()
	mode, err := Check(c, command, flag)
	if err != nil {
		return nil, err
	}
	if path == "-" {
		return func(write func(io.Writer) error) error { return write(c.Out) }, nil
	}
	return func(write func(io.Writer) error) error { return Replace(path, mode, write) }, nil
}

// Replace puts a file with the given mode at path, in one step.
func Replace(path string, mode fs.FileMode, write func(io.Writer) error) error {
	err := durable.Replace(path, durable.Private, func(w io.Writer) error {
		if file, ok := w.(*os.File); ok {
			_ = file.Chmod(mode) // not every file system has modes
		}
		return write(w)
	})
	return console.FileFault(path, err)
}

// Check makes sure, before any work is done, that the file which a flag names can be
// written, and that the command has no other use for it. It returns the mode that the file is to have.
func Check(c console.Console, command *cobra.Command, flag string) (fs.FileMode, error) {
	path := command.Flag(flag).Value.String()
	for _, other := range outputFileFlags {
		if f := command.Flag(other); f != nil && other != flag && isSameOutput(path, f.Value.String()) {
			return 0, cmdline.Usagef("--%s and --%s are both %s; choose another name for one", flag, other, path)
		}
	}
	if path == "-" {
		return 0, nil
	}
	old, err := os.Stat(path)
	if err != nil {
		return newFileMode(path)
	}
	if !old.Mode().IsRegular() {
		return 0, cmdline.Usagef("--%s %s is not a regular file; for standard output, give --%[1]s -", flag, path)
	}
	argument := "GRAPH"
	if strings.Contains(command.Use, "TABLE") {
		argument = "TABLE"
	}
	folder, _ := os.Stat(filepath.Dir(path)) // it holds the old file
	for _, input := range command.Flags().Args() {
		switch {
		case isInput(c, old, input):
			return 0, cmdline.Usagef("--%s %s is the %s itself; choose another name", flag, path, argument)
		case isInput(c, folder, input):
			return 0, cmdline.Usagef("--%s %s is a file of the %s; choose another name", flag, path, argument)
		}
	}
	for _, input := range inputFileFlags {
		if f := command.Flag(input); f != nil && isInput(c, old, f.Value.String()) {
			return 0, cmdline.Usagef("--%s %s is the file of --%s; choose another name", flag, path, input)
		}
	}
	_, err = newFileMode(path)
	return old.Mode(), err
}

// isSameOutput reports whether two paths lead to one place, whether or not a file is there yet.
func isSameOutput(a, b string) bool {
	if b == "" || a == "-" || b == "-" {
		return a == b
	}
	a, b = durable.Resolved(a), durable.Resolved(b)
	folderA, errA := os.Stat(filepath.Dir(a))
	folderB, errB := os.Stat(filepath.Dir(b))
	return errA == nil && errB == nil && os.SameFile(folderA, folderB) && filepath.Base(a) == filepath.Base(b)
}

// newFileMode makes a file beside path, to see that it can and what the umask leaves.
func newFileMode(path string) (fs.FileMode, error) {
	trial, err := durable.CreateBeside(path, 0o666)
	if err != nil {
		return 0, console.InFile(path, err)
	}
	defer os.Remove(trial.Name())
	defer trial.Close()
	info, err := trial.Stat()
	if err != nil {
		return 0, console.InFile(path, err)
	}
	return info.Mode(), nil
}

// isInput reports whether a file is the one at path, under whatever name.
func isInput(c console.Console, file fs.FileInfo, path string) bool {
	info, err := os.Stat(path)
	if stdin, ok := c.In.(*os.File); ok && path == "-" {
		info, err = stdin.Stat()
	}
	return err == nil && os.SameFile(file, info)
}
