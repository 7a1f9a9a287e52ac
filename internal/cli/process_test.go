//go:build unix

package cli

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"
)

// With this variable set, the test binary is kmst.
const beMain = "KMST_TEST_MAIN"

func TestMain(m *testing.M) {
	if os.Getenv(beMain) != "" {
		os.Exit(Main(os.Args[1:]))
	}
	os.Exit(m.Run())
}

// process is kmst with pipes for its standard input and output.
type process struct {
	*testing.T
	command *exec.Cmd
	in      io.WriteCloser
	out     io.ReadCloser
	reader  *bufio.Reader
	err     strings.Builder
}

// launch returns once kmst has written its first line, and so is ready for signals.
func launch(t *testing.T, args ...string) *process {
	t.Helper()
	const hung = time.Minute
	ctx, cancel := context.WithTimeout(t.Context(), hung)
	self, err := os.Executable()
	p := &process{T: t, command: exec.CommandContext(ctx, self, args...)}
	t.Cleanup(func() {
		cancel()
		_ = p.command.Wait() // in case the test failed before it did
	})
	p.must(err)
	p.command.Env = slices.DeleteFunc(os.Environ(), func(variable string) bool { return strings.HasPrefix(variable, "KMST_") })
	p.command.Env, p.command.Stderr = append(p.command.Env, beMain+"=1"), &p.err
	p.in, err = p.command.StdinPipe()
	p.must(err)
	p.out, err = p.command.StdoutPipe()
	p.must(err)
	p.must(p.command.Start())
	p.reader = bufio.NewReader(p.out)
	p.hear()
	return p
}

func (p *process) must(err error) {
	p.Helper()
	if err != nil {
		p.Fatal(err)
	}
}

func (p *process) say(text string) {
	p.Helper()
	_, err := io.WriteString(p.in, text)
	p.must(err)
}

func (p *process) hear() string {
	p.Helper()
	line, err := p.reader.ReadString('\n')
	p.must(err)
	return line
}

// endsWith waits for the process. One that hung ends with "signal: killed".
func (p *process) endsWith(want string) {
	p.Helper()
	_ = p.command.Wait() // the state says more
	if got := p.command.ProcessState.String(); got != want || p.err.Len() > 0 {
		p.Errorf("ended with %q and the messages %q, want %q and none", got, p.err.String(), want)
	}
}

func TestConversation(t *testing.T) {
	p := launch(t, "run", "--json")
	for _, turn := range [][2]string{
		{"add a b 1 1\n", `{"type":"change","line":1,"t":0,"out":[],"in":[["a","b"]],"weight":1}`},
		{"add b a 2 key=k\nnext\n# no answer is held for a comment\n\n", `{"type":"next","t":1,"out":[["a","b"]],"in":[["b","a","k"]]}`},
		{"advance 3\r\nwei", `{"type":"swap","t":1,"out":[["a","b"]],"in":[["b","a","k"]],"weight":2}`},
		{"ght\n", `{"type":"weight","t":3,"weight":2,"slope":0,"components":1}`},
	} {
		p.say(turn[0])
		checkRecords(t, p.hear(), turn[1])
	}
	p.must(p.in.Close())
	checkRecords(t, p.hear(), `{"type":"end","t":3,"swaps":1,"components":1,"weight":2}`)
	p.endsWith("exit status 0")
}

// unending lists runs that cannot finish by themselves: two write far more than
// a pipe holds, and one has an input that stays open.
func unending(t *testing.T) map[string][]string {
	name := strings.Repeat("x", 100_000)
	var graph strings.Builder
	for i := range 20 {
		fmt.Fprintf(&graph, "a %[1]s%[2]d 0 1\na %[1]s%[2]d %[2]d\n", name, i)
	}
	return map[string][]string{
		"gen":   {"gen", "dense", "--vertices", "2000"},
		"sweep": {"sweep", tempFile(t, graph.String())},
		"run":   {"run"},
	}
}

func TestClosedOutputEndsTheRun(t *testing.T) {
	for name, args := range unending(t) {
		t.Run(name, func(t *testing.T) {
			p := launch(t, args...)
			p.must(p.out.Close())
			if name == "run" {
				p.say("weight\n")
			}
			p.endsWith("signal: broken pipe")
		})
	}
}

func TestInterruptEndsTheRun(t *testing.T) {
	for name, args := range unending(t) {
		t.Run(name, func(t *testing.T) {
			p := launch(t, args...)
			p.must(p.command.Process.Signal(os.Interrupt))
			p.endsWith("exit status 130")
		})
	}
}
