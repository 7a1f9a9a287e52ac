//go:build unix

package manual

import (
	"fmt"
	"net"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/lab/fleet"
)

// ellipsis, on a line of its own in an example's output, stands for any number of lines.
const ellipsis = "…"

// example is a command that a page shows. It must succeed, and print what the page says.
type example struct {
	line    int
	command string
	output  []string
}

// TestExamples runs the examples of each page in order, in one shell, as a reader would.
func TestExamples(t *testing.T) {
	for _, name := range []string{"README.md", "docs/tutorial.md", "docs/questions.md", "docs/frames.md", "docs/groups.md", "docs/reports.md", "docs/uncertain.md", "docs/formats.md", "docs/matrices.md"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			for _, problem := range staleExamples(t, readFile(t, filepath.Join(root, name))) {
				t.Errorf("%s:%s", name, problem)
			}
		})
	}
}

func TestStaleExamplesAreFound(t *testing.T) {
	const (
		sweep = "```console\n$ kmst sweep examples/islands.csv --quiet\n"
		start = "Start at t = 0: 6 vertices, 10 edges, 1 component, weight 53\n"
		end   = "End at t = 16: 5 swaps, 1 component, weight 85\n"
	)
	for _, c := range []struct{ name, page, complaint string }{
		{"a wrong number", sweep + start + strings.Replace(end, "85", "86", 1), "the page shows"},
		{"a missing line", sweep + start, "the page shows"},
		{"a wrong line after an ellipsis", sweep + ellipsis + "\n" + start, "the page shows"},
		{"a warning that is not shown", "```console\n$ echo careful >&2\n", "the page shows"},
		{"a flag that is gone", "```sh\nkmst sweep examples/islands.csv --gone | cat\ntrue\n", "unknown flag"},
		// This also shows that a node is stopped after a failure, for the test would otherwise hang.
		{"a failure while a node runs", "```sh\nkmst node --data one --listen 127.0.0.1:7460 &\nfalse\n", "exit status 1"},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			problems := staleExamples(t, c.page+"```\n")
			if len(problems) != 1 || !strings.HasPrefix(problems[0], "2: ") || !strings.Contains(problems[0], c.complaint) {
				t.Errorf("got %q, want one problem at line 2 with %q", problems, c.complaint)
			}
		})
	}
}

// staleExamples runs a page's examples. It describes each that prints something other than the
// page shows, and the first that fails. A description starts with the example's line number.
func staleExamples(t *testing.T, text string) (problems []string) {
	t.Helper()
	examples := examplesOf(t, parsePage(substitutions(t).Replace(text)))
	outputs, failure := runInShell(t, examples)
	for i, output := range outputs {
		e := examples[i]
		switch {
		case failure != nil && i == len(outputs)-1:
			problems = append(problems, fmt.Sprintf("%d: %s\nfailed with %v:\n%s", e.line, e.command, failure, output))
		case !e.shows(output):
			problems = append(problems, fmt.Sprintf("%d: %s\nprints\n%sbut the page shows\n%s", e.line, e.command, output, strings.Join(e.output, "\n")))
		}
	}
	return problems
}

// substitutions are all the ways in which the commands that run differ from those on the page.
func substitutions(t *testing.T) *strings.Replacer {
	t.Helper()
	pairs := []string{
		"go run ./cmd/kmst", "kmst",
		"--patience 30s", "--patience " + patience.String(),
		"--edges 1000000", "--edges 1000", // A million take too long under the race detector.
	}
	// The fleet starts no nodes here. It only reserves their ports until the test ends.
	reserved := fleet.New(fleet.Config{})
	t.Cleanup(func() { must(t, reserved.Close()) })
	for _, shown := range []string{"7460", "7470", "7480"} {
		node, err := reserved.Add()
		must(t, err)
		_, free, err := net.SplitHostPort(node.Address)
		must(t, err)
		pairs = append(pairs, shown, free)
	}
	return strings.NewReplacer(pairs...)
}

// examplesOf finds a page's examples. In a console block, each line that starts with "$ " is a
// command, and the lines below it are its output. An sh block is one command that may print anything.
func examplesOf(t *testing.T, p page) (examples []example) {
	t.Helper()
	for _, b := range p.blocks {
		switch b.language {
		case "sh":
			script := example{line: b.lines[0].number, output: []string{ellipsis}}
			for _, l := range b.lines {
				script.command += l.text + "\n"
			}
			examples = append(examples, script)
		case "console":
			for i, l := range b.lines {
				command, isCommand := strings.CutPrefix(l.text, "$ ")
				switch {
				case isCommand:
					examples = append(examples, example{line: l.number, command: command})
				case i == 0:
					t.Fatalf("line %d: a console block must start with a command", l.number)
				default:
					last := &examples[len(examples)-1]
					last.output = append(last.output, l.text)
				}
			}
		}
	}
	if len(examples) == 0 {
		t.Fatal("the page has no examples")
	}
	return examples
}

// shows reports whether output is what the page shows for the example.
func (e example) shows(output string) bool {
	pattern := ""
	for _, shown := range e.output {
		if strings.TrimSpace(shown) == ellipsis {
			pattern += `(.*\n)*`
		} else {
			pattern += regexp.QuoteMeta(shown) + `\n`
		}
	}
	return regexp.MustCompile(`\A` + pattern + `\z`).MatchString(output)
}
