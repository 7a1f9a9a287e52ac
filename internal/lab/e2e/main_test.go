//go:build unix

// Package e2e tests deployments of real node processes, through the command line and the client API.
package e2e

import (
	"context"
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/kinetic-mst/kmst/internal/cli"
	"github.com/kinetic-mst/kmst/internal/lab/fleet"
)

const (
	// With this variable set, the test binary is kmst, so that -race checks the nodes too.
	beMain = "KMST_TEST_MAIN"
	// Whatever takes this long has hung. No test asserts a speed.
	hung = 2 * time.Minute
)

// program is kmst.
var program = fleet.Config{Env: []string{beMain + "=1", "GORACE=atexit_sleep_ms=0"}}

func TestMain(m *testing.M) {
	if os.Getenv(beMain) != "" {
		os.Exit(cli.Main(os.Args[1:]))
	}
	var err error
	program.Binary, err = os.Executable()
	if err == nil {
		// The tests mostly wait for time-outs, so the cores are no measure. -parallel still wins.
		err = flag.Set("test.parallel", "6")
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	os.Exit(m.Run())
}

// long leaves a test out of the core that -short runs.
func long(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("not in the short core")
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// bounded ends when the test does, or when whatever uses it has hung.
func bounded(t *testing.T) context.Context {
	ctx, cancel := context.WithTimeout(t.Context(), hung)
	t.Cleanup(cancel)
	return ctx
}

// eventually polls until check has no complaint.
func eventually(t *testing.T, check func() error) {
	t.Helper()
	for deadline := time.Now().Add(hung); ; time.Sleep(50 * time.Millisecond) {
		if err := check(); err == nil {
			return
		} else if time.Now().After(deadline) {
			t.Fatalf("after %v: %v", hung, err)
		}
	}
}

// unless is a complaint for eventually.
func unless(good bool, format string, args ...any) error {
	if good {
		return nil
	}
	return fmt.Errorf(format, args...)
}

// same shows the first line that differs.
func same(t *testing.T, what, got, want string) {
	t.Helper()
	if got == want {
		return
	}
	gotLines, wantLines := append(strings.SplitAfter(got, "\n"), "the end"), append(strings.SplitAfter(want, "\n"), "the end")
	i := 0
	for gotLines[i] == wantLines[i] {
		i++
	}
	t.Fatalf("%s differs at line %d:\n got %.300q\nwant %.300q", what, i+1, gotLines[i], wantLines[i])
}
