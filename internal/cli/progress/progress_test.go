package progress

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"
)

// screen is a terminal that knows carriage returns and line feeds.
type screen struct {
	mu     sync.Mutex
	above  []string
	row    []byte
	column int
}

func (s *screen) Write(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, c := range p {
		switch c {
		case '\r':
			s.column = 0
		case '\n':
			s.above, s.row, s.column = append(s.above, strings.TrimRight(string(s.row), " ")), nil, 0
		default:
			s.row, s.column = slices.Replace(s.row, s.column, min(s.column+1, len(s.row)), c), s.column+1
		}
	}
	return len(p), nil
}

// after lets some of the bubble's time pass, and compares the rows.
func (s *screen) after(t *testing.T, wait time.Duration, want ...string) {
	t.Helper()
	time.Sleep(wait)
	synctest.Wait()
	s.mu.Lock()
	defer s.mu.Unlock()
	if got := append(slices.Clone(s.above), strings.TrimRight(string(s.row), " ")); !slices.Equal(got, want) || s.column != 0 {
		t.Fatalf("the screen has %q with the cursor at %d, want %q", got, s.column, want)
	}
}

func saying(text string) func() string { return func() string { return text } }

func TestLineKeepsOutOfTheWay(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := new(screen)
		l := &Line{terminal: s, room: func() int { return 20 }}
		l.Show(t.Context(), saying("Reading"))
		s.after(t, delay/2, "")
		s.after(t, time.Second, "Reading (1s)")
		fmt.Fprintln(l.Share(s), "a")
		s.after(t, delay/2, "a", "")
		l.Show(t.Context(), saying("A status that is too long"))
		s.after(t, time.Second, "a", "A status that is too")
		l.Show(t.Context(), saying("Short"))
		s.after(t, every, "a", "Short (3s)")
		l.Hide()
		s.after(t, time.Minute, "a", "")
	})
}

func TestInterruptErasesTheLine(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s := new(screen)
		ctx, interrupt := context.WithCancel(t.Context())
		(&Line{terminal: s, room: func() int { return 20 }}).Show(ctx, saying("Sweeping"))
		s.after(t, time.Second, "Sweeping (1s)")
		interrupt()
		s.after(t, time.Minute, "")
	})
}

func TestOnlyATerminalHasALine(t *testing.T) {
	if On(new(screen)) != nil {
		t.Error("a plain writer has one")
	}
}
