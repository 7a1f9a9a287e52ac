//go:build unix

package e2e

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

// process is a run of kmst with pipes for its standard input and output.
type process struct {
	t       *testing.T
	command *exec.Cmd
	in      io.WriteCloser
	out     *bufio.Reader
	heard   strings.Builder
	err     strings.Builder
}

func launch(t *testing.T, args ...string) *process {
	t.Helper()
	return launchCommand(bounded(t), t, program.Command(args...))
}

// launchCommand kills the process when the context ends.
func launchCommand(ctx context.Context, t *testing.T, command *exec.Cmd) *process {
	t.Helper()
	p := &process{t: t, command: command}
	command.Stderr = &p.err
	out, err := command.StdoutPipe()
	must(t, err)
	p.out = bufio.NewReader(out)
	p.in, err = command.StdinPipe()
	must(t, err)
	must(t, startOnOwnThread(t, command))
	context.AfterFunc(ctx, func() { _ = command.Process.Kill() }) // unless it has ended
	t.Cleanup(func() {
		_ = command.Wait() // in case the test failed before it did
		if crashed.MatchString(p.err.String()) {
			t.Errorf("%v has crashed or raced:\n%s", command.Args[1:], &p.err)
		}
	})
	return p
}

// startOnOwnThread keeps the thread that starts a process until the test is over. The
// process is killed when that thread ends, as other tests of this package make threads do.
func startOnOwnThread(t *testing.T, command *exec.Cmd) error {
	started, over := make(chan error), make(chan struct{})
	t.Cleanup(func() { close(over) })
	go func() {
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		started <- command.Start()
		<-over
	}()
	return <-started
}

func (p *process) say(text string) {
	p.t.Helper()
	if _, err := io.WriteString(p.in, text); err != nil {
		p.t.Fatalf("%v: %v", err, p.wait())
	}
}

// hear reads up to and including the next JSON record of a type.
func (p *process) hear(kind string) {
	p.t.Helper()
	for {
		line, err := p.out.ReadString('\n')
		p.heard.WriteString(line)
		if err != nil {
			p.t.Fatalf("no %s record: %v", kind, p.wait())
		} else if strings.HasPrefix(line, `{"type":"`+kind+`"`) {
			return
		}
	}
}

// feed sends pieces of a workload, each when the one before has been answered.
func (p *process) feed(pieces []string) {
	p.t.Helper()
	for _, piece := range pieces {
		p.say(piece)
		p.hear("weight")
	}
}

// outcome is all that a run has done. The status of one that was killed is -1.
type outcome struct {
	status   int
	out, err string
}

func (o outcome) String() string {
	return strings.TrimSpace(fmt.Sprintf("exit status %d, output ending %q\n%s", o.status, o.out[max(len(o.out)-200, 0):], o.err))
}

// wait ends the input, and reads the rest of the output.
func (p *process) wait() outcome {
	p.in.Close()
	_, _ = io.Copy(&p.heard, p.out) // the status says more than either error
	_ = p.command.Wait()
	return outcome{p.command.ProcessState.ExitCode(), p.heard.String(), p.err.String()}
}

// succeeds returns the whole output.
func (p *process) succeeds() string {
	p.t.Helper()
	o := p.wait()
	if o.status != 0 {
		p.t.Fatalf("%v: %v", p.command.Args[1:], o)
	}
	return o.out
}

func (p *process) fails(status int, message string) {
	p.t.Helper()
	if o := p.wait(); o.status != status || !strings.Contains(o.err, message) {
		p.t.Fatalf("%v: want exit status %d and %q, got %v", p.command.Args[1:], status, message, o)
	}
}

func tempFile(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file")
	must(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}
