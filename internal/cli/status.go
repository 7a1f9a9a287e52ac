package cli

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/statuspage"
)

func statusCommand(c console) *cobra.Command {
	var f clientFlags
	command := &cobra.Command{
		Use:   "status",
		Short: "List the nodes of a deployment",
		Long:  "List the nodes of a deployment, and say where a browser finds its live status page.",
		Example: `  kmst status
  kmst status --server a:7460,b:7460 --credential-file kmst.credential --json`,
		Args: takesNothing,
		RunE: func(command *cobra.Command, _ []string) error {
			return f.withDeployment(command, func(ctx context.Context, d *kmst.Deployment) error {
				nodes, err := d.Status(ctx)
				switch {
				case err != nil:
					return err
				case f.json:
					return writeOutput(c.out, statusJSON(nodes))
				case !slices.ContainsFunc(nodes, func(n kmst.Node) bool { return n.Leader }):
					c.warn("there is no leader, so this is one node's view, and no graph can be used")
				}
				return writeOutput(c.out, append(statusText(nodes), f.statusPageText(nodes)...))
			})
		},
	}
	f.register(command)
	return command
}

// statusPageText prefers an address that the user gave, since those that nodes advertise may be out of a browser's reach.
func (f *serverFlags) statusPageText(nodes []kmst.Node) string {
	address := f.servers()[0]
	for _, given := range slices.Backward(f.servers()) {
		if !slices.ContainsFunc(nodes, func(n kmst.Node) bool { return n.Address == given && !n.Alive }) {
			address = given
		}
	}
	return "\nStatus page: " + statuspage.URL(address, f.credentialFile != "" || f.secretFile != "") + "\n"
}

func statusJSON(nodes []kmst.Node) []byte {
	type entry struct {
		Address  string `json:"address"`
		Leader   bool   `json:"leader"`
		Voter    bool   `json:"voter"`
		Alive    bool   `json:"alive"`
		Clusters int    `json:"clusters"`
		Edges    int    `json:"edges"`
		Draining bool   `json:"draining"`
		DiskFull bool   `json:"disk_full"`
	}
	entries := make([]entry, len(nodes))
	for i, n := range nodes {
		entries[i] = entry{n.Address, n.Leader, n.Voter, n.Alive, n.Clusters, n.Edges, n.Draining, n.DiskFull}
	}
	text, _ := json.Marshal(map[string][]entry{"nodes": entries}) // these types cannot fail
	return append(text, '\n')
}

func statusText(nodes []kmst.Node) []byte {
	rows := [][]string{{"ADDRESS", "ROLE", "STATE", "CLUSTERS", "EDGES"}}
	for _, n := range nodes {
		role, state := "worker", "up"
		if n.Leader {
			role = "leader"
		} else if n.Voter {
			role = "voter"
		}
		if !n.Alive {
			state = "down"
		} else if n.Draining {
			state = "draining"
		}
		if n.DiskFull {
			state += ", disk full"
		}
		rows = append(rows, []string{n.Address, role, state, grouped(n.Clusters), grouped(n.Edges)})
	}
	return table(rows)
}

func removeCommand(c console) *cobra.Command {
	var f clientFlags
	command := &cobra.Command{
		Use:   "remove HOST:PORT",
		Short: "Take the vote from a node that has stopped for good",
		Long: `Take the vote from a node that has stopped for good, so that the others no
longer count it toward a majority. Name it as kmst status does.`,
		Example: "  kmst remove c:7460 --server a:7460 --credential-file kmst.credential",
		Args:    takes("node's HOST:PORT", 1),
		RunE: func(command *cobra.Command, args []string) error {
			address := args[0]
			if err := checkAddress(address); err != nil {
				return usageError{err}
			}
			return f.withDeployment(command, func(ctx context.Context, d *kmst.Deployment) error {
				if err := d.Remove(ctx, address); err != nil {
					return err
				}
				if f.json {
					return writeOutput(c.out, newObject(nil, "remove").text("address", address).close())
				}
				return writeOutput(c.out, fmt.Appendf(nil, "Removed %s\n", address))
			})
		},
	}
	f.register(command)
	return command
}
