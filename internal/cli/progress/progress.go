// Package progress keeps one line about long work at the foot of a terminal, out of the way of other output.
package progress

import (
	"context"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"
)

const (
	// The line appears once the work has gone on for this long with no other output.
	delay = 600 * time.Millisecond
	every = 200 * time.Millisecond
)

// Line is safe for concurrent use. A nil one shows nothing.
type Line struct {
	terminal io.Writer
	// room is how many columns may be drawn on at present.
	room func() int

	mu      sync.Mutex
	began   time.Time
	written time.Time // by other output
	drawn   int       // columns
	stop    context.CancelFunc
}

// On returns the line of a terminal, or nil if the stream is not one.
func On(stream io.Writer) *Line {
	file, ok := stream.(*os.File)
	if !ok || !term.IsTerminal(int(file.Fd())) {
		return nil
	}
	fd := int(file.Fd())
	return &Line{terminal: file, room: func() int {
		if inBackground(fd) {
			return 0
		}
		if width, _, _ := term.GetSize(fd); width > 0 {
			return width - 1 // the last column may wrap
		}
		return 79
	}}
}

// Show draws what status returns, until the context ends or another status or Hide takes its
// place. status must be quick, and its text ASCII. The time since the first Show is added.
func (l *Line) Show(ctx context.Context, status func() string) {
	if l == nil {
		return
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.stop == nil {
		l.began = time.Now()
		l.written = l.began
	} else {
		l.stop()
	}
	shown, stop := context.WithCancel(ctx)
	l.stop = stop
	go func() {
		for tick := time.Tick(every); shown.Err() == nil; {
			select {
			case <-tick:
				l.draw(shown, status)
			case <-shown.Done():
			}
		}
		if ctx.Err() != nil { // the process may be about to end without a Hide
			l.Hide()
		}
	}()
}

// Hide has erased the line when it returns.
func (l *Line) Hide() {
	if l == nil {
		return
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.stop != nil {
		l.stop()
	}
	l.replace("")
}

func (l *Line) draw(ctx context.Context, status func() string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if room := l.room(); ctx.Err() == nil && room > 0 && time.Since(l.written) >= delay {
		text := fmt.Sprintf("%s (%v)", status(), time.Since(l.began).Round(time.Second))
		l.replace(text[:min(len(text), room)])
	}
}

// replace leaves the cursor at the start of the line. It needs no escape codes, which some terminals lack.
func (l *Line) replace(text string) {
	if text != "" || l.drawn > 0 {
		_, _ = io.WriteString(l.terminal, "\r"+text+strings.Repeat(" ", max(l.drawn-len(text), 0))+"\r") // progress is not worth a failure
		l.drawn = len(text)
	}
}

// Share returns a writer for output that may reach the same terminal. Each write must end a line.
func (l *Line) Share(w io.Writer) io.Writer { return sharer{l, w} }

type sharer struct {
	line *Line
	to   io.Writer
}

func (s sharer) Write(p []byte) (int, error) {
	s.line.mu.Lock()
	defer s.line.mu.Unlock()
	s.line.replace("")
	n, err := s.to.Write(p)
	s.line.written = time.Now()
	return n, err
}
