package cli

import (
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/progress"
)

// withProgress returns a console that shows progress, if standard error is a terminal.
func (c console) withProgress() console {
	if c.progress = progress.On(c.err); c.progress == nil {
		return c
	}
	c.err = c.progress.Share(c.err)
	// The far end of a pipe may print to the terminal too.
	if file, isFile := c.out.(*os.File); !isFile || !isRegular(file) {
		c.out = c.progress.Share(c.out)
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

// showLoading shows how much of in has been written to the tap, and at its end what is next. in may be nil.
func (c console) showLoading(ctx context.Context, in *input, next string) (tap io.Writer) {
	if in == nil || isTerminal(in.Reader) || in.name == "stdin" && isTerminal(c.stdin) {
		return io.Discard
	}
	size, known := in.size()
	read, before := new(byteCount), int64(0)
	c.progress.Show(ctx, func() string {
		const megabyte = 1e6
		n := read.Load()
		flowing := n != before
		switch before = n; {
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

// showWork shows how far the graph has come, until stop is called. to is the end of a sweep, or nil.
func (s *session) showWork(ctx context.Context, command *cobra.Command, to *float64) (stop func()) {
	ops := command.Flag("ops")
	if s.progress == nil || ops == nil && to == nil || ops != nil && ops.Value.String() == "-" && isTerminal(s.stdin) {
		s.progress.Hide()
		return func() {}
	}
	first, err := s.graph.Summary(ctx)
	if err != nil {
		return func() {} // the work will meet the same error
	}
	var latest atomic.Pointer[kmst.Summary]
	latest.Store(&first)
	s.progress.Show(ctx, func() string { return workText(first, *latest.Load(), to, int(s.taken.Load())) })

	// A summary gets its turn between two windows, even of a quiet advance.
	polling, stop := context.WithCancel(ctx)
	go func() {
		for tick := time.Tick(500 * time.Millisecond); polling.Err() == nil; {
			<-tick
			brief, cancel := context.WithTimeout(polling, 2*time.Second) // the work waits while a deployment is asked
			if now, err := s.graph.Summary(brief); err == nil {
				latest.Store(&now)
			}
			cancel()
		}
	}()
	return stop
}

func workText(first, now kmst.Summary, to *float64, ops int) string {
	state := fmt.Sprintf("t = %.6g, %s", now.T, counted(now.Swaps-first.Swaps, "swap", "swaps"))
	switch {
	case to == nil:
		return fmt.Sprintf("Running: %s, %s", counted(ops, "operation", "operations"), state)
	case math.IsInf(*to, 1) || *to/2 == first.T/2:
		return "Sweeping: " + state
	}
	return fmt.Sprintf("Sweeping: %.0f%%, %s", math.Floor((now.T/2-first.T/2)/(*to/2-first.T/2)*100), state)
}
