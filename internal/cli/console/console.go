package console

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/progress"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// The exit statuses. The last two are a shell's for SIGINT and SIGPIPE.
const (
	ExitDone        = 0
	ExitFailure     = 1
	ExitUsage       = 2
	ExitInterrupted = 130
	ExitBrokenPipe  = 141
)

// Console is what a run has of its process.
type Console struct {
	In       io.Reader
	Stdin    *os.File // what In is at first, if that is a file
	Out, Err io.Writer
	Getenv   func(name string) string
	Shutdown *Shutdown
	Progress *progress.Line // nil unless it is shown
}

// ErrReported ends a run whose faults have been printed already.
var ErrReported = errors.New("some lines were skipped")

// Complain prints an error. One that names a place starts with it, for editors to jump to.
func (c Console) Complain(err error) {
	_, inGraph := errors.AsType[*kmst.ParseError](err)
	_, placed := errors.AsType[*text.Error](err)
	if inGraph || placed {
		fmt.Fprintln(c.Err, err)
		return
	}
	fmt.Fprintln(c.Err, "kmst:", err)
}

// Warn prints a warning on standard error.
func (c Console) Warn(message string) { fmt.Fprintln(c.Err, "warning:", message) }

// WriteOutput writes text, and words a failure for a person.
func WriteOutput(out io.Writer, text []byte) error {
	if _, err := out.Write(text); err != nil {
		return fmt.Errorf("cannot write the output: %w", err)
	}
	return nil
}
