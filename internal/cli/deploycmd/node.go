package deploycmd

import (
	"errors"
	"io"
	"log/slog"
	"net"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/cli/connect"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/cli/heap"
	"github.com/kinetic-mst/kmst/internal/remote/trust"
	"github.com/kinetic-mst/kmst/internal/server/node"
)

// hugeHeap is how much of a node's heap may have huge pages. An idle node may keep those, so a node with little memory has none.
const hugeHeap = 128 << 20

// nodeFlags are a node's Config, and what must be turned into parts of it.
type nodeFlags struct {
	config                                  node.Config
	voters, secretFile, logLevel, logFormat string
}

// Node is the command kmst node.
func Node(c console.Console, version string) *cobra.Command {
	var f nodeFlags
	command := &cobra.Command{
		Use:   "node --data DIR",
		Short: "Run a node of a deployment",
		Long: `Run a node of a deployment. With only --data it is a whole deployment on
loopback, which others may join. Any other address needs --secret-file.
A browser finds a live status page at /status on the --listen address.

On SIGTERM or Ctrl-C the node hands its work to the others and exits with
status 0. A second signal ends it at once.`,
		Example: `  kmst node --data one
  kmst node --data two --listen 127.0.0.1:7470 --join 127.0.0.1:7460
  kmst node --data /var/lib/kmst --listen a:7460 --join a:7460,b:7460,c:7460 --expect 3 --secret-file kmst.secret`,
		Args:    cmdline.TakesNothing,
		Version: version, // for the binary that is only this command
		RunE: func(command *cobra.Command, _ []string) error {
			config, err := f.complete(c.Err)
			if err != nil {
				return err
			}
			c.Shutdown.Expected.Store(true)
			defer c.Shutdown.Hold()()
			heap.PaceCollector(heap.NodePace)
			if config.Memory == 0 || config.Memory >= 8*hugeHeap {
				heap.Allow(hugeHeap)
			}
			err = node.Run(command.Context(), config)
			if errors.Is(err, kmst.ErrInvalid) {
				return cmdline.Misuse(err)
			}
			return err
		},
	}
	f.register(command)
	return command
}

func (f *nodeFlags) register(command *cobra.Command) {
	f.config = node.Config{
		Listen: node.DefaultListen, Expect: 1,
		DiskReserve: node.DefaultDiskReserve, History: node.DefaultHistory, SnapshotAfter: node.DefaultSnapshotAfter,
		SpreadFrom: node.DefaultSpreadFrom, SleepAfter: node.DefaultSleepAfter,
	}
	f.voters, f.logLevel, f.logFormat = strconv.Itoa(node.DefaultVoters), "info", "text"
	flags, config := command.Flags(), &f.config
	flags.SortFlags = false
	flags.Var(cmdline.Text(&config.Data, nil), "data", "keep the node's state in `DIR` (required)")
	flags.Var(cmdline.Text(&config.Listen, checkListen), "listen", "serve clients at `HOST:PORT`, and peers at the next three ports")
	flags.Var(cmdline.Text(&config.Advertise, nil), "advertise", "the `HOST[:PORT]` at which others reach this node, if not that of --listen")
	flags.Var(cmdline.Addresses(&config.Join), "join", "the --listen addresses `HOST:PORT,...` of other nodes")
	flags.Var(cmdline.Count(&config.Expect, 1), "expect", "found a deployment once `N` nodes have met")
	flags.Var(cmdline.Text(&f.voters, cmdline.OneOf("3", "5")), "voters", "let `N` nodes vote and hold copies of the graphs: 3 or 5")
	flags.Var(cmdline.Text(&f.secretFile, nil), "secret-file", "the nodes' `FILE` from kmst keygen")
	flags.Var(cmdline.Size(&config.Memory), "memory", "the node's memory budget, a `SIZE` (default: the limit of its cgroup, or else the machine's memory)")
	flags.Var(cmdline.Size(&config.DiskReserve), "disk-reserve", "refuse writes when less than this `SIZE` is free")
	flags.Var(cmdline.Size(&config.History), "history", "keep this `SIZE` of each graph's latest records for watchers")
	flags.Var(cmdline.Size(&config.SnapshotAfter), "snapshot-after", "replace the log by a snapshot once it has this `SIZE`, and that of the last one")
	flags.Var(cmdline.Count(&config.SpreadFrom, 0), "spread-from", "divide the work of a graph among the nodes once it has `N` edges")
	flags.Var(cmdline.Duration(&config.SleepAfter, 0), "sleep-after", "free the engine of a graph that is unused for this `DURATION`, or with 0 never")
	flags.Var(cmdline.Text(&f.logLevel, cmdline.OneOf("debug", "info", "warn", "error")), "log-level", "log from this `LEVEL` up: debug, info, warn or error")
	flags.Var(cmdline.Text(&f.logFormat, cmdline.OneOf("text", "json")), "log-format", "the `FORMAT` of the log on standard error: text or json")
}

// checkListen is [cmdline.CheckAddress], but lets an empty host stand for every interface.
func checkListen(address string) error {
	if host, port, err := net.SplitHostPort(address); err == nil && host == "" {
		address = net.JoinHostPort(net.IPv4zero.String(), port)
	}
	return cmdline.CheckAddress(address)
}

func (f *nodeFlags) complete(log io.Writer) (node.Config, error) {
	config := f.config
	if config.Data == "" {
		return config, cmdline.Usagef("node needs --data DIR")
	}
	// The flags have refused any text that these cannot read.
	var level slog.Level
	_ = level.UnmarshalText([]byte(f.logLevel))
	config.Voters, _ = strconv.Atoi(f.voters)

	options := &slog.HandlerOptions{Level: level}
	if f.logFormat == "json" {
		config.Log = slog.New(slog.NewJSONHandler(log, options))
	} else {
		config.Log = slog.New(slog.NewTextHandler(log, options))
	}
	var err error
	if f.secretFile != "" {
		config.Secret, err = connect.ReadKey(f.secretFile, trust.ParseSecret)
	}
	return config, err
}
