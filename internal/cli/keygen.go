package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst/internal/model/durable"
	"github.com/kinetic-mst/kmst/internal/remote/trust"
)

func keygenCommand(c console) *cobra.Command {
	secretFile, credentialFile := "kmst.secret", "kmst.credential"
	var ifMissing bool
	command := &cobra.Command{
		Use:   "keygen",
		Short: "Make a secret for nodes and a credential for their clients",
		Long: `Make a secret, which lets a node join a deployment, and a credential, which lets
a client use it. No file is ever overwritten. If only the secret is there, its
credential is made again.`,
		Example: `  kmst keygen
  kmst keygen --secret-file /etc/kmst/secret --credential-file ops.credential --if-missing`,
		Args: takesNothing,
		RunE: func(*cobra.Command, []string) error {
			if filepath.Clean(secretFile) == filepath.Clean(credentialFile) {
				return usagef("the secret and the credential need a file each")
			}
			switch hasSecret, hasCredential := exists(secretFile), exists(credentialFile); {
			case !hasCredential:
				return c.makeKeys(secretFile, credentialFile, hasSecret)
			case !hasSecret:
				return inFile(credentialFile, errors.New("already exists, and would not suit a new secret; move it away, or give another --credential-file"))
			case ifMissing:
				return checkKeys(secretFile, credentialFile)
			}
			return fmt.Errorf("%s and %s already exist, and are never overwritten", secretFile, credentialFile)
		},
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.Var(textFlag{text: &secretFile}, "secret-file", "the `FILE` for the nodes")
	flags.Var(textFlag{text: &credentialFile}, "credential-file", "the `FILE` for clients")
	flags.BoolVar(&ifMissing, "if-missing", false, "succeed quietly if both files are there and belong together")
	return command
}

// exists is false after any fault, which the attempt to create the file then reports.
func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// readKey reads a secret or a credential.
func readKey[Key any](path string, parse func([]byte) (*Key, error)) (key *Key, err error) {
	text, err := trust.ReadFile(path)
	if err == nil {
		key, err = parse(text)
	}
	if err != nil {
		return nil, inFile(path, err)
	}
	return key, nil
}

func deriveCredential(secretFile string) (*trust.Credential, error) {
	secret, err := readKey(secretFile, trust.ParseSecret)
	if err != nil {
		return nil, err
	}
	return secret.Credential()
}

// makeKeys writes the secret first, so that a run that fails halfway can be repeated.
func (c console) makeKeys(secretFile, credentialFile string, hasSecret bool) error {
	if !hasSecret {
		if err := durable.Create(secretFile, trust.NewSecret().Text()); err != nil {
			return inFile(secretFile, err)
		}
		fmt.Fprintf(c.out, "Wrote %s: give it to each node with --secret-file, and to nobody else\n", secretFile)
	}
	credential, err := deriveCredential(secretFile)
	if err != nil {
		return err
	}
	if err := durable.Create(credentialFile, credential.Text()); err != nil {
		return inFile(credentialFile, err)
	}
	fmt.Fprintf(c.out, "Wrote %s: give it to clients with --credential-file\n", credentialFile)
	return nil
}

func checkKeys(secretFile, credentialFile string) error {
	derived, err := deriveCredential(secretFile)
	if err != nil {
		return err
	}
	found, err := readKey(credentialFile, trust.ParseCredential)
	if err == nil && !derived.Admits(found.Token()) {
		return inFile(credentialFile, fmt.Errorf("belongs to another secret than %s; move it away to have it made again", secretFile))
	}
	return err
}
