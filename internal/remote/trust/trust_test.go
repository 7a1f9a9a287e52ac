package trust

import (
	"bytes"
	"cmp"
	"crypto/tls"
	"encoding/hex"
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// The bytes 0 to 31. It guards nothing.
const fixedSecret = "kmst-secret-1-AAECAwQFBgcICQoLDA0ODxAREhMUFRYXGBkaGxwdHh8\n"

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// If this fails, deployments would lose their clients and their peers at an upgrade.
func TestDerivationNeverChanges(t *testing.T) {
	secret := must(ParseSecret([]byte(fixedSecret)))
	if got := string(secret.Text()); got != fixedSecret {
		t.Errorf("the secret is written as %q", got)
	}
	if got := hex.EncodeToString(secret.GossipKey()); got != "43d4ba580c9cccb1594aaf6744686ee9a36d586f161a224507aba3c063a2b016" {
		t.Errorf("the gossip key is %s", got)
	}
	saved := must(ParseCredential(must(ReadFile("testdata/credential"))))
	if got := must(secret.Credential()).Text(); !bytes.Equal(got, saved.Text()) {
		t.Errorf("the credential is\n%s", got)
	}
}

// handshake returns the first error of either side.
func handshake(t *testing.T, server, client *tls.Config) error {
	t.Helper()
	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	defer listener.Close()
	calling := must(net.Dial("tcp", listener.Addr().String()))
	defer calling.Close()
	called := must(listener.Accept())
	served := make(chan error, 1)
	go func() {
		defer called.Close()
		served <- tls.Server(called, server).HandshakeContext(t.Context())
	}()
	err := tls.Client(calling, client).HandshakeContext(t.Context())
	return cmp.Or(<-served, err)
}

func TestHandshakes(t *testing.T) {
	secret := NewSecret()
	node, other := must(secret.Identity([]string{"db.example", "10.1.2.3", "::1", ""})), must(secret.Identity(nil))
	stranger, credential := must(NewSecret().Identity(nil)), must(ParseCredential(must(secret.Credential()).Text()))
	// This one accepts our nodes and insists on its certificate, so that the refusal is theirs.
	intruder := credential.TLS()
	intruder.GetClientCertificate = func(*tls.CertificateRequestInfo) (*tls.Certificate, error) { return &stranger.certificate, nil }
	byHost := func(host string) *tls.Config {
		return &tls.Config{RootCAs: credential.TLS().RootCAs, ServerName: host, MaxVersion: tls.VersionTLS12}
	}
	for _, c := range []struct {
		name           string
		server, client *tls.Config
		ok             bool
	}{
		{"node calls node", node.PeerServer(), other.PeerClient(), true},
		{"node calls API", node.APIServer(), other.PeerClient(), true},
		{"client calls API", node.APIServer(), credential.TLS(), true},
		{"tool calls API by name", node.APIServer(), byHost("db.example"), true},
		{"tool calls API by address", node.APIServer(), byHost("10.1.2.3"), true},
		{"tool calls API by another name", node.APIServer(), byHost("else.example"), false},
		{"client calls node", node.PeerServer(), credential.TLS(), false},
		{"stranger calls node", node.PeerServer(), intruder, false},
		{"node calls stranger", stranger.APIServer(), node.PeerClient(), false},
		{"client calls stranger", stranger.APIServer(), credential.TLS(), false},
	} {
		if err := handshake(t, c.server, c.client); (err == nil) != c.ok {
			t.Errorf("%s: %v", c.name, err)
		}
	}
}

func TestAdmitsItsTokenOnly(t *testing.T) {
	c := must(NewSecret().Credential())
	for _, token := range []string{c.Token(), "", tokenPrefix, c.Token() + "A", must(NewSecret().Credential()).Token()} {
		if got := c.Admits(token); got != (token == c.Token()) {
			t.Errorf("%q is admitted: %v", token, got)
		}
	}
}

func TestFilesAsEditorsSaveThem(t *testing.T) {
	secret := must(ParseSecret([]byte(fixedSecret)))
	credential := must(secret.Credential()).Text()
	for name, save := range map[string]func(string) string{
		"CRLF":            func(s string) string { return strings.ReplaceAll(s, "\n", "\r\n") },
		"BOM and CRLF":    func(s string) string { return "\ufeff" + strings.ReplaceAll(s, "\n", "\r\n") },
		"no last newline": strings.TrimSpace,
		"blank lines":     func(s string) string { return "\n \n" + s + "\n\n" },
		"trailing spaces": func(s string) string { return strings.ReplaceAll(s, "\n", " \t\n") },
	} {
		path := filepath.Join(t.TempDir(), "secret")
		if err := os.WriteFile(path, []byte(save(fixedSecret)), 0o600); err != nil {
			t.Fatal(err)
		}
		if got, err := ReadSecret(path); err != nil || *got != *secret {
			t.Errorf("a secret with %s: %v", name, err)
		}
		if got, err := ParseCredential([]byte(save(string(credential)))); err != nil || !bytes.Equal(got.Text(), credential) {
			t.Errorf("a credential with %s: %v", name, err)
		}
	}
}

func TestWrongFilesAreNamedAndNeverQuoted(t *testing.T) {
	credential := string(must(must(ParseSecret([]byte(fixedSecret))).Credential()).Text())
	token, certificate, _ := strings.Cut(credential, "\n")
	asSecret := func(text string) error { _, err := ParseSecret([]byte(text)); return err }
	asCredential := func(text string) error { _, err := ParseCredential([]byte(text)); return err }
	for i, c := range []struct {
		err  error
		want string
	}{
		{asSecret(""), "not a kmst secret"},
		{asSecret(fixedSecret[:len(fixedSecret)-4]), "not a kmst secret"},
		{asSecret(fixedSecret[len(secretPrefix):]), "not a kmst secret"},
		{asSecret(credential), "a node needs the secret"},
		{asCredential(fixedSecret), "a client needs the credential"},
		{asCredential(certificate), "not a kmst credential"},
		{asCredential(token), "missing or damaged"},
		{asCredential(strings.Replace(credential, "\nMII", "\nAII", 1)), "missing or damaged"},
	} {
		if c.err == nil || !strings.Contains(c.err.Error(), c.want) {
			t.Errorf("case %d: %v, want %q", i, c.err, c.want)
		} else if text := c.err.Error(); strings.Contains(text, fixedSecret[20:30]) || strings.Contains(text, token[20:30]) {
			t.Errorf("case %d gives a key away: %s", i, text)
		}
	}
}
