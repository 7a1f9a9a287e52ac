package connect

import (
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/remote/trust"
)

// ReadKey reads a secret or a credential.
func ReadKey[Key any](path string, parse func([]byte) (*Key, error)) (key *Key, err error) {
	text, err := trust.ReadFile(path)
	if err == nil {
		key, err = parse(text)
	}
	if err != nil {
		return nil, console.InFile(path, err)
	}
	return key, nil
}

// DeriveCredential reads the nodes' secret, and returns the credential of their clients.
func DeriveCredential(secretFile string) (*trust.Credential, error) {
	secret, err := ReadKey(secretFile, trust.ParseSecret)
	if err != nil {
		return nil, err
	}
	return secret.Credential()
}
