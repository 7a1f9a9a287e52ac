package trust

import (
	"crypto"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"io"
	"math/big"
	"net"
	"strconv"
	"time"
)

// nodeName is in every node's certificate. Whoever has the secret is a node, at
// whatever address, so peers and kmst's own clients verify this name and no host's.
const nodeName = "kmst-node"

// Certificates neither start nor expire, so that a wrong clock cannot stop a deployment.
var (
	always = time.Date(1970, 1, 1, 0, 0, 0, 0, time.UTC)
	never  = time.Date(9999, 12, 31, 23, 59, 59, 0, time.UTC)
)

// authority is the same, byte for byte, wherever it is derived. It uses P-256
// because every curl can verify that.
func (s *Secret) authority() (*x509.Certificate, *ecdsa.PrivateKey, error) {
	var key *ecdsa.PrivateKey
	for try := 0; key == nil; try++ { // one in 2³² scalars is out of range
		key, _ = ecdsa.ParseRawPrivateKey(elliptic.P256(), s.derive("authority "+strconv.Itoa(try)))
	}
	template := &x509.Certificate{
		SerialNumber: big.NewInt(1), Subject: pkix.Name{CommonName: "kmst deployment"}, NotBefore: always, NotAfter: never,
		IsCA: true, BasicConstraintsValid: true, MaxPathLenZero: true, KeyUsage: x509.KeyUsageCertSign,
		SubjectKeyId: s.derive("authority id")[:20],
	}
	der, err := x509.CreateCertificate(rand.Reader, template, template, key.Public(), deterministic{key})
	if err != nil {
		return nil, nil, err
	}
	certificate, err := x509.ParseCertificate(der)
	return certificate, key, err
}

// deterministic signs by RFC 6979.
type deterministic struct{ *ecdsa.PrivateKey }

func (d deterministic) Sign(_ io.Reader, digest []byte, opts crypto.SignerOpts) ([]byte, error) {
	return d.PrivateKey.Sign(nil, digest, opts)
}

// Identity is a node's certificate, which is made at each start and never stored.
type Identity struct {
	certificate tls.Certificate
	roots       *x509.CertPool
}

// Identity makes a certificate. The hosts are the names and addresses by which other tools may verify it.
func (s *Secret) Identity(hosts []string) (*Identity, error) {
	authority, signer, err := s.authority()
	if err != nil {
		return nil, err
	}
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		return nil, err
	}
	template := &x509.Certificate{
		Subject: pkix.Name{CommonName: nodeName}, DNSNames: []string{nodeName}, NotBefore: always, NotAfter: never,
		KeyUsage: x509.KeyUsageDigitalSignature, ExtKeyUsage: []x509.ExtKeyUsage{x509.ExtKeyUsageServerAuth, x509.ExtKeyUsageClientAuth},
	}
	for _, host := range hosts {
		if ip := net.ParseIP(host); ip != nil {
			template.IPAddresses = append(template.IPAddresses, ip)
		} else if host != "" {
			template.DNSNames = append(template.DNSNames, host)
		}
	}
	der, err := x509.CreateCertificate(rand.Reader, template, authority, key.Public(), signer)
	return &Identity{tls.Certificate{Certificate: [][]byte{der}, PrivateKey: key}, poolOf(authority)}, err
}

func poolOf(authority *x509.Certificate) *x509.CertPool {
	pool := x509.NewCertPool()
	pool.AddCert(authority)
	return pool
}

func verifying(roots *x509.CertPool) *tls.Config {
	return &tls.Config{MinVersion: tls.VersionTLS13, RootCAs: roots, ServerName: nodeName}
}

// APIServer is for the clients' port.
func (id *Identity) APIServer() *tls.Config {
	return &tls.Config{MinVersion: tls.VersionTLS12, Certificates: []tls.Certificate{id.certificate}}
}

// PeerServer admits only nodes.
func (id *Identity) PeerServer() *tls.Config {
	c := id.APIServer()
	c.MinVersion, c.ClientAuth, c.ClientCAs = tls.VersionTLS13, tls.RequireAndVerifyClientCert, id.roots
	return c
}

// PeerClient calls only nodes, as a node.
func (id *Identity) PeerClient() *tls.Config {
	c := verifying(id.roots)
	c.Certificates = []tls.Certificate{id.certificate}
	return c
}
