package console

import (
	"context"
	"fmt"
	"io"
	"os"
	"sync/atomic"

	"github.com/kinetic-mst/kmst/internal/cli/progress"
)

// WithProgress returns a console that shows progress, if standard error is a terminal.
func (c Console) WithProgress() Console {
	c.Progress = progress.On(c.Err)
	if c.Progress == nil {
		return c
	}
	c.Err = c.Progress.Share(c.Err)
	// The far end of a pipe may print to the terminal too.
	if file, isFile := c.Out.(*os.File); !isFile || !isRegular(file) {
		c.Out = c.Progress.Share(c.Out)
	}
	return c
}

func isRegular(file *os.File) bool {
	info, err := file.Stat()
	return err == nil && info.Mode().IsRegular()
}

// byteCount is a writer that only counts.
type byteCount struct{ atomic.Int64 }

func (n *byteCount) Write(p []byte) (int, error) {
	n.Add(int64(len(p)))
	return len(p), nil
}

// ShowLoading shows how much of in has been written to the tap, and at its end what is next. in may be nil.
func (c Console) ShowLoading(ctx context.Context, in *Input, next string) (tap io.Writer) {
	if in == nil || IsTerminal(in.Reader) || in.Name == "stdin" && IsTerminal(c.Stdin) {
		return io.Discard
	}
	size, known := in.Size()
	read, before := new(byteCount), int64(0)
	c.Progress.Show(ctx, func() string {
		const megabyte = 1e6
		n := read.Load()
		flowing := n != before
		before = n
		switch {
		case known && n >= size:
			return next
		case known:
			return fmt.Sprintf("Reading the graph: %d%% of %.1f MB", 100*n/size, float64(size)/megabyte)
		case flowing:
			return fmt.Sprintf("Reading the graph: %.1f MB", float64(n)/megabyte)
		}
		return fmt.Sprintf("Working: %.1f MB of the graph read", float64(n)/megabyte) // a pipe may have ended, or only paused
	})
	return read
}
