//go:build unix

package cli

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"

	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/remote/trust"
)

// closedPort is a loopback address that is bound, so that nobody else can have it, but not listened at.
func closedPort(t *testing.T) string {
	t.Helper()
	socket, err := syscall.Socket(syscall.AF_INET, syscall.SOCK_STREAM, 0)
	must(t, err)
	t.Cleanup(func() { _ = syscall.Close(socket) })
	must(t, syscall.Bind(socket, &syscall.SockaddrInet4{Addr: [4]byte{127, 0, 0, 1}}))
	bound, err := syscall.Getsockname(socket)
	must(t, err)
	return fmt.Sprintf("127.0.0.1:%d", bound.(*syscall.SockaddrInet4).Port)
}

func unreachable(t *testing.T) environment {
	return environment{"KMST_SERVER": closedPort(t), "KMST_PATIENCE": "20ms"}
}

func TestUnreachableServer(t *testing.T) {
	e := unreachable(t)
	for _, args := range []string{
		"forest " + islands, "sweep --graph a --to -1", "run", "run --graph a",
		"status --json", "graphs", "drop a", "watch a", "backup", "remove 127.0.0.1:1", "ready",
	} {
		t.Run(args, func(t *testing.T) {
			checkFailure(t, e.invoke(t, "", strings.Fields(args)...), "", "kmst: ", e["KMST_SERVER"])
		})
	}
}

func TestFailedBackupLeavesTheOldOne(t *testing.T) {
	e, path := unreachable(t), tempFile(t, "yesterday's")
	checkFailure(t, e.invoke(t, "", "backup", path), "", "kmst: ", "no answer")
	checkFile(t, path, "yesterday's")
	if files, err := os.ReadDir(filepath.Dir(path)); err != nil || len(files) != 1 {
		t.Errorf("got the files %v and %v, want only the old backup", files, err)
	}
	for _, bad := range []string{filepath.Dir(path), filepath.Join(path, "below")} {
		checkFailure(t, e.invoke(t, "", "backup", "--output", bad), "", bad+": ", "directory")
	}
}

func TestRestoreChecksTheBackupFirst(t *testing.T) {
	e, path, spool := unreachable(t), tempFile(t, "a b 1\n"), t.TempDir()
	t.Setenv("TMPDIR", spool)
	checkFailure(t, e.invoke(t, "", "restore", path), "", path+": ", "not a kmst backup")
	checkFailure(t, e.invoke(t, "kmst backup 1\n", "restore", "-"), "", "stdin: ", "cut short")
	if files, err := os.ReadDir(spool); err != nil || len(files) != 0 {
		t.Errorf("got the temporary files %v and %v, want none", files, err)
	}
}

func TestBadCredentialFile(t *testing.T) {
	keygen(t)
	e := unreachable(t)
	for _, c := range [][3]string{
		{"--credential-file", "absent", "no such file"},
		{"--credential-file", secretFile, "the nodes' secret"},
		{"--credential-file", os.DevNull, "not a kmst credential"},
		{"--secret-file", credentialFile, "a client's credential"},
	} {
		checkFailure(t, e.invoke(t, "", "status", c[0], c[1]), "", c[1]+": ", c[2])
	}
}

func TestReady(t *testing.T) {
	var refusals atomic.Int32
	server := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path != "/readyz" || refusals.Add(-1) >= 0 {
			http.Error(w, "no leader", http.StatusServiceUnavailable)
		}
	}))
	server.Config.Protocols = new(http.Protocols)
	server.Config.Protocols.SetUnencryptedHTTP2(true)
	server.Start()
	defer server.Close()
	address, closed := server.Listener.Addr().String(), closedPort(t)

	refusals.Store(3)
	checkFailure(t, invoke(t, "", "ready", "--server", address), "", "kmst: "+address, "no leader")
	if got := output(t, "", "ready", "--server", address, "--patience", "1m"); got != address+" is ready\n" {
		t.Errorf("got %q", got)
	}
	checkFailure(t, invoke(t, "", "ready", "--server", address+","+closed), address+" is ready\n", "kmst: "+closed, "not ready")
}

func TestReadyTakesEitherKey(t *testing.T) {
	keygen(t)
	output(t, "", "keygen", "--secret-file", "other.secret", "--credential-file", "other.credential")
	secret, err := trust.ReadSecret(secretFile)
	must(t, err)
	identity, err := secret.Identity(nil)
	must(t, err)
	server := httptest.NewUnstartedServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {}))
	server.EnableHTTP2, server.TLS = true, identity.APIServer()
	server.StartTLS()
	defer server.Close()

	for _, c := range []struct {
		secret, credential, flags string
		status                    int
	}{
		{secretFile, "", "", console.ExitDone},
		{"other.secret", credentialFile, "", console.ExitDone},
		{"", "other.credential", "--secret-file " + secretFile, console.ExitDone},
		{secretFile, "", "--credential-file other.credential", console.ExitFailure},
		{"", "", "", console.ExitFailure},
	} {
		e := environment{"KMST_SERVER": server.Listener.Addr().String(), "KMST_SECRET_FILE": c.secret, "KMST_CREDENTIAL_FILE": c.credential}
		if r := e.invoke(t, "", strings.Fields("ready "+c.flags)...); r.status != c.status {
			t.Errorf("%+v: got %+v", c, r)
		}
	}
}
