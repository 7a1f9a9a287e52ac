package connect

import (
	"context"
	"time"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/remote/trust"
	"github.com/kinetic-mst/kmst/internal/server/node"
)

// Flags say how to reach a deployment.
type Flags struct {
	Addresses                  []string
	CredentialFile, SecretFile string
	Patience                   time.Duration
}

// Register adds the flags to a command. usage is the help of --server.
func (f *Flags) Register(command *cobra.Command, usage string) {
	flags := command.Flags()
	flags.SortFlags = false
	flags.Var(cmdline.Addresses(&f.Addresses), "server", usage)
	flags.Var(cmdline.Text(&f.CredentialFile, nil), "credential-file", "the client's `FILE` from kmst keygen, if the deployment has a secret")
	flags.Var(cmdline.Text(&f.SecretFile, nil), "secret-file", "derive the credential from the nodes' secret in `FILE` instead")
	flags.Var(cmdline.Patience(&f.Patience), "patience", "give up when no node has answered for this `DURATION` (default: 30s, or 5s if none was ever reached)")
}

// Servers are the addresses that were given, or else that of a node with no flags.
func (f *Flags) Servers() []string {
	if len(f.Addresses) == 0 {
		return []string{node.DefaultListen}
	}
	return f.Addresses
}

// Credential is nil if no file is named. Of two, a flag wins over a variable, and otherwise the credential's own.
func (f *Flags) Credential(command *cobra.Command) (*trust.Credential, error) {
	given := command.Flags().Changed
	if f.CredentialFile != "" && (given("credential-file") || !given("secret-file")) {
		return ReadKey(f.CredentialFile, trust.ParseCredential)
	}
	if f.SecretFile == "" {
		return nil, nil
	}
	return DeriveCredential(f.SecretFile)
}

// WithDeployment calls use with a client.
func (f *Flags) WithDeployment(command *cobra.Command, use func(context.Context, *kmst.Deployment) error) error {
	credential, err := f.Credential(command)
	if err != nil {
		return err
	}
	options := kmst.ConnectOptions{Patience: f.Patience}
	if credential != nil {
		options.Credential = credential.Text()
	}
	deployment, err := kmst.Connect(f.Servers(), options)
	if err != nil {
		return cmdline.Misuse(err)
	}
	defer deployment.Close()
	return use(command.Context(), deployment)
}
