package powercut

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
)

// Sync is a call of fsync or fdatasync that has yet to take effect.
type Sync struct {
	// Disk is the place of its directory among those given to [On].
	Disk int
	// Path is relative to that directory.
	Path string
}

// Action is what becomes of a sync.
type Action int

const (
	// Complete makes the file or directory durable, and lets the call return.
	Complete Action = iota
	// Ignore lets the call return and makes nothing durable, like a disk that lies.
	Ignore
	// CutBefore cuts the power instead.
	CutBefore
	// CutAfter makes the file or directory durable, and cuts the power before the call returns.
	CutAfter
)

// Circuit is some disks and processes that lose their power together, once. From that
// moment no sync takes effect or returns, on any of them. It is safe for concurrent use.
type Circuit struct {
	decide  func(Sync) Action
	off     chan struct{}
	running sync.WaitGroup

	mu        sync.Mutex
	disks     []*disk
	processes []*os.Process
	failure   error
}

// On returns a circuit with a disk for each directory, whose present contents count as
// durable. Each sync on those disks is put to decide, one at a time, which must not call
// the circuit. The circuit must be ended by [Circuit.Rebuild].
func On(dirs []string, decide func(Sync) Action) (*Circuit, error) {
	c := &Circuit{decide: decide, off: make(chan struct{})}
	for _, dir := range dirs {
		d, err := openDisk(dir)
		if err != nil {
			return nil, errors.Join(err, c.closeDisks())
		}
		c.disks = append(c.disks, d)
	}
	return c, nil
}

// Start runs a command until the cut, and waits for it. After the cut it does nothing.
// The command must not start processes of its own. If it ends by itself, that cuts the
// power and [Circuit.Rebuild] fails.
func (c *Circuit) Start(command *exec.Cmd) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.isOff() {
		return nil
	}
	started := make(chan error)
	c.running.Go(func() { c.supervise(command, started) })
	if err := <-started; err != nil {
		return err
	}
	c.processes = append(c.processes, command.Process)
	return nil
}

// supervise starts a command from a thread with a filter, and serves its syncs until it ends.
func (c *Circuit) supervise(command *exec.Cmd, started chan<- error) {
	syncs, err := filterThread()
	if err != nil {
		started <- err
		return
	}
	defer syncs.close()
	stop, stopper, err := os.Pipe()
	if err != nil {
		started <- err
		return
	}
	defer stop.Close()
	var serving sync.WaitGroup
	defer serving.Wait()
	defer stopper.Close()
	err = command.Start()
	started <- err
	if err != nil {
		return
	}
	serving.Go(func() {
		if err := syncs.serve(stop, c.handle); err != nil {
			c.lockAndCut(err)
		}
	})
	_ = command.Wait() // the state says more
	c.lockAndCut(fmt.Errorf("%v has ended by itself: %v", command.Args[1:], command.ProcessState))
}

// handle reports whether the sync of what a link in /proc leads to may return.
func (c *Circuit) handle(link string) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.isOff() {
		return false
	}
	// A link is missing only if its process is ending, which supervise reports.
	if err := c.sync(link); err != nil && !errors.Is(err, fs.ErrNotExist) {
		c.cut(err)
	}
	return !c.isOff()
}

func (c *Circuit) sync(link string) error {
	target, err := os.Readlink(link)
	if err != nil {
		return err
	}
	for i, d := range c.disks {
		path, err := filepath.Rel(d.dir, target)
		if err != nil || !filepath.IsLocal(path) {
			continue
		}
		action := c.decide(Sync{i, path})
		if action == Complete || action == CutAfter {
			if err := d.sync(link); err != nil {
				return err
			}
		}
		if action == CutBefore || action == CutAfter {
			c.cut(nil)
		}
	}
	return nil
}

// Off is closed at the cut.
func (c *Circuit) Off() <-chan struct{} { return c.off }

func (c *Circuit) isOff() bool {
	select {
	case <-c.off:
		return true
	default:
		return false
	}
}

func (c *Circuit) lockAndCut(cause error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.cut(cause)
}

// cut kills the processes. Only the first cut counts, and its cause is nil if it was asked for.
func (c *Circuit) cut(cause error) {
	if c.isOff() {
		return
	}
	c.failure = cause
	close(c.off)
	for _, p := range c.processes {
		_ = p.Kill() // unless it has ended
	}
}

// Rebuild cuts the power if it is still on, and leaves in each directory what has survived:
// all that was synced and, if chance is not nil, a random part of the rest. It may be called
// only once. If a process had ended by itself, it fails and leaves the directories as they are.
func (c *Circuit) Rebuild(chance *rand.Rand) error {
	c.lockAndCut(nil)
	c.running.Wait()
	err := c.failure
	for _, d := range c.disks {
		if err == nil {
			err = d.rebuild(chance)
		}
	}
	return errors.Join(err, c.closeDisks())
}

func (c *Circuit) closeDisks() (err error) {
	for _, d := range c.disks {
		err = errors.Join(err, d.close())
	}
	return err
}
