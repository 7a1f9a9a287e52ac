// Package trust derives all of a deployment's keys from its one secret: the
// gossip key, a certificate authority, and the clients' credential. The
// derivation is part of the stored format, since credentials outlast releases.
package trust

import (
	"bytes"
	"crypto/hkdf"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
)

const (
	secretPrefix = "kmst-secret-1-"
	keyLength    = 32
	// Neither a secret's file nor a credential's is nearly as long as this.
	mostFileBytes = 1 << 16
)

// Secret is what makes a process a node of a deployment.
type Secret struct{ key [keyLength]byte }

// NewSecret returns a random secret.
func NewSecret() *Secret {
	s := new(Secret)
	_, _ = rand.Read(s.key[:]) // it never fails
	return s
}

// Text is the contents of the secret's file.
func (s *Secret) Text() []byte { return []byte(secretPrefix + encode(s.key[:]) + "\n") }

// ParseSecret undoes Text. Its errors never quote the text.
func ParseSecret(text []byte) (*Secret, error) {
	line := firstLine(text)
	if strings.HasPrefix(line, tokenPrefix) {
		return nil, errors.New("this is a client's credential, and a node needs the secret")
	}
	key, ok := decode(line, secretPrefix)
	if !ok {
		return nil, errors.New("not a kmst secret; make one with kmst keygen")
	}
	return &Secret{[keyLength]byte(key)}, nil
}

// ReadSecret reads a secret's file.
func ReadSecret(path string) (*Secret, error) {
	text, err := ReadFile(path)
	if err != nil {
		return nil, err
	}
	s, err := ParseSecret(text)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return s, nil
}

// ReadFile reads as much of a file as a secret or a credential could take.
func ReadFile(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return io.ReadAll(io.LimitReader(f, mostFileBytes))
}

// GossipKey is the AES-256 key of gossip.
func (s *Secret) GossipKey() []byte { return s.derive("gossip") }

func (s *Secret) derive(purpose string) []byte {
	key, _ := hkdf.Key(sha256.New, s.key[:], nil, "kmst 1 "+purpose, keyLength) // it refuses only other lengths
	return key
}

// firstLine forgives what editors add: a byte order mark, spaces and carriage returns.
func firstLine(text []byte) string {
	line, _, _ := bytes.Cut(bytes.TrimSpace(bytes.TrimPrefix(text, []byte("\ufeff"))), []byte("\n"))
	return string(bytes.TrimSpace(line))
}

func encode(key []byte) string { return base64.RawURLEncoding.EncodeToString(key) }

func decode(line, prefix string) (key []byte, ok bool) {
	digits, ok := strings.CutPrefix(line, prefix)
	key, err := base64.RawURLEncoding.Strict().DecodeString(digits)
	// The decoder skips carriage returns, which a token could not take into a header.
	return key, ok && err == nil && len(key) == keyLength && encode(key) == digits
}
