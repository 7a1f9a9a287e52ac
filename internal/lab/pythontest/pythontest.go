// Package pythontest finds a Python with SciPy, NetworkX and pandas, for tests. Only tests may import it.
package pythontest

import (
	"bytes"
	"os"
	"os/exec"
	"strings"
	"sync"
	"testing"
)

// With this variable set, a missing Python fails a test instead of skipping it.
const required = "KMST_TEST_NEEDS_PYTHON"

// probe prints the interpreter's own path, and fails if it lacks a library. It imports none of them, as that is slow.
const probe = `
import importlib.util, sys
assert all(importlib.util.find_spec(name) for name in ("scipy", "networkx", "pandas"))
print(sys.executable)`

// interpreter is "" if there is none. The system's is tried too, since that is where its packages go.
var interpreter = sync.OnceValue(func() string {
	for _, name := range []string{"python3", "/usr/bin/python3"} {
		if path, err := exec.Command(name, "-c", probe).Output(); err == nil {
			return strings.TrimSpace(string(path))
		}
	}
	return ""
})

// Find returns the path of the interpreter. The test is skipped if there is none.
func Find(t *testing.T) string {
	t.Helper()
	const missing = "no python3 has SciPy, NetworkX and pandas"
	switch {
	case interpreter() != "":
	case os.Getenv(required) != "":
		t.Fatalf("%s, and %s is set", missing, required)
	default:
		t.Skip(missing)
	}
	return interpreter()
}

// Run runs a script with the given standard input, and returns its output. The test fails if the script does.
func Run(t *testing.T, script string, input []byte) string {
	t.Helper()
	var complaints strings.Builder
	python := exec.CommandContext(t.Context(), Find(t), "-c", script)
	python.Stdin, python.Stderr = bytes.NewReader(input), &complaints
	output, err := python.Output()
	if err != nil {
		t.Fatalf("python: %v\n%s%s", err, output, &complaints)
	}
	return string(output)
}
