//go:build unix

package e2e

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const (
	// With these, a graph has some dozens of clusters.
	edges       = 3000
	clusterSize = "200"
	// A workload has so many pieces.
	pieces = 40
)

// workload is a graph's file and updates to it, with the clock advancing from 0 to 1.
type workload struct {
	graph string
	// Each piece ends with the only weight query that it has.
	pieces []string
}

func newWorkload(t *testing.T, updates int) workload {
	t.Helper()
	w := workload{graph: tempFile(t, launch(t, "gen", "random", "--edges", strconv.Itoa(edges)).succeeds())}
	ops := launch(t, "gen", "updates", w.graph, "--count", strconv.Itoa(updates), "--step", fmt.Sprint(1/float64(updates))).succeeds()
	for lines := range slices.Chunk(slices.Collect(strings.Lines(ops)), 2*updates/pieces) {
		w.pieces = append(w.pieces, strings.Join(lines, "")+"weight\n")
	}
	return w
}

// embedded is the output of a run of some operations on the graph, in one process.
func (w workload) embedded(t *testing.T, ops ...string) string {
	t.Helper()
	return launch(t, "run", w.graph, "--ops", tempFile(t, strings.Join(ops, "")), "--json").succeeds()
}

// create returns a run on a new stored graph, once that is loaded.
func (w workload) create(t *testing.T, d deployment, name string) *process {
	t.Helper()
	p := d.kmst(t, "run", w.graph, "--graph", name, "--cluster-size", clusterSize, "--json")
	p.hear("start")
	return p
}

// stored is a graph of a deployment that has had the first pieces of a workload.
type stored struct {
	workload
	d    deployment
	name string
	done int
}

func store(t *testing.T, d deployment, name string) *stored {
	t.Helper()
	s := &stored{workload: newWorkload(t, 2000), d: d, name: name}
	s.create(t, d, name).succeeds()
	s.write(t, 2)
	return s
}

// write applies the next pieces, each in a commit of its own or more.
func (s *stored) write(t *testing.T, count int) {
	t.Helper()
	p := s.d.kmst(t, "run", "--graph", s.name, "--json")
	p.feed(s.pieces[s.done:][:count])
	p.succeeds()
	s.done += count
}

// check compares the forest and its weight with those of an embedded run.
func (s *stored) check(t *testing.T) {
	t.Helper()
	want := records(s.embedded(t, append(slices.Clone(s.pieces[:s.done]), "forest\nweight\n")...), "forest|weight")
	p := s.d.kmst(t, "run", "--graph", s.name, "--json")
	p.say("forest\nweight\n")
	same(t, "the forest", strings.Join(records(p.succeeds(), "forest|weight"), ""), strings.Join(want[len(want)-2:], ""))
}

// works checks the graph before and after a write.
func (s *stored) works(t *testing.T) {
	t.Helper()
	s.check(t)
	s.write(t, 1)
	s.check(t)
}

// records picks the lines of some types, such as "swap|change", from JSON output.
func records(output, types string) []string {
	return regexp.MustCompile(`(?m)^\{"type":"(`+types+`)".*\n`).FindAllString(output, -1)
}

// events is what kmst watch prints of a run.
func events(output string) []string {
	head := regexp.MustCompile(`^(\{"type":"\w+",)("line":\d+,)?`)
	lines := records(output, "swap|change")
	for i, line := range lines {
		lines[i] = head.ReplaceAllString(line, fmt.Sprintf(`$1"seq":%d,`, i+1))
	}
	return lines
}

// follow reads a watcher's output as it comes. The function that it returns waits
// for the wanted events, and checks that an interrupt finds no others.
func follow(watcher *process, want []string) (check func()) {
	read := make(chan struct{})
	go func() {
		defer close(read)
		for range want {
			line, _ := watcher.out.ReadString('\n') // an error leaves lines missing
			watcher.heard.WriteString(line)
		}
	}()
	return func() {
		watcher.t.Helper()
		<-read
		_ = watcher.command.Process.Signal(os.Interrupt) // if it has ended, its status says why
		same(watcher.t, "the watcher's output", watcher.succeeds(), strings.Join(want, ""))
	}
}
