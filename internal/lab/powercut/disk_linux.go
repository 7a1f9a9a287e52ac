package powercut

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"syscall"
)

// inode is a file or a directory, under whatever names it has had. It is held open, so
// that it can be read after its removal and its number is not given to another.
type inode struct {
	handle *os.File
	mode   fs.FileMode
	// synced is a file's durable contents.
	synced []byte
	// listings are the states in which a directory has been seen, oldest first. There is
	// always one, and the first is the durable one.
	listings []listing
}

// listing is the entries of a directory at one moment. It is never changed.
type listing map[string]*inode

// path reaches the inode wherever it is now.
func (n *inode) path() string { return fmt.Sprintf("/proc/self/fd/%d", n.handle.Fd()) }

// sync makes a file durable as it is, and a directory as it was last seen.
func (n *inode) sync() (err error) {
	if n.mode.IsDir() {
		n.listings = n.listings[len(n.listings)-1:]
		return nil
	}
	n.synced, err = os.ReadFile(n.path())
	return err
}

type inodeID struct{ device, number uint64 }

func idOf(info fs.FileInfo) inodeID {
	stat := info.Sys().(*syscall.Stat_t)
	return inodeID{stat.Dev, stat.Ino}
}

// disk knows what is durable under one directory. Every inode in a listing is also in inodes.
type disk struct {
	dir    string // absolute, and without symbolic links
	root   *inode
	inodes map[inodeID]*inode
}

// openDisk takes all that is in the directory to be durable.
func openDisk(dir string) (*disk, error) {
	dir, err := filepath.Abs(dir)
	if err != nil {
		return nil, err
	}
	d := &disk{inodes: map[inodeID]*inode{}}
	d.dir, err = filepath.EvalSymlinks(dir)
	if err != nil {
		return nil, err
	}
	d.root, err = d.track(d.dir)
	if err != nil {
		return nil, err
	}
	err = d.observe(d.root)
	for _, n := range d.inodes {
		err = errors.Join(err, n.sync())
	}
	if err != nil {
		return nil, errors.Join(err, d.close())
	}
	return d, nil
}

func (d *disk) close() (err error) {
	for _, n := range d.inodes {
		err = errors.Join(err, n.handle.Close())
	}
	return err
}

// track returns the inode at a path. Nothing is durable in one that is new.
func (d *disk) track(path string) (*inode, error) {
	info, err := os.Lstat(path)
	if err != nil {
		return nil, err
	}
	if known := d.inodes[idOf(info)]; known != nil {
		return known, nil
	}
	if !info.IsDir() && !info.Mode().IsRegular() {
		return nil, fmt.Errorf("%s is neither a file nor a directory", info.Name())
	}
	handle, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	// The name may have passed to another inode meanwhile.
	info, err = handle.Stat()
	if err != nil {
		return nil, errors.Join(err, handle.Close())
	}
	if known := d.inodes[idOf(info)]; known != nil {
		return known, handle.Close()
	}
	n := &inode{handle: handle, mode: info.Mode()}
	if info.IsDir() {
		n.listings = []listing{{}}
	}
	d.inodes[idOf(info)] = n
	return n, nil
}

// observe notes the present state of a directory and of those under it.
func (d *disk) observe(dir *inode) error {
	before := dir.listings[len(dir.listings)-1]
	now, err := d.steadyListing(dir)
	if err != nil {
		return err
	}
	if !maps.Equal(before, now) {
		dir.listings = append(dir.listings, now)
	}
	for _, n := range now {
		if n.mode.IsDir() {
			err = errors.Join(err, d.observe(n))
		}
	}
	// The rebuilt disk may still name a directory that has been removed, with or without its entries.
	for name, n := range before {
		if n.mode.IsDir() && now[name] != n {
			err = errors.Join(err, d.observe(n))
		}
	}
	return err
}

// steadyListing reads a directory until it reads the same twice, since other threads may be changing it.
func (d *disk) steadyListing(dir *inode) (listing, error) {
	var before listing
	for {
		now, err := d.list(dir)
		switch {
		case errors.Is(err, errEntryGone):
		case err != nil:
			return nil, err
		case before != nil && maps.Equal(before, now):
			return now, nil
		}
		before = now
	}
}

var errEntryGone = errors.New("an entry has gone while its directory was read")

func (d *disk) list(dir *inode) (listing, error) {
	entries, err := os.ReadDir(dir.path())
	if err != nil && !errors.Is(err, fs.ErrNotExist) { // a directory that has been removed is empty
		return nil, err
	}
	found := listing{}
	for _, entry := range entries {
		n, err := d.track(filepath.Join(dir.path(), entry.Name()))
		if errors.Is(err, fs.ErrNotExist) {
			return nil, errEntryGone
		} else if err != nil {
			return nil, err
		}
		found[entry.Name()] = n
	}
	return found, nil
}

// sync makes durable what a link in /proc leads to.
func (d *disk) sync(link string) error {
	info, err := os.Stat(link)
	if err != nil {
		return err
	}
	if err := d.observe(d.root); err != nil {
		return err
	}
	n := d.inodes[idOf(info)]
	if n == nil { // it was removed before it was ever seen, so no listing leads to it
		return nil
	}
	return n.sync()
}
