package node

import (
	"log/slog"

	"github.com/kinetic-mst/kmst/internal/trust"
)

// The defaults of a Config.
const (
	DefaultListen      = "127.0.0.1:7460"
	DefaultVoters      = 3
	DefaultDiskReserve = 128 << 20
	DefaultHistory     = 64 << 20
)

// Config is the settings of a node. Each field is the flag of the same name.
type Config struct {
	Data string
	// Listen is the HOST:PORT for clients. The next three ports are for gossip, actors and Raft.
	Listen string
	// Advertise is the host at which others reach the node, if it is not that of Listen.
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
	Log     *slog.Logger
}
