package replica

import (
	"errors"
	"io/fs"
	"path/filepath"
)

var errDiskFull = errors.New("the disk is full")

// disk guards the free space under a directory, in three steps. Clients are
// refused first. A follower goes on taking the log for a while, since the leader
// hears of its state late. Snapshots, which free space, go on longest, and what
// they leave is for Pebble and for elections, neither of which can be refused.
type disk struct {
	dir     string
	reserve int64
}

// floor is a part of the reserve, in quarters.
type floor int64

const (
	clientFloor   floor = 4
	logFloor      floor = 2
	snapshotFloor floor = 1
)

func (d disk) takes(size int, f floor) bool {
	return freeSpace(d.dir)-int64(size) > d.reserve/4*int64(f)
}

// Takes reports whether this node has room for a command of a size, above its reserve.
func (r *Replica) Takes(size int) bool { return r.disk.takes(size, clientFloor) }

// FreeSpace is the bytes left on the disk.
func (r *Replica) FreeSpace() int64 { return freeSpace(r.disk.dir) }

// UsedSpace is about the bytes in the data directory.
func (r *Replica) UsedSpace() (bytes int64) {
	_ = filepath.WalkDir(r.disk.dir, func(_ string, entry fs.DirEntry, err error) error {
		if err != nil { // A file may be removed at any moment.
			return nil
		}
		if info, err := entry.Info(); err == nil {
			bytes += info.Size()
		}
		return nil
	})
	return bytes
}
