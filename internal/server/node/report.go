package node

import (
	"context"
	"math"
	"time"

	"github.com/kinetic-mst/kmst/messages"
)

const reportEvery = 2 * time.Second

// report keeps the others informed of this node's memory and disk.
func (n *node) report(ctx context.Context) {
	for tick := time.Tick(reportEvery); ; {
		memory, used, free := residentMemory(), n.replica.UsedSpace(), n.replica.FreeSpace()
		if free == math.MaxInt64 { // This system does not say how much is free.
			free = 0
		}
		n.gossip.Load().Tell(func(m *messages.Member) {
			m.Memory = roughly(m.Memory, memory)
			m.DiskUsed = roughly(m.DiskUsed, uint64(used))
			m.DiskFree = roughly(m.DiskFree, uint64(free))
		})
		select {
		case <-tick:
		case <-ctx.Done():
			return
		}
	}
}

// roughly keeps the figure that was told while the present one is within 3% of it, since each change goes to every node.
func roughly(told, present uint64) uint64 {
	if max(told, present)-min(told, present) <= told/32 {
		return told
	}
	return present
}
