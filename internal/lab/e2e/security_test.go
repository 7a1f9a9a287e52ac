//go:build unix

package e2e

import (
	"crypto/tls"
	"errors"
	"io"
	"maps"
	"net"
	"net/http"
	"net/netip"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/kinetic-mst/kmst/internal/lab/fleet"
	"github.com/kinetic-mst/kmst/internal/remote/trust"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// keys are the files that kmst keygen has made, and what they hold.
type keys struct {
	secretFile, credentialFile string
	credential                 *trust.Credential
	identity                   *trust.Identity
}

func keygen(t *testing.T) keys {
	t.Helper()
	dir := t.TempDir()
	k := keys{secretFile: filepath.Join(dir, "secret"), credentialFile: filepath.Join(dir, "credential")}
	launch(t, "keygen", "--secret-file", k.secretFile, "--credential-file", k.credentialFile).succeeds()
	secret, err := trust.ReadSecret(k.secretFile)
	must(t, err)
	k.credential, err = secret.Credential()
	must(t, err)
	k.identity, err = secret.Identity(nil)
	must(t, err)
	return k
}

func TestSecret(t *testing.T) {
	t.Parallel()
	right, wrong := keygen(t), keygen(t)
	d := deploy(t, fleet.Config{Flags: []string{"--secret-file", right.secretFile}, Credential: right.credential.Text()})
	must(t, d.Found(bounded(t), 2))
	follower, w := d.except(d.leader(t, 2))[0], newWorkload(t, pieces)
	same(t, "a sweep with the credential",
		through(t, []*fleet.Node{follower}, "sweep", w.graph, "--graph", "g", "--to", "0.1", "--cluster-size", clusterSize, "--credential-file", right.credentialFile).succeeds(),
		launch(t, "sweep", w.graph, "--to", "0.1").succeeds())
	track := tempFile(t, randomTrack(20, 20))
	same(t, "a track with the credential",
		through(t, []*fleet.Node{follower}, "track", track, "--credential-file", right.credentialFile).succeeds(), launch(t, "track", track).succeeds())

	t.Run("gossip", func(t *testing.T) { strangersStayOut(t, d, wrong) })
	t.Run("peer ports", func(t *testing.T) { onlyNodesReachPeers(t, follower, right, wrong) })
	t.Run("client port", func(t *testing.T) {
		for _, n := range d.Nodes {
			onlyTheCredentialIsServed(t, n, right, wrong)
		}
	})
	t.Run("command line", func(t *testing.T) {
		d.kmst(t, "drop", "g").fails(1, "--credential-file")
		d.kmst(t, "track", track).fails(1, "--credential-file")
		d.kmst(t, "drop", "g", "--credential-file", wrong.credentialFile).fails(1, "another deployment")
		d.kmst(t, "drop", "g", "--credential-file", right.credentialFile).succeeds() // so no refused call has dropped it
	})
}

func strangersStayOut(t *testing.T, d deployment, wrong keys) {
	strangers := deploy(t, fleet.Config{Flags: []string{"--join", strings.Join(d.Addresses(), ","), "--log-level", "debug"}})
	start(t, strangers.add(t, "--secret-file", wrong.secretFile), strangers.add(t))
	for _, n := range strangers.Nodes {
		awaitLog(t, n, "cannot join", 3*len(d.Nodes))
		get(t, n, "/readyz").is(t, http.StatusServiceUnavailable, "no leader")
	}
	if s := d.awaitStatus(t, "there is a leader", func(status) bool { return true }); len(s) != len(d.Nodes) {
		t.Errorf("a stranger is listed: %+v", s)
	}
}

func onlyNodesReachPeers(t *testing.T, n *fleet.Node, right, wrong keys) {
	// All of these trust the node, so that any refusal is the node's.
	foreign := right.credential.TLS()
	foreign.Certificates = wrong.identity.PeerClient().Certificates
	first := netip.MustParseAddrPort(n.Address)
	for port, offset := range map[string]uint16{"actor": 2, "Raft": 3} {
		address := netip.AddrPortFrom(first.Addr(), first.Port()+offset).String()
		// A node hangs up on a slow handshake, whoever calls, so each may be tried again.
		eventually(t, func() error { return handshake(address, right.identity.PeerClient()) })
		for who, config := range map[string]*tls.Config{"another secret": foreign, "the credential": right.credential.TLS()} {
			eventually(t, func() error {
				err := handshake(address, config)
				alert, ok := errors.AsType[*net.OpError](err)
				return unless(ok && alert.Op == "remote error", "the %s port does not refuse %s with an alert: %v", port, who, err)
			})
		}
	}
}

// handshake reads too, since in TLS 1.3 a client has finished before its certificate is judged.
// A peer that accepts it either speaks, or hangs up in the end for want of a greeting.
func handshake(address string, config *tls.Config) error {
	config.NextProtos = []string{"h2"}
	conn, err := tls.DialWithDialer(&net.Dialer{Timeout: hung}, "tcp", address, config)
	if err != nil {
		return err
	}
	defer conn.Close()
	_ = conn.SetReadDeadline(time.Now().Add(hung))
	if _, err := conn.Read(make([]byte, 1)); !errors.Is(err, io.EOF) {
		return err
	}
	return nil
}

func onlyTheCredentialIsServed(t *testing.T, n *fleet.Node, right, wrong keys) {
	secure := &http.Transport{DisableKeepAlives: true, TLSClientConfig: right.credential.TLS()}
	ask := func(scheme, token string, request *http.Request) *http.Request {
		request.URL.Scheme = scheme
		if token != "" {
			request.Header.Set("Authorization", "Bearer "+token)
		}
		return request
	}
	for _, caller := range [][2]string{{"http", ""}, {"https", ""}, {"https", wrong.credential.Token()}, {"http", right.credential.Token()}} {
		requests := []*http.Request{getRequest(t, n, "/metrics")}
		methods := wire.File_messages_api_proto.Services().Get(0).Methods()
		for i := range methods.Len() {
			requests = append(requests, callRequest(t, n, string(methods.Get(i).Name()), `{"graph":"g"}`))
		}
		for _, request := range requests {
			send(t, secure, ask(caller[0], caller[1], request)).is(t, http.StatusUnauthorized, "needs TLS and its credential")
		}
		for _, path := range []string{"/healthz", "/readyz"} {
			insist(t, secure, func() *http.Request { return ask(caller[0], caller[1], getRequest(t, n, path)) }).is(t, http.StatusOK, "ok")
		}
	}
	token := right.credential.Token()
	send(t, secure, ask("https", token, getRequest(t, n, "/metrics"))).is(t, http.StatusOK, "kmst_leader")
	insist(t, secure, func() *http.Request { return ask("https", token, callRequest(t, n, "List", "{}")) }).is(t, http.StatusOK, `"g"`)
}

func TestOpenAddressNeedsASecret(t *testing.T) {
	t.Parallel()
	// The port is taken, so a node that tried to bind it would fail in another way.
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	defer taken.Close()
	_, port, _ := net.SplitHostPort(taken.Addr().String())
	data := filepath.Join(t.TempDir(), "data")
	for _, host := range []string{"0.0.0.0", ""} {
		launch(t, "node", "--data", data, "--listen", host+":"+port).fails(2, "--secret-file")
	}
	if _, err := os.Stat(data); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("the refused node has made its directory: %v", err)
	}
}

func refusesWebPages(t *testing.T, d deployment) {
	d.kmst(t, "run", os.DevNull, "--graph", "guarded").succeeds()
	for _, n := range d.Nodes {
		for _, header := range []http.Header{
			{"Origin": {"http://page.invalid"}},
			{"Origin": {"null"}},
			{"Sec-Fetch-Site": {"cross-site"}},
			{"Sec-Fetch-Site": {"same-site"}}, // a page at another port of this machine
			{"Host": {"page.invalid"}, "Origin": {"http://page.invalid"}, "Sec-Fetch-Site": {"same-origin"}},
		} {
			request := callRequest(t, n, "Drop", `{"graph":"guarded"}`)
			maps.Copy(request.Header, header)
			request.Host = header.Get("Host")
			send(t, plainHTTP, request).is(t, http.StatusForbidden, "permission_denied")
		}
		insist(t, plainHTTP, func() *http.Request {
			request := callRequest(t, n, "List", "{}")
			request.Header.Set("Origin", "http://"+n.Address)
			return request
		}).is(t, http.StatusOK, `"guarded"`)
	}
}
