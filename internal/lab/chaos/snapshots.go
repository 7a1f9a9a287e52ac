package chaos

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// snapshot is one in a node's data directory. Raft lays those out in the same way in
// every version of kmst, and they show a transfer sooner than any call could.
type snapshot struct {
	index    uint64 // of the last entry that it covers
	bytes    int64  // that have been written so far
	finished bool
}

// snapshots leaves out what cannot be read, since the node renames and removes them meanwhile.
func (m *member) snapshots() (list []snapshot) {
	dir := filepath.Join(m.Data, "snapshots")
	entries, _ := os.ReadDir(dir)
	for _, e := range entries {
		var term, index uint64
		if _, err := fmt.Sscanf(e.Name(), "%d-%d-", &term, &index); err != nil {
			continue
		}
		if state, err := os.Stat(filepath.Join(dir, e.Name(), "state.bin")); err == nil {
			list = append(list, snapshot{index, state.Size(), !strings.HasSuffix(e.Name(), ".tmp")})
		}
	}
	return list
}

// latestSnapshot returns the node's newest finished snapshot, or the zero value.
func (m *member) latestSnapshot() (latest snapshot) {
	for _, s := range m.snapshots() {
		if s.finished && s.index > latest.index {
			latest = s
		}
	}
	return latest
}

func (m *member) writingSnapshot() bool {
	return slices.ContainsFunc(m.snapshots(), func(s snapshot) bool { return !s.finished })
}

// transferred reports how far a node has come in copying another's snapshot. Its
// index tells that from a snapshot that the receiver is taking for itself.
func transferred(sender, receiver *member) (bytes, total int64, underWay bool) {
	sent := sender.latestSnapshot()
	for _, s := range receiver.snapshots() {
		if !s.finished && s.index == sent.index && s.bytes > 0 && s.bytes < sent.bytes {
			return s.bytes, sent.bytes, true
		}
	}
	return 0, 0, false
}
