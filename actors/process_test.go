package actors

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"net"
	"net/netip"
	"os"
	"os/exec"
	"testing"
	"time"

	"github.com/kinetic-mst/kmst/internal/remote/trust"
)

// A process can have one runtime, so the test binary runs itself again: as a peer, or for one test.
const (
	peerSecretVariable = "KMST_TEST_PEER_SECRET"
	aloneVariable      = "KMST_TEST_ALONE"
)

func TestMain(m *testing.M) {
	if secret := os.Getenv(peerSecretVariable); secret == "" {
		m.Run()
	} else if err := servePeer(secret); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

// alone reports whether the test has a process to itself. If not, it runs it in one.
func alone(t *testing.T) bool {
	t.Helper()
	if os.Getenv(aloneVariable) != "" {
		return true
	}
	t.Parallel()
	command := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$", "-test.timeout=3m")
	command.Env = append(os.Environ(), aloneVariable+"=1")
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return false
}

// onFreePort tries again, since another process may take a port between its choice and its use.
func onFreePort[T any](start func(netip.AddrPort) (T, error)) (started T, err error) {
	for range 20 {
		var probe net.Listener
		probe, err = net.Listen("tcp", "127.0.0.1:0")
		if err != nil {
			break
		}
		probe.Close()
		started, err = start(netip.MustParseAddrPort(probe.Addr().String()))
		if err == nil {
			break
		}
	}
	return started, err
}

func listen(secret *trust.Secret) (*Runtime, error) {
	id, err := secret.Identity(nil)
	if err != nil {
		return nil, err
	}
	return onFreePort(func(at netip.AddrPort) (*Runtime, error) { return Listen(at, at, id.PeerServer(), id.PeerClient()) })
}

// servePeer prints its address, and then its number of hosts for each line of input.
func servePeer(text string) error {
	secret, err := trust.ParseSecret([]byte(text))
	if err != nil {
		return err
	}
	rt, err := listen(secret)
	if err != nil {
		return err
	}
	defer rt.Close()
	fmt.Println(rt.system.Address())
	for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
		fmt.Println(rt.Hosts())
	}
	return nil
}

// peer is a runtime in another process.
type peer struct {
	*os.Process
	address string
	in      io.Writer
	out     io.Reader
}

// startPeer also fails the test if the peer, or the library in it, writes to standard error.
func startPeer(t *testing.T, secret *trust.Secret) *peer {
	t.Helper()
	var complaints bytes.Buffer
	command := exec.CommandContext(t.Context(), os.Args[0])
	command.Env, command.Stderr = append(os.Environ(), peerSecretVariable+"="+string(secret.Text())), &complaints
	in, err := command.StdinPipe()
	check(t, err)
	out, err := command.StdoutPipe()
	check(t, err)
	check(t, command.Start())
	t.Cleanup(func() {
		_ = command.Wait()
		if complaints.Len() > 0 { // the end of the test kills it
			t.Errorf("the peer wrote: %s", &complaints)
		}
	})
	p := &peer{Process: command.Process, in: in, out: bufio.NewReader(out)}
	_, err = fmt.Fscanln(p.out, &p.address)
	check(t, err)
	return p
}

func (p *peer) hosts(t *testing.T) (n int) {
	t.Helper()
	fmt.Fprintln(p.in)
	_, err := fmt.Fscanln(p.out, &n)
	check(t, err)
	return n
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("still waiting until %s", what)
		}
	}
}
