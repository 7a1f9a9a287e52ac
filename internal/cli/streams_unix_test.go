//go:build unix

package cli

import (
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/kinetic-mst/kmst/internal/cli/console"
)

func TestConversationInRequests(t *testing.T) {
	p := launch(t, "run", "--json", "--quiet")
	for _, turn := range [][2]string{
		{"4\n", `{"type":"weight","t":0,"weight":0,"slope":0,"components":0}`},
		{"1 a b 2\n", `{"type":"weight","t":0,"weight":2,"slope":0,"components":1}`},
		{"2 a b 3\n4\n", `{"type":"weight","t":0,"weight":3,"slope":0,"components":1}`},
		{"5\n", `{"type":"end","t":0,"swaps":0,"components":1,"weight":3}`},
	} {
		p.say(turn[0])
		checkRecords(t, p.hear(), turn[1])
	}
	p.endsWith("exit status 0")
}

func TestSavedForestOfANamedPipe(t *testing.T) {
	const table = "id,from,to\nx,a,b\n"
	pipe := filepath.Join(t.TempDir(), "pipe")
	must(t, syscall.Mkfifo(pipe, 0o600))
	written := make(chan error, 1)
	go func() { written <- os.WriteFile(pipe, []byte(table), 0) }()
	if got := output(t, "", "forest", pipe, "--output", "-"); got != table {
		t.Errorf("got %q, want %q", got, table)
	}
	must(t, <-written)
	if r := invoke(t, table, "forest", "-", "--output", pipe, "--output-format", "csv"); r.status != console.ExitUsage {
		t.Errorf("saving over the pipe gives status %d", r.status)
	}
}

func TestSavedForestKeepsItsModeAndSparesALinkedGraph(t *testing.T) {
	graph, old := tempFile(t, "a b 1\n"), tempFile(t, "old")
	must(t, os.Chmod(old, 0o640))
	output(t, "", "forest", graph, "--output", old, "--output-format", "csv")
	checkFile(t, old, "source,target,weight\na,b,1\n")
	if info, err := os.Stat(old); err != nil || info.Mode() != 0o640 {
		t.Errorf("got %v and %v, want the old mode", info, err)
	}

	link := filepath.Join(t.TempDir(), "link.csv")
	must(t, os.Symlink(graph, link))
	if r := invoke(t, "", "forest", graph, "--output", link); r.status != console.ExitUsage {
		t.Errorf("saving over the graph gives status %d", r.status)
	}
	checkFile(t, graph, "a b 1\n")
}
