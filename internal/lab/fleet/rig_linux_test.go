package fleet

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

const (
	// roleVariable makes the test binary act as a "node", or as the "owner" of a rig.
	roleVariable = "FLEET_TEST_ROLE"
	// Whatever takes this long has hung.
	hung = 2 * time.Minute
)

func TestMain(m *testing.M) {
	switch os.Getenv(roleVariable) {
	case "node":
		fmt.Println(actAsNode(os.Args[3], os.Args[5]))
	case "owner":
		fmt.Println(actAsOwner(os.Args[1]))
	default:
		os.Exit(m.Run())
	}
}

// actAsNode writes a file and a line of output, and then takes connections.
func actAsNode(data, address string) error {
	if err := os.WriteFile(filepath.Join(data, "written"), nil, 0o600); err != nil {
		return err
	}
	fmt.Println("started")
	listener, err := net.Listen("tcp", address)
	for err == nil {
		_, err = listener.Accept()
	}
	return err
}

// actAsOwner prints the ids of a rig's image and container, and waits to be killed.
func actAsOwner(dir string) error {
	rig, f, err := startRig(context.Background(), dir)
	if err != nil {
		return err
	}
	fmt.Println(rig.image.id, f.Nodes[0].process.container.id)
	_, err = io.Copy(io.Discard, os.Stdin)
	return errors.Join(err, f.Close(), rig.Close())
}

func startRig(ctx context.Context, dir string) (*Rig, *Fleet, error) {
	ctx, cancel := context.WithTimeout(ctx, hung)
	defer cancel()
	self, err := os.Executable()
	if err != nil {
		return nil, nil, err
	}
	rig, err := NewRig(self, 0.5)
	if err != nil {
		return nil, nil, err
	}
	f := New(Config{Rig: rig, Dir: dir, Env: []string{roleVariable + "=node"}})
	if err := f.Found(ctx, 1); err != nil {
		return nil, nil, errors.Join(err, f.Close(), rig.Close())
	}
	return rig, f, nil
}

func needDocker(t *testing.T) {
	t.Helper()
	if err := CheckDocker(t.Context()); err != nil {
		t.Skipf("this test needs Docker, but %v", err)
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// exists reports whether Docker has a container or an image.
func exists(t *testing.T, id string) bool {
	t.Helper()
	_, err := askDocker(t.Context(), "inspect", id)
	if err != nil && !strings.Contains(strings.ToLower(err.Error()), "no such") {
		t.Fatal(err)
	}
	return err == nil
}

func TestRigLimitsANodeAndLeavesOnlyItsFiles(t *testing.T) {
	needDocker(t)
	dir := filepath.Join(t.TempDir(), `a,"b": c`)
	must(t, os.Mkdir(dir, 0o700))
	rig, f, err := startRig(t.Context(), dir)
	must(t, err)
	n := f.Nodes[0]
	container := n.process.container.id
	limits, err := askDocker(t.Context(), "inspect", "--format", "{{with .HostConfig}}{{.NetworkMode}} {{.CpuQuota}}/{{.CpuPeriod}}{{end}}", container)
	if err != nil || limits != "host 5000/10000\n" {
		t.Errorf("got the limits %q and %v", limits, err)
	}
	must(t, errors.Join(f.Close(), rig.Close()))

	if exists(t, container) || exists(t, rig.image.id) {
		t.Error("the container or the image is left")
	}
	log, err := os.ReadFile(n.LogFile)
	if err != nil || string(log) != "started\n" {
		t.Errorf("got the log %q and %v", log, err)
	}
	written, err := os.Stat(filepath.Join(n.Data, "written"))
	must(t, err)
	if owner := written.Sys().(*syscall.Stat_t).Uid; int(owner) != os.Getuid() {
		t.Errorf("the data belongs to user %d", owner)
	}
}

func TestRigDoesNotOutliveAKilledOwner(t *testing.T) {
	needDocker(t)
	self, err := os.Executable()
	must(t, err)
	owner := Config{Binary: self, Env: []string{roleVariable + "=owner"}}.Command(t.TempDir())
	_, err = owner.StdinPipe()
	must(t, err)
	out, err := owner.StdoutPipe()
	must(t, err)
	must(t, owner.Start())
	line, err := bufio.NewReader(out).ReadString('\n')
	must(t, err)
	ids := strings.Fields(line)
	if len(ids) != 2 || !exists(t, ids[0]) || !exists(t, ids[1]) {
		t.Fatalf("the owner has printed %q", line)
	}

	must(t, owner.Process.Kill())
	_ = owner.Wait() // It reports the kill.
	for deadline := time.Now().Add(hung); exists(t, ids[0]) || exists(t, ids[1]); time.Sleep(pollEvery) {
		if time.Now().After(deadline) {
			t.Fatalf("one of %v is left", ids)
		}
	}
}
