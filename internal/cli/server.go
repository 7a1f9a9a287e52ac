package cli

import (
	"context"
	"time"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/remote/trust"
	"github.com/kinetic-mst/kmst/internal/server/node"
)

// serverFlags say how to reach a deployment.
type serverFlags struct {
	addresses                  []string
	credentialFile, secretFile string
	patience                   time.Duration
}

func (f *serverFlags) register(command *cobra.Command, usage string) {
	flags := command.Flags()
	flags.SortFlags = false
	flags.Var(addressesFlag{&f.addresses}, "server", usage)
	flags.Var(textFlag{text: &f.credentialFile}, "credential-file", "the client's `FILE` from kmst keygen, if the deployment has a secret")
	flags.Var(textFlag{text: &f.secretFile}, "secret-file", "derive the credential from the nodes' secret in `FILE` instead")
	flags.Var(patienceFlag{&f.patience}, "patience", "give up when no node has answered for this `DURATION` (default: 30s, or 5s if none was ever reached)")
}

func (f *serverFlags) servers() []string {
	if len(f.addresses) == 0 {
		return []string{node.DefaultListen}
	}
	return f.addresses
}

// credential is nil if no file is named. Of two, a flag wins over a variable, and otherwise the credential's own.
func (f *serverFlags) credential(command *cobra.Command) (*trust.Credential, error) {
	given := command.Flags().Changed
	if f.credentialFile != "" && (given("credential-file") || !given("secret-file")) {
		return readKey(f.credentialFile, trust.ParseCredential)
	}
	if f.secretFile == "" {
		return nil, nil
	}
	return deriveCredential(f.secretFile)
}

// withDeployment calls use with a client.
func (f *serverFlags) withDeployment(command *cobra.Command, use func(context.Context, *kmst.Deployment) error) error {
	credential, err := f.credential(command)
	if err != nil {
		return err
	}
	options := kmst.ConnectOptions{Patience: f.patience}
	if credential != nil {
		options.Credential = credential.Text()
	}
	deployment, err := kmst.Connect(f.servers(), options)
	if err != nil {
		return usageError{err}
	}
	defer deployment.Close()
	return use(command.Context(), deployment)
}

// clientFlags are shared by the commands that have no use but on a deployment.
type clientFlags struct {
	serverFlags
	json bool
}

func (f *clientFlags) register(command *cobra.Command) {
	command.Flags().BoolVar(&f.json, "json", false, "print JSON Lines")
	f.serverFlags.register(command, "the `HOST:PORT,...` of one or more nodes (default "+node.DefaultListen+")")
}
