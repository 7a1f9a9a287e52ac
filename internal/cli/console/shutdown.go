package console

import (
	"context"
	"os"
	"os/signal"
	"sync"
	"sync/atomic"
	"syscall"
	"time"
)

// Shutdown decides how a signal ends the process.
type Shutdown struct {
	holds sync.RWMutex
	// Expected is set by a command whose normal end is a signal.
	Expected atomic.Bool
}

// Hold keeps a first signal from ending the process until release is called. The
// holder must heed its context, and must not wait on a standard stream or hold twice.
func (s *Shutdown) Hold() (release func()) {
	s.holds.RLock()
	return s.holds.RUnlock
}

// Status is that of a run that a signal has ended.
func (s *Shutdown) Status() int {
	if s.Expected.Load() {
		return ExitDone
	}
	return ExitInterrupted
}

// Supervise returns the status of run. A first signal cancels its context, and a second abandons it.
func (s *Shutdown) Supervise(run func(context.Context) int) int {
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	defer signal.Stop(signals)
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	ended := make(chan int, 2)
	go func() { ended <- run(ctx) }()
	select {
	case status := <-ended:
		return status
	case <-signals:
		cancel()
	}
	go func() {
		// A run notices the signal between windows and writes out what it has. One
		// that is blocked on a stream, or deep in a large window, is not waited for.
		const grace = 500 * time.Millisecond
		s.holds.Lock()
		defer s.holds.Unlock()
		time.Sleep(grace)
		ended <- s.Status()
	}()
	select {
	case status := <-ended:
		return status
	case <-signals:
		return ExitInterrupted
	}
}

// SurvivePipe turns a closed standard output from a fatal signal into a failed
// write, until restore is called.
func SurvivePipe() (restore func()) {
	ignored := make(chan os.Signal, 1)
	signal.Notify(ignored, syscall.SIGPIPE)
	return func() { signal.Stop(ignored) }
}
