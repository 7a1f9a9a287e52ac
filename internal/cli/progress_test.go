//go:build unix

package cli

import (
	"bufio"
	"io"
	"strings"
	"testing"

	"github.com/creack/pty"

	"github.com/kinetic-mst/kmst/internal/cli/console"
)

func TestProgressAtATerminal(t *testing.T) {
	t.Parallel()
	screen, terminal, err := pty.Open()
	if err != nil {
		t.Skip("there is no terminal to be had:", err)
	}
	defer screen.Close()
	in, feed := io.Pipe()
	status := make(chan int, 1)
	go func() {
		defer terminal.Close()
		status <- execute(t.Context(), []string{"run", islands, "--quiet"}, console.Console{In: in, Out: terminal, Err: terminal, Getenv: environment(nil).get, Shutdown: new(console.Shutdown)})
	}()
	_, err = io.WriteString(feed, "advance 12\nweight\n")
	must(t, err)

	// The run waits for more input, so the line must come.
	var seen strings.Builder
	for reader := bufio.NewReader(io.TeeReader(screen, &seen)); ; {
		piece, err := reader.ReadString('\r')
		if must(t, err); strings.HasPrefix(piece, "Running: 2 operations, t = 12, 2 swaps (") {
			break
		}
	}
	feed.Close()
	_, _ = io.Copy(&seen, screen) // a closed terminal ends with an error
	var left []string
	for row := range strings.SplitSeq(seen.String(), "\r\n") {
		var shown string
		for over := range strings.SplitSeq(row, "\r") {
			shown = over + shown[min(len(over), len(shown)):]
		}
		left = append(left, strings.TrimRight(shown, " "))
	}
	if got, want := strings.Join(left, "\n"), output(t, "advance 12\nweight\n", "run", islands, "--quiet"); got != want || <-status != console.ExitDone {
		t.Errorf("the terminal is left with\n%s\nwant\n%s", got, want)
	}
}
