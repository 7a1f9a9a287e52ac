package replica

import (
	"errors"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/hashicorp/raft"
	raftboltdb "github.com/hashicorp/raft-boltdb/v2"
	"go.etcd.io/bbolt"
	bolterrors "go.etcd.io/bbolt/errors"
)

// bbolt reads back all that it writes, through a mapping. So that the log does not
// stay in the node's resident memory, that is released after every so many bytes.
const releaseAfter = 16 << 20

// boltFile is the log and the node's identity.
type boltFile struct {
	*raftboltdb.BoltStore
	path string // the file's name in the system's list of mappings

	writing sync.Mutex // only a write can move the mapping
	written int
}

// openBolt also takes the lock on the directory.
func openBolt(dir string, readOnly bool) (*boltFile, error) {
	options := &bbolt.Options{Timeout: time.Second, ReadOnly: readOnly, NoFreelistSync: true, FreelistType: bbolt.FreelistMapType}
	if readOnly {
		options.OpenFile = func(name string, _ int, _ os.FileMode) (*os.File, error) { return os.Open(name) }
	}
	path := filepath.Join(dir, logFile)
	db, err := raftboltdb.New(raftboltdb.Options{Path: path, BoltOptions: options, MsgpackUseNewTimeFormat: true})
	if errors.Is(err, bolterrors.ErrTimeout) {
		return nil, errInUse
	} else if err != nil {
		return nil, err
	}
	path, _ = filepath.Abs(path) // If this fails, the name matches no mapping, which does no harm.
	path, _ = filepath.EvalSymlinks(path)
	return &boltFile{BoltStore: db, path: path}, nil
}

func (b *boltFile) write(size int, do func() error) error {
	b.writing.Lock()
	defer b.writing.Unlock()
	b.written += size
	if b.written >= releaseAfter && b.path != "" {
		b.written = 0
		defer releaseMapping(b.path)
	}
	return do()
}

func (b *boltFile) StoreLog(entry *raft.Log) error { return b.StoreLogs([]*raft.Log{entry}) }

func (b *boltFile) StoreLogs(entries []*raft.Log) error {
	size := 0
	for _, entry := range entries {
		size += entryBytes + len(entry.Data)
	}
	return b.write(size, func() error { return b.BoltStore.StoreLogs(entries) })
}

func (b *boltFile) DeleteRange(first, last uint64) error {
	return b.write(releaseAfter, func() error { return b.BoltStore.DeleteRange(first, last) })
}

func (b *boltFile) Set(key, value []byte) error {
	return b.write(0, func() error { return b.BoltStore.Set(key, value) })
}

func (b *boltFile) SetUint64(key []byte, value uint64) error {
	return b.write(0, func() error { return b.BoltStore.SetUint64(key, value) })
}
