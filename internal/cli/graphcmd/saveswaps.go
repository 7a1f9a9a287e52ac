package graphcmd

import (
	"cmp"
	"io"
	"io/fs"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/cli/printing"
	"github.com/kinetic-mst/kmst/internal/cli/saving"
	"github.com/kinetic-mst/kmst/internal/files/export"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

func (f *graphFlags) registerSwaps(command *cobra.Command, what string) {
	command.Flags().Var(cmdline.Text(&f.swapsPath, nil), "swaps", "also save the "+what+" in `FILE`, as CSV; with -, print that and nothing else")
}

// swapLog is the file of --swaps. It is written as the run goes, so that a run which
// stops early leaves the rows so far. A nil one does nothing.
type swapLog struct {
	console console.Console
	path    string
	mode    fs.FileMode

	file *os.File          // nil before start, and for standard output
	out  *printing.Printer // nil before start

	table export.SwapTable
	names []model.Name // room for the edges of one record
	rows  []byte       // room for their text
}

// newSwapLog does all that can fail before the work. It returns nil if path is "".
func newSwapLog(c console.Console, command *cobra.Command, path string) (*swapLog, error) {
	if path == "" {
		return nil, nil
	}
	mode, err := saving.Check(c, command, "swaps")
	return &swapLog{console: c, path: path, mode: mode}, err
}

// start writes the header. Until then, an older file is left as it was.
func (l *swapLog) start() (err error) {
	if l == nil {
		return nil
	}
	c := l.console
	if l.path != "-" {
		l.file, err = os.Create(l.path)
		if err != nil {
			return console.InFile(l.path, err)
		}
		c.Out = l.file
	}
	l.out = printing.New(c, false)
	return cmp.Or(l.out.Print(func(dst []byte) []byte { return append(dst, export.SwapsHeader...) }, 0), l.flush())
}

// add writes the rows of a swap or a change, and passes over any other record.
func (l *swapLog) add(record kmst.Record) (err error) {
	if l == nil {
		return nil
	}
	var e export.Exchange
	switch r := record.(type) {
	case kmst.Swap:
		e = export.Exchange{T: r.T, Total: r.Weight}
		e.Out, e.In = l.convert(r.Out, r.In)
	case kmst.Change:
		e = export.Exchange{Line: r.Op, T: r.T, Total: r.Weight}
		e.Out, e.In = l.convert(r.Out, r.In)
	default:
		return nil
	}
	l.rows, err = l.table.Append(l.rows[:0], e)
	if err != nil {
		return err
	}
	return l.out.Print(func(dst []byte) []byte { return append(dst, l.rows...) }, 0)
}

// convert returns the two lists in the model's type. They are good until the next call.
func (l *swapLog) convert(out, in []kmst.Name) (left, entered []model.Name) {
	l.names = l.names[:0]
	for _, list := range [2][]kmst.Name{out, in} {
		for _, name := range list {
			l.names = append(l.names, model.Name(name))
		}
	}
	return l.names[:len(out)], l.names[len(out):]
}

func (l *swapLog) flush() error {
	if l == nil {
		return nil
	}
	return l.out.Flush()
}

// finish completes a log that has been started.
func (l *swapLog) finish() error {
	if l == nil || l.file == nil {
		return l.flush()
	}
	if err := cmp.Or(l.flush(), console.FileFault(l.path, l.file.Close())); err != nil || !l.table.NeedsMark() {
		return err
	}
	// Only now is it known that the file needs a byte-order mark.
	return saving.Replace(l.path, l.mode, func(w io.Writer) error {
		unmarked, err := os.Open(l.path)
		if err != nil {
			return err
		}
		defer unmarked.Close()
		_, err = io.Copy(w, io.MultiReader(strings.NewReader(text.ByteOrderMark), unmarked))
		return err
	})
}
