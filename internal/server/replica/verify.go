package replica

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime/debug"

	"github.com/cockroachdb/pebble/v2"
	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/raft"

	"github.com/kinetic-mst/kmst/internal/server/store"
)

// verify reads all of a data directory against its checksums.
func verify(dir string) (err error) {
	reading := logFile
	// bbolt meets a bad page with a panic, and a short file with a fault.
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
		switch {
		case err == nil || errors.Is(err, errInUse):
		case errors.Is(err, fs.ErrPermission):
			err = fmt.Errorf("cannot be read: %w", err)
		default:
			err = damaged(reading, err)
		}
	}()
	db, err := openBolt(dir, true)
	if err != nil {
		return err
	}
	defer db.Close()
	if _, err := db.Get(idKey); err != nil {
		return fmt.Errorf("the node's id: %w", err)
	}
	first, err := db.FirstIndex()
	if err != nil {
		return err
	}

	reading = snapshotsDir
	covered, err := verifySnapshot(dir)
	if err != nil {
		return err
	} else if first > covered+1 {
		return fmt.Errorf("none reaches the start of the log, at entry %d", first)
	}

	reading = logFile
	last, err := db.LastIndex()
	for index := max(first, 1); index <= last && err == nil; index++ {
		// Before a snapshot that was installed from the leader, there may be a gap.
		err = (logStore{LogStore: db}).GetLog(index, new(raft.Log))
		if errors.Is(err, raft.ErrLogNotFound) && index <= covered {
			err = nil
		} else if err != nil {
			err = fmt.Errorf("entry %d: %w", index, err)
		}
	}
	if err != nil {
		return err
	}

	// A store that is not there is rebuilt from the snapshot and the log.
	reading = storeDir
	if _, err := os.Stat(filepath.Join(dir, storeDir)); errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	switch err := store.Verify(filepath.Join(dir, storeDir), max(last, covered)); {
	case errors.Is(err, store.ErrAhead):
		reading = logFile
		return err
	case err != nil && !errors.Is(err, pebble.ErrDBDoesNotExist):
		return fmt.Errorf("%w (move it away, and it is rebuilt from the log)", err)
	}
	return nil
}

// verifySnapshot returns the last entry that the latest snapshot covers.
func verifySnapshot(dir string) (uint64, error) {
	if _, err := os.Stat(filepath.Join(dir, snapshotsDir)); errors.Is(err, fs.ErrNotExist) {
		return 0, nil
	}
	snapshots, err := raft.NewFileSnapshotStoreWithLogger(dir, 1, hclog.NewNullLogger())
	if err != nil {
		return 0, err
	}
	latest, _, err := latestSnapshot(snapshots)
	return latest.Index, err
}
