package cli

import (
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/cli/console"
)

// remedy says what a message about a file must name, and what of its advice is left to the user.
type remedy struct {
	// cause is a regular expression for the message. Without one, there must be no message.
	cause string
	// choose is a flag and its value, where the message names the flag and leaves the value open.
	choose []string
	// edit does to the file what the message asks for in words.
	edit func(content string) string
	// elsewhere says that the way out lies in another program.
	elsewhere bool
	// remark says that the message only tells how the file was read, and casts no doubt on that.
	remark bool
}

// trial is a file, the command that reads it in place of {}, and the weight of its true forest, or NaN.
type trial struct {
	name, content string
	args          []string
	weight        float64
}

func (c trial) run(t *testing.T, more ...string) result {
	t.Helper()
	path := filepath.Join(t.TempDir(), c.name)
	must(t, os.WriteFile(path, []byte(c.content), 0o600))
	args := slices.Concat(c.args, more, []string{"--json"})
	args[slices.Index(args, "{}")] = path
	r := invoke(t, "", args...)
	r.err = strings.ReplaceAll(r.err, path, "FILE")
	return r
}

// checkWeight looks at the last record that has a weight.
func (c trial) checkWeight(t *testing.T, r result) {
	t.Helper()
	if r.status != console.ExitDone {
		t.Fatalf("kmst %q: status %d: %s", c.args, r.status, r.err)
	}
	for _, line := range slices.Backward(lines(r.out)) {
		if got := decode[struct{ Weight *float64 }](t, line).Weight; got != nil {
			// The true weights are given to twelve digits.
			if math.Abs(*got-c.weight) > 1e-10*math.Abs(c.weight) {
				t.Fatalf("kmst %q gives the weight %v, want %v; it says %q", c.args, *got, c.weight, r.err)
			}
			return
		}
	}
	t.Fatalf("kmst %q gives no weight", c.args)
}

var (
	advisedFlag    = regexp.MustCompile(`(--(?:numeric-names|skip-invalid))|(--[a-z-]+) ('[^']*'|[\w,.-]*\w)`)
	advisedCommand = regexp.MustCompile(`with kmst (series|track|run --ops)`)
	advisedHeader  = regexp.MustCompile(`put the header "([^"]+)" above`)
)

// follow returns the trial that results from doing all that a message says.
func (c trial) follow(t *testing.T, message string, r remedy) trial {
	t.Helper()
	c.args = slices.Clone(c.args)
	if m := advisedCommand.FindStringSubmatch(message); m != nil {
		c.args = append(strings.Fields(m[1]), "{}", "--quiet")
	}
	for _, m := range advisedFlag.FindAllStringSubmatch(message, -1) {
		if m[1] != "" {
			c.args = append(c.args, m[1])
		} else if m[3] != "and" && m[2] != "--ops" {
			c.args = append(c.args, m[2], strings.Trim(m[3], "'"))
		}
	}
	if r.choose != nil && !strings.Contains(message, r.choose[0]) {
		t.Fatalf("%q does not name %s", message, r.choose[0])
	}
	c.args = append(c.args, r.choose...)
	if m := advisedHeader.FindStringSubmatch(message); m != nil {
		c.content = strings.ReplaceAll(m[1], `\t`, "\t") + "\n" + c.content
	}
	if r.edit != nil {
		c.content = r.edit(c.content)
	}
	return c
}

// check requires the right result in silence, or else a message that names the cause. Then
// --strict must refuse the file, and following the advice must give the right result beyond doubt.
func (c trial) check(t *testing.T, r remedy) {
	t.Helper()
	first := c.run(t)
	if first.err == "" {
		c.checkWeight(t, first)
		if r.cause != "" && math.IsNaN(c.weight) {
			t.Fatalf("there is no message, want %q", r.cause)
		}
		return
	}
	if r.cause == "" || !regexp.MustCompile(r.cause).MatchString(first.err) {
		t.Fatalf("the message is %q, want %q", first.err, r.cause)
	}
	if r.remark {
		c.checkWeight(t, c.run(t, "--strict"))
		return
	}
	if strict := c.run(t, "--strict"); strict.status != console.ExitFailure || !strings.HasPrefix(strict.err, "FILE") {
		t.Errorf("--strict gives status %d and %q", strict.status, strict.err)
	}
	advised := c.follow(t, first.err, r)
	if r.elsewhere {
		if !slices.Equal(advised.args, c.args) {
			t.Fatalf("%q names a flag, though none would help", first.err)
		}
		return
	}
	advised.checkWeight(t, advised.run(t, "--strict"))
}

// replacing returns an edit that replaces each match of a regular expression, in which ^ and $ match at lines.
func replacing(pattern, with string) func(string) string {
	return func(content string) string { return regexp.MustCompile("(?m)"+pattern).ReplaceAllString(content, with) }
}

// spreadLists writes adjacency lists with one edge to a row.
func spreadLists(content string) (edges string) {
	for line := range strings.Lines(content) {
		if names := strings.Fields(strings.ReplaceAll(line, ":", "")); line[0] != '#' {
			for _, neighbour := range names[1:] {
				edges += names[0] + " " + neighbour + "\n"
			}
		}
	}
	return edges
}

// spreadLGL writes an LGL file with one edge to a row.
func spreadLGL(content string) (edges string) {
	var vertex string
	for line := range strings.Lines(content) {
		if name, found := strings.CutPrefix(line, "# "); found {
			vertex = strings.TrimSpace(name)
		} else {
			edges += vertex + " " + line
		}
	}
	return edges
}

var (
	withoutBrackets = replacing(`[(),]`, "")
	// withOpenDirection replaces a cost of -1 by the cost in the next column.
	withOpenDirection = replacing(`,-1,([\d.]+)$`, ",$1,$1")
)
