package deploycmd

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/cli/connect"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/model/durable"
	"github.com/kinetic-mst/kmst/internal/remote/trust"
)

// Keygen is the command kmst keygen.
func Keygen(c console.Console) *cobra.Command {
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
		Args: cmdline.TakesNothing,
		RunE: func(*cobra.Command, []string) error {
			if filepath.Clean(secretFile) == filepath.Clean(credentialFile) {
				return cmdline.Usagef("the secret and the credential need a file each")
			}
			switch hasSecret, hasCredential := exists(secretFile), exists(credentialFile); {
			case !hasCredential:
				return makeKeys(c, secretFile, credentialFile, hasSecret)
			case !hasSecret:
				return console.InFile(credentialFile, errors.New("already exists, and would not suit a new secret; move it away, or give another --credential-file"))
			case ifMissing:
				return checkKeys(secretFile, credentialFile)
			}
			return fmt.Errorf("%s and %s already exist, and are never overwritten", secretFile, credentialFile)
		},
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.Var(cmdline.Text(&secretFile, nil), "secret-file", "the `FILE` for the nodes")
	flags.Var(cmdline.Text(&credentialFile, nil), "credential-file", "the `FILE` for clients")
	flags.BoolVar(&ifMissing, "if-missing", false, "succeed quietly if both files are there and belong together")
	return command
}

// exists is false after any fault, which the attempt to create the file then reports.
func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// makeKeys writes the secret first, so that a run that fails halfway can be repeated.
func makeKeys(c console.Console, secretFile, credentialFile string, hasSecret bool) error {
	if !hasSecret {
		if err := durable.Create(secretFile, trust.NewSecret().Text()); err != nil {
			return console.InFile(secretFile, err)
		}
		fmt.Fprintf(c.Out, "Wrote %s: give it to each node with --secret-file, and to nobody else\n", secretFile)
	}
	credential, err := connect.DeriveCredential(secretFile)
	if err != nil {
		return err
	}
	if err := durable.Create(credentialFile, credential.Text()); err != nil {
		return console.InFile(credentialFile, err)
	}
	fmt.Fprintf(c.Out, "Wrote %s: give it to clients with --credential-file\n", credentialFile)
	return nil
}

func checkKeys(secretFile, credentialFile string) error {
	derived, err := connect.DeriveCredential(secretFile)
	if err != nil {
		return err
	}
	found, err := connect.ReadKey(credentialFile, trust.ParseCredential)
	if err == nil && !derived.Admits(found.Token()) {
		return console.InFile(credentialFile, fmt.Errorf("belongs to another secret than %s; move it away to have it made again", secretFile))
	}
	return err
}
