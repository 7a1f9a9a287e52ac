package replica

import (
	"errors"
	"fmt"
	"path/filepath"

	"github.com/hashicorp/raft"

	"github.com/kinetic-mst/kmst/internal/model/durable"
	"github.com/kinetic-mst/kmst/internal/server/store"
)

// snapshotStore keeps snapshots from taking the last of the disk, and anchors the log at each new one.
type snapshotStore struct {
	raft.SnapshotStore
	disk    disk
	entries *anchoredLog
	dir     string
}

func (s snapshotStore) Create(
	version raft.SnapshotVersion, index, term uint64, c raft.Configuration, configIndex uint64, t raft.Transport,
) (raft.SnapshotSink, error) {
	sink, err := s.SnapshotStore.Create(version, index, term, c, configIndex, t)
	if err != nil {
		return nil, err
	}
	// Raft syncs a snapshot's two files, which exist by now, but never the directory that names them.
	if err := durable.Sync(filepath.Join(s.dir, sink.ID()+".tmp")); err != nil {
		return nil, errors.Join(err, sink.Cancel())
	}
	return snapshotSink{sink, s, position{index, term}}, nil
}

type snapshotSink struct {
	raft.SnapshotSink
	store snapshotStore
	last  position
}

func (s snapshotSink) Write(p []byte) (int, error) {
	if !s.store.disk.takes(len(p), snapshotFloor) {
		return 0, errDiskFull
	}
	return s.SnapshotSink.Write(p)
}

func (s snapshotSink) Close() error {
	if err := s.SnapshotSink.Close(); err != nil {
		return err
	}
	return s.store.entries.anchorAt(s.last)
}

// latestSnapshot also returns the last command in it. Both are zero if there is none.
func latestSnapshot(snapshots raft.SnapshotStore) (latest raft.SnapshotMeta, applied uint64, err error) {
	list, err := snapshots.List()
	if err != nil || len(list) == 0 {
		return latest, 0, err
	}
	_, contents, err := snapshots.Open(list[0].ID) // Opening a snapshot verifies its checksum.
	if err != nil {
		return latest, 0, fmt.Errorf("%s: %w", list[0].ID, err)
	}
	defer contents.Close()
	applied, err = store.SavedApplied(contents)
	return *list[0], applied, err
}
