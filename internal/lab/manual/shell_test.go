//go:build unix

package manual

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/kinetic-mst/kmst/internal/cli"
)

const (
	// With this variable set, the test binary is kmst, so that -race checks the examples too.
	beMain = "KMST_TEST_MAIN"
	// lifelineFD is the descriptor on which the shell and its children inherit the lifeline. See [runScript].
	lifelineFD = 3
	// patience is how long a command waits for the nodes. It is long enough for a very busy machine.
	patience = 2 * time.Minute
	// A page that takes this long has hung. No test asserts a speed.
	hung = 2 * patience
)

// killNotice is what bash prints, at a moment of its own choice, after a background job has been killed.
var killNotice = regexp.MustCompile(`(?m)^.*: line \d+: +\d+ Killed.*\n`)

func TestMain(m *testing.M) {
	if os.Getenv(beMain) != "" {
		go exitWhenLifelineCloses()
		os.Exit(cli.Main(os.Args[1:]))
	}
	os.Exit(m.Run())
}

func exitWhenLifelineCloses() {
	// Nothing is ever written to the lifeline, so the read returns only when it is closed.
	_, err := os.NewFile(lifelineFD, "lifeline").Read(make([]byte, 1))
	fmt.Fprintln(os.Stderr, "the test has ended:", err)
	os.Exit(1)
}

// runInShell runs the commands in one bash, in a new directory that holds a copy of examples/.
// It returns the output of each, with standard error mixed in as on a terminal. If a command
// fails, the later ones do not run, and its output is the last.
func runInShell(t *testing.T, examples []example) (outputs []string, failure error) {
	t.Helper()
	dir := t.TempDir()
	must(t, os.CopyFS(filepath.Join(dir, "examples"), os.DirFS(filepath.Join(root, "examples"))))
	script := "set -e -o pipefail\n"
	for i, e := range examples {
		script += fmt.Sprintf("{\n%s\n} > output%d 2>&1\n", e.command, i)
	}
	failure = runScript(t, dir, script)
	for i := range examples {
		output, err := os.ReadFile(filepath.Join(dir, "output"+strconv.Itoa(i)))
		if errors.Is(err, fs.ErrNotExist) && failure != nil && i > 0 {
			break
		}
		must(t, err)
		outputs = append(outputs, killNotice.ReplaceAllString(string(output), ""))
	}
	return outputs, failure
}

// runScript runs a bash script, and returns once every process that it started has ended.
//
// The script may leave nodes in the background, so all its processes inherit two pipes. Each kmst
// exits when the first, the lifeline, is closed. That happens here, or when the test itself is
// killed. The processes hold the writing end of the second, which so closes when the last has ended.
func runScript(t *testing.T, dir, script string) error {
	t.Helper()
	bash, err := exec.LookPath("bash")
	if err != nil {
		t.Skip("the examples need bash")
	}
	lifelineReader, lifelineWriter, err := os.Pipe()
	must(t, err)
	runningReader, runningWriter, err := os.Pipe()
	must(t, err)

	ctx, cancel := context.WithTimeout(t.Context(), hung)
	defer cancel()
	shell := exec.CommandContext(ctx, bash, "-c", script)
	shell.Dir = dir
	shell.Env = environment(t)
	shell.ExtraFiles = []*os.File{lifelineReader, runningWriter}
	failure := shell.Run()

	must(t, errors.Join(lifelineWriter.Close(), lifelineReader.Close(), runningWriter.Close()))
	_, err = io.Copy(io.Discard, runningReader)
	must(t, errors.Join(err, runningReader.Close()))
	return failure
}

// environment puts the test binary on the PATH as kmst, and leaves out the user's own settings.
func environment(t *testing.T) []string {
	t.Helper()
	self, err := os.Executable()
	must(t, err)
	bin := t.TempDir()
	must(t, os.Symlink(self, filepath.Join(bin, "kmst")))
	return []string{
		"PATH=" + strings.Join([]string{bin, os.Getenv("PATH")}, string(os.PathListSeparator)),
		"TMPDIR=" + t.TempDir(),
		"GOCOVERDIR=" + t.TempDir(), // Under -cover, kmst would otherwise print a warning.
		"GORACE=atexit_sleep_ms=0",
		"KMST_PATIENCE=" + patience.String(),
		beMain + "=1",
	}
}
