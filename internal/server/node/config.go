package node

import (
	"log/slog"
	"math"
	"time"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/trust"
)

// The defaults of a Config.
const (
	DefaultListen        = "127.0.0.1:7460"
	DefaultVoters        = 3
	DefaultDiskReserve   = 128 << 20
	DefaultHistory       = 64 << 20
	DefaultSnapshotAfter = 64 << 20
	DefaultSpreadFrom    = 1 << 18
	DefaultSleepAfter    = 10 * time.Minute
)

// Config is the settings of a node. Each field is the flag of the same name.
type Config struct {
	Data string
	// Listen is the HOST:PORT for clients. The next three ports are for gossip, actors and Raft.
	Listen string
	// Advertise is the HOST or HOST:PORT at which others reach the node, if that is not Listen.
	Advertise string
	// Join has the Listen addresses of other nodes.
	Join []string
	// Expect is how many nodes must meet to found a deployment, at least 1.
	Expect int
	// Voters is 3 or 5. The leader's counts.
	Voters int
	// Secret may be nil on loopback.
	Secret *trust.Secret
	// DiskReserve is the free space, in bytes, below which writes are refused.
	DiskReserve int64
	// History is how many bytes of each graph's records are kept for watchers. The leader's counts.
	History int64
	// SnapshotAfter is the least size of the log, in bytes, at which a snapshot replaces it.
	SnapshotAfter int64
	// Memory is the node's budget in bytes, or 0 for the limit of its cgroup or machine.
	Memory int64
	// SpreadFrom is the number of edges from which a graph's work is divided among the nodes. The leader's counts.
	SpreadFrom int
	// SleepAfter is how long an unused graph keeps its engine, or 0 for ever. The leader's counts.
	SleepAfter time.Duration
	Log        *slog.Logger
}

func (c *Config) check() error {
	switch {
	case c.Data == "":
		return model.Invalidf("--data must name a directory")
	case c.Expect < 1 || c.Expect > math.MaxUint16:
		return model.Invalidf("--expect is %d, and must be a number of nodes", c.Expect)
	case c.Voters != 3 && c.Voters != 5:
		return model.Invalidf("--voters is %d, and must be 3 or 5", c.Voters)
	case c.DiskReserve < 0 || c.History < 0 || c.SnapshotAfter < 0 || c.Memory < 0:
		return model.Invalidf("a size cannot be negative")
	}
	return nil
}
