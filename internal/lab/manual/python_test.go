//go:build unix

package manual

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/lab/pythontest"
)

func TestPythonExamples(t *testing.T) {
	t.Parallel()
	if problem := stalePython(t, readFile(t, filepath.Join(root, "docs/python.md"))); problem != "" {
		t.Error(problem)
	}
}

func TestStalePythonIsFound(t *testing.T) {
	t.Parallel()
	for page, complaint := range map[string]string{
		"```python\nx = 1\n```\n```python\nprint(x)\n```\n```output\n2\n```\n": "the page shows",
		"```python\nprint(1)\n```\n":         "the page shows",
		"```python\nraise ValueError\n```\n": "ValueError",
	} {
		if problem := stalePython(t, page); !strings.Contains(problem, complaint) {
			t.Errorf("%q gave %q, want %q", page, problem, complaint)
		}
	}
}

// stalePython runs a page's python blocks as one script. Each must print just what the output
// blocks below it show, with no warning. It describes what went wrong, or returns "".
func stalePython(t *testing.T, text string) string {
	t.Helper()
	var script, shown strings.Builder
	for _, b := range parsePage(text).blocks {
		var into *strings.Builder
		switch b.language {
		case "python":
			// This line shows which block has printed what follows it.
			fmt.Fprintf(&script, "print('(line %d)')\n", b.lines[0].number)
			fmt.Fprintf(&shown, "(line %d)\n", b.lines[0].number)
			into = &script
		case "output":
			into = &shown
		default:
			t.Fatalf("line %d: a block of %q would not be run", b.lines[0].number, b.language)
		}
		for _, l := range b.lines {
			fmt.Fprintln(into, l.text)
		}
	}
	if script.Len() == 0 {
		t.Fatal("the page has no examples")
	}
	// Python would close the lifeline in the processes that it starts, and each kmst would then exit.
	const keepLifeline = "import functools, subprocess\nsubprocess.run = functools.partial(subprocess.run, close_fds=False)\n"
	command := fmt.Sprintf("'%s' -u - <<'PYTHON'\n%s%sPYTHON", pythontest.Find(t), keepLifeline, &script)
	outputs, failure := runInShell(t, []example{{command: command}})
	switch {
	case failure != nil:
		return fmt.Sprintf("the examples failed with %v:\n%s", failure, outputs[0])
	case outputs[0] != shown.String():
		return fmt.Sprintf("the examples print\n%sbut the page shows\n%s", outputs[0], &shown)
	}
	return ""
}
