//go:build unix

package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/cli/console"
)

// probeScript has a space in its path.
func probeScript(t *testing.T, body string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "my probe")
	if err := os.WriteFile(path, []byte("#!/bin/sh\n"+body+"\n"), 0o700); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestNamesReachTheCommandUntouched(t *testing.T) {
	script := probeScript(t, `printf '<%s>' "$@" >&2; echo 2`)
	graph := tempFile(t, `"; echo x" $(x) 1 3`+"\n"+`"; echo x" $(x) 2 2`+"\n-rf * 2 2\n-rf * 1 3\n")
	for command, want := range map[string]string{
		script:                   "<; echo x><$(x)><-rf><*><2>",
		"'" + script + "' 'a b'": "<a b><; echo x><$(x)><a b><-rf><*><2>",
	} {
		if r := invoke(t, "", "uncertain", graph, "--probe", command); r.status != console.ExitDone || r.err != want {
			t.Errorf("got status %d and %q, want %q", r.status, r.err, want)
		}
	}
}

func TestFailedCommands(t *testing.T) {
	for body, cause := range map[string]string{
		"echo 4; exit 3": "exit status 3",
		"true":           `the answer is ""`,
		"echo 4; echo 5": "must be 1 number on one line",
		"echo nan":       "not a finite number",
		"echo 3":         "strictly between 3 and 7",
		"yes":            "more than 4 KiB",
	} {
		graph, script := tempFile(t, gadget), probeScript(t, `[ "$1" = a ] && echo 6 && exit`+"\n"+body)
		invoke(t, "", "uncertain", graph, "--probe", script).expect(t, console.ExitFailure, "Probe a – c: 6\n", `the probe of "b" "c": `, cause, "1 answer is kept")
	}
	invoke(t, "", "uncertain", tempFile(t, gadget), "--probe", probeScript(t, "sleep 60"), "--probe-timeout", "50ms").
		expect(t, console.ExitFailure, "", `the probe of "a" "c": `, "no answer within 50ms")
}

func TestInterruptKeepsTheAnswers(t *testing.T) {
	script := probeScript(t, `[ "$1" = a ] && echo 6 && exit; sleep 60`)
	for _, flags := range [][]string{{"--probe", script}, nil} {
		graph := tempFile(t, "x y 1 3 2\nx y 2 2\n"+gadget)
		p := launch(t, append([]string{"uncertain", graph}, flags...)...)
		p.say("6\n")
		if got := p.hear(); got != "Probe a – c: 6\n" {
			t.Errorf("heard %q", got)
		}
		p.must(p.command.Process.Signal(os.Interrupt))
		_ = p.command.Wait() // the state says more
		if p.command.ProcessState.ExitCode() != console.ExitInterrupted || !strings.Contains(p.err.String(), "1 answer is kept") ||
			!strings.HasSuffix(readFile(t, graph+".probes"), "\nedge a c 6\n") {
			t.Errorf("%q ended with %v and %q", flags, p.command.ProcessState, &p.err)
		}
	}
}
