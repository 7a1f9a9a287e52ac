package deploycmd

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"net/http"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/cli/connect"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/remote/client"
	"github.com/kinetic-mst/kmst/internal/server/node"
)

// Ready is the command kmst ready.
func Ready(c console.Console) *cobra.Command {
	var f connect.Flags
	command := &cobra.Command{
		Use:   "ready",
		Short: "Check that a node can serve, as a container's health check",
		Long:  "Ask each node of --server for /readyz. The exit status is 0 if all are ready, and 1 if not.",
		Example: `  kmst ready --secret-file kmst.secret
  kmst ready --server 127.0.0.1:7460,127.0.0.1:7470 --patience 30s`,
		Args: cmdline.TakesNothing,
		RunE: func(command *cobra.Command, _ []string) error {
			credential, err := f.Credential(command)
			if err != nil {
				return err
			}
			transport := client.NewTransport(credential)
			defer transport.CloseIdleConnections()
			deadline := time.Now().Add(f.Patience)
			for _, address := range f.Servers() {
				if err := awaitReady(command.Context(), transport, address, deadline); err != nil {
					return fmt.Errorf("%s is not ready: %w", address, err)
				}
				if err := console.WriteOutput(c.Out, fmt.Appendf(nil, "%s is ready\n", address)); err != nil {
					return err
				}
			}
			return nil
		},
	}
	f.Register(command, "the `HOST:PORT,...` of the nodes to ask (default "+node.DefaultListen+")")
	command.Flag("patience").Usage = "keep asking for this `DURATION` (default: ask once)"
	return command
}

// awaitReady asks at least once, and again until the deadline.
func awaitReady(ctx context.Context, transport *client.Transport, address string, deadline time.Time) error {
	const pause = 100 * time.Millisecond
	for {
		err := askReady(ctx, transport, address)
		if err == nil || time.Now().After(deadline) {
			return err
		}
		select {
		case <-time.After(pause):
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

func askReady(ctx context.Context, transport *client.Transport, address string) error {
	const timeout, longestReason = 5 * time.Second, 200
	ctx, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, transport.URL(address, "/readyz"), nil)
	if err != nil {
		return err
	}
	response, err := transport.RoundTrip(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	if response.StatusCode == http.StatusOK {
		return nil
	}
	reason, _ := io.ReadAll(io.LimitReader(response.Body, longestReason)) // the status is answer enough
	return fmt.Errorf("it answered %q", cmp.Or(strings.TrimSpace(string(reason)), response.Status))
}
