package replica

import (
	"time"

	"github.com/hashicorp/raft"
)

const (
	// A leader that is silent for this long, or up to three times that, is replaced.
	heartbeatTimeout = time.Second
	// A new leader must rebuild every engine, and the work of large ones can stall a
	// busy machine. So the time-out grows with the edges, lest each leader be
	// deposed before it has finished.
	edgesPerSecond, mostTimeout = 2_000_000, 10 * time.Second
)

func (r *Replica) reload(change func(*raft.ReloadableConfig)) {
	r.reloading.Lock()
	defer r.reloading.Unlock()
	old := r.raft.ReloadableConfig()
	c := old
	change(&c)
	if c != old {
		_ = r.raft.ReloadConfig(c) // This fails only for time-outs below the leader's lease.
	}
}

// campaign starts an election at once, as lowering the time-out does if no leader has been heard.
func (r *Replica) campaign() {
	r.reload(func(c *raft.ReloadableConfig) { c.HeartbeatTimeout = heartbeatTimeout })
}

// Pace sets how long this node waits for a silent leader. It must be called often.
// The last leader waits least, so that it wins if it has only stalled.
func (r *Replica) Pace() {
	var edges int64
	for _, g := range r.Store.Graphs() {
		edges += int64(g.Progress.Edges)
	}
	timeout := min(time.Duration(edges/edgesPerSecond)*time.Second, mostTimeout)
	r.reload(func(c *raft.ReloadableConfig) {
		if leader := r.Leader(); leader != "" {
			r.led = leader == r.ID
		}
		if r.led || timeout <= heartbeatTimeout {
			timeout = heartbeatTimeout + 1
		}
		c.HeartbeatTimeout, c.ElectionTimeout = timeout, timeout
	})
}
