//go:build linux

package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// otherKmst writes a program named older into the working directory. It prints its arguments and fails.
func otherKmst(t *testing.T) (path string) {
	t.Helper()
	dir := t.TempDir()
	t.Chdir(dir)
	path = filepath.Join(dir, "older")
	must(t, os.WriteFile(path, []byte("#!/bin/sh\necho older was asked for \"$@\"\nexit 3\n"), 0o700))
	return path
}

func TestChaosRefusesWhatItCannotRun(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("text", nil, 0o600))
	for args, cause := range map[string]string{
		"--upgrade":        "needs --binary",
		"--binary missing": "--binary cannot be run",
		"--binary text":    "--binary cannot be run",
		"--binary sh":      "--binary cannot be run",
	} {
		r := invoke(t, "", strings.Fields("lab chaos "+args)...)
		if r.status != 2 || !strings.Contains(r.err, cause) {
			t.Errorf("%s: got %+v, want %q", args, r, cause)
		}
	}
}

func TestChaosStartsNodesFromTheGivenBinary(t *testing.T) {
	otherKmst(t)
	r := invoke(t, "", strings.Fields("lab chaos --binary older --output results")...)
	log, err := os.ReadFile(filepath.Join("results", "node1.log"))
	if r.status != 1 || !strings.Contains(string(log), "older was asked for node --data") {
		t.Errorf("got %+v, and the log %q (%v)", r, log, err)
	}
}
