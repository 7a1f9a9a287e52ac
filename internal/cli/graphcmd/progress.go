package graphcmd

import (
	"context"
	"fmt"
	"math"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/cli/printing"
)

// showWork shows how far the graph has come, until stop is called. to is the end of a sweep, or nil.
func (s *session) showWork(ctx context.Context, command *cobra.Command, to *float64) (stop func()) {
	ops := command.Flag("ops")
	if s.Progress == nil || ops == nil && to == nil || ops != nil && ops.Value.String() == "-" && console.IsTerminal(s.Stdin) {
		s.Progress.Hide()
		return func() {}
	}
	first, err := s.graph.Summary(ctx)
	if err != nil {
		return func() {} // the work will meet the same error
	}
	var latest atomic.Pointer[kmst.Summary]
	latest.Store(&first)
	s.Progress.Show(ctx, func() string { return workText(first, *latest.Load(), to, int(s.taken.Load())) })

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
	state := fmt.Sprintf("t = %.6g, %s", now.T, printing.Counted(now.Swaps-first.Swaps, "swap", "swaps"))
	switch {
	case to == nil:
		return fmt.Sprintf("Running: %s, %s", printing.Counted(ops, "operation", "operations"), state)
	case math.IsInf(*to, 1) || *to/2 == first.T/2:
		return "Sweeping: " + state
	}
	return fmt.Sprintf("Sweeping: %.0f%%, %s", math.Floor((now.T/2-first.T/2)/(*to/2-first.T/2)*100), state)
}
