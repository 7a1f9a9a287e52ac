package trust

import (
	"crypto/subtle"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"strings"
)

const tokenPrefix = "kmst-client-1-"

// Credential lets a client verify the nodes and be served by them. It holds no
// private key, and the secret cannot be found from it.
type Credential struct {
	token     string
	authority *x509.Certificate
}

// Credential returns the deployment's one credential.
func (s *Secret) Credential() (*Credential, error) {
	authority, _, err := s.authority()
	return &Credential{tokenPrefix + encode(s.derive("client")), authority}, err
}

// Text is the contents of the credential's file: the token on a line, and then
// the authority's certificate. curl takes the file as it is for --cacert.
func (c *Credential) Text() []byte {
	return append([]byte(c.token+"\n"), pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: c.authority.Raw})...)
}

// ParseCredential undoes Text. Its errors never quote the text.
func ParseCredential(text []byte) (*Credential, error) {
	token := firstLine(text)
	if strings.HasPrefix(token, secretPrefix) {
		return nil, errors.New("this is the nodes' secret, and a client needs the credential that kmst keygen made with it")
	}
	if _, ok := decode(token, tokenPrefix); !ok {
		return nil, errors.New("not a kmst credential; kmst keygen makes one")
	}
	if block, _ := pem.Decode(text); block != nil {
		if authority, err := x509.ParseCertificate(block.Bytes); err == nil {
			return &Credential{token, authority}, nil
		}
	}
	return nil, errors.New("the credential's certificate is missing or damaged")
}

// TLS verifies the nodes of the deployment.
func (c *Credential) TLS() *tls.Config { return verifying(poolOf(c.authority)) }

// Token is sent as a bearer token.
func (c *Credential) Token() string { return c.token }

// Admits reports whether a token is this one, in constant time.
func (c *Credential) Admits(token string) bool {
	return subtle.ConstantTimeCompare([]byte(token), []byte(c.token)) == 1
}
