package replica

import (
	"time"

	"github.com/hashicorp/raft"
)

const (
	compactEvery, compactRetry = 250 * time.Millisecond, 10 * time.Second
	// An entry takes about this much in bbolt besides its data.
	entryBytes = 256
)

// compact bounds the log by its bytes, where Raft would count entries. A snapshot
// is due once it would free as much as it costs, or at once if a drop can relieve a full disk.
func (r *Replica) compact(latest raft.SnapshotMeta, least int64) {
	for pause := compactEvery; ; {
		select {
		case <-time.After(pause):
		case <-r.closing:
			return
		}
		pause = compactEvery
		entries := max(r.raft.AppliedIndex(), latest.Index) - latest.Index
		logged, dropped := r.machine.logged.Load(), r.machine.dropped.Load()
		if entries == 0 || logged+2*dropped+entryBytes*int64(entries) < max(least, latest.Size) && (dropped == 0 || r.Takes(0)) {
			continue
		}
		r.log.Debug("taking a snapshot")
		// The last quarter or so is kept, for a follower that is a little behind.
		r.reload(func(c *raft.ReloadableConfig) { c.TrailingLogs = entries/4 + 2 })
		if r.raft.Snapshot().Error() != nil {
			pause = compactRetry // Raft has logged the error.
			continue
		}
		r.machine.logged.Add(-logged)
		r.machine.dropped.Add(-dropped)
		if list, _ := r.snapshots.List(); len(list) > 0 {
			latest = *list[0]
			r.log.Info("took a snapshot", "index", latest.Index, "bytes", latest.Size)
		}
	}
}
