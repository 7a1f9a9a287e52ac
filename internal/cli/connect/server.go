package connect

import (
	"context"
	"time"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/questions/frames/job"
	"github.com/kinetic-mst/kmst/internal/remote/client"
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

func (f *Flags) options(command *cobra.Command) (kmst.ConnectOptions, error) {
	options := kmst.ConnectOptions{Patience: f.Patience}
	credential, err := f.Credential(command)
	if credential != nil {
		options.Credential = credential.Text()
	}
	return options, err
}

// WithDeployment calls use with a client.
func (f *Flags) WithDeployment(command *cobra.Command, use func(context.Context, *kmst.Deployment) error) error {
	options, err := f.options(command)
	if err != nil {
		return err
	}
	deployment, err := kmst.Connect(f.Servers(), options)
	if err != nil {
		return cmdline.Misuse(err)
	}
	defer deployment.Close()
	return use(command.Context(), deployment)
}

// WithSolver calls use with the solver of a series or a track: the deployment if --server names one, and otherwise this process.
func (f *Flags) WithSolver(command *cobra.Command, use func(job.Solver) error) error {
	if len(f.Addresses) == 0 {
		if err := cmdline.RefuseFlags(command, "needs --server", "credential-file", "secret-file", "patience"); err != nil {
			return err
		}
		return use(job.Local())
	}
	options, err := f.options(command)
	if err != nil {
		return err
	}
	deployment, err := client.New(f.Addresses, options.Credential, options.Patience)
	if err != nil {
		return cmdline.Misuse(err)
	}
	defer deployment.Close()
	solvers, err := deployment.Solvers(command.Context())
	if err != nil {
		return err
	}
	defer solvers.Close()
	return use(solvers)
}
