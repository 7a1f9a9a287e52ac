package deploycmd

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/cli/connect"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/cli/printing"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/server/statuspage"
)

// Status is the command kmst status.
func Status(c console.Console) *cobra.Command {
	var f clientFlags
	command := &cobra.Command{
		Use:   "status",
		Short: "List the nodes of a deployment",
		Long: `List the nodes of a deployment, say how many more voters may fail, and say where
a browser finds the live status page. LAG is how many entries of the leader's
log a voter lacks.`,
		Example: `  kmst status
  kmst status --server a:7460,b:7460 --credential-file kmst.credential --json`,
		Args: cmdline.TakesNothing,
		RunE: func(command *cobra.Command, _ []string) error {
			return f.WithDeployment(command, func(ctx context.Context, d *kmst.Deployment) error {
				nodes, err := d.Status(ctx)
				switch {
				case err != nil:
					return err
				case f.json:
					return console.WriteOutput(c.Out, statusJSON(nodes))
				case !hasLeader(nodes):
					c.Warn("there is no leader, so this is one node's view, and no graph can be used")
				}
				return console.WriteOutput(c.Out, append(statusText(nodes), statusPageText(&f.Flags, nodes)...))
			})
		},
	}
	f.register(command)
	return command
}

// statusPageText prefers an address that the user gave, since those that nodes advertise may be out of a browser's reach.
func statusPageText(f *connect.Flags, nodes []kmst.Node) string {
	address := f.Servers()[0]
	for _, given := range slices.Backward(f.Servers()) {
		if !slices.ContainsFunc(nodes, func(n kmst.Node) bool { return n.Address == given && !n.Alive }) {
			address = given
		}
	}
	return "Status page: " + statuspage.URL(address, f.CredentialFile != "" || f.SecretFile != "") + "\n"
}

func marginOf(nodes []kmst.Node) model.Margin {
	members := make([]model.Member, len(nodes))
	for i, n := range nodes {
		members[i] = model.Member(n)
	}
	return model.MarginOf(members)
}

func statusJSON(nodes []kmst.Node) []byte {
	// Scripts match neighbouring fields as text, so new ones go at the end.
	type entry struct {
		Address  string `json:"address"`
		Leader   bool   `json:"leader"`
		Voter    bool   `json:"voter"`
		Alive    bool   `json:"alive"`
		Clusters int    `json:"clusters"`
		Edges    int    `json:"edges"`
		Draining bool   `json:"draining"`
		DiskFull bool   `json:"disk_full"`
		Lagging  bool   `json:"lagging"`
		model.Gauges
		Coordinators int `json:"coordinators"`
	}
	type status struct {
		Nodes   []entry `json:"nodes"`
		Stopped bool    `json:"stopped"`
		Spare   int     `json:"spare_voters"`
		Summary string  `json:"summary"`
	}
	entries := make([]entry, len(nodes))
	for i, n := range nodes {
		entries[i] = entry{n.Address, n.Leader, n.Voter, n.Alive, n.Clusters, n.Edges, n.Draining, n.DiskFull, n.Lagging, model.Member(n).Gauges(), n.Coordinators}
	}
	margin := marginOf(nodes)
	text, _ := json.Marshal(status{entries, margin.Stopped, margin.Spare, margin.Summary}) // these types cannot fail
	return append(text, '\n')
}

func statusText(nodes []kmst.Node) []byte {
	rows := [][]string{{"ADDRESS", "ROLE", "STATE", "CLUSTERS", "EDGES", "LAG", "MEMORY", "DISK", "COORDINATORS"}}
	count := printing.Grouped
	if !hasLeader(nodes) {
		count = func(int) string { return unknownText }
	}
	for _, n := range nodes {
		member := model.Member(n)
		gauges := member.Gauges()
		rows = append(rows, []string{
			n.Address, member.Role(), member.State(), count(n.Clusters), count(n.Edges), lagText(n), memoryText(gauges), diskText(gauges), count(n.Coordinators),
		})
	}
	return fmt.Appendf(printing.Table(rows), "\n%s\n", marginOf(nodes).Summary)
}

func hasLeader(nodes []kmst.Node) bool {
	return slices.ContainsFunc(nodes, func(n kmst.Node) bool { return n.Leader })
}

const unknownText = "unknown"

func lagText(n kmst.Node) string {
	switch {
	case !n.Voter:
		return "-"
	case !n.LagKnown:
		return unknownText
	}
	return printing.Grouped(int(n.Lag))
}

func memoryText(g model.Gauges) string {
	if g.Memory == nil && g.MemoryBudget == nil {
		return unknownText
	}
	return bytesText(g.Memory) + " of " + bytesText(g.MemoryBudget)
}

func diskText(g model.Gauges) string {
	if g.DiskUsed == nil {
		return unknownText
	}
	return bytesText(g.DiskUsed) + " used, " + bytesText(g.DiskFree) + " free"
}

// bytesText rounds a size to a unit in which it has at most three digits before the point.
func bytesText(bytes *uint64) string {
	if bytes == nil {
		return unknownText
	}
	size, units := float64(*bytes), []string{"B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"}
	for size >= 999.5 {
		size /= 1024
		units = units[1:]
	}
	decimals := 0
	if size < 9.95 && units[0] != "B" {
		decimals = 1
	}
	return strconv.FormatFloat(size, 'f', decimals, 64) + " " + units[0]
}
