// Package replica is a node's data directory and its part in Raft. Every node has
// one; those of the voters are kept up to date.
package replica

import (
	"errors"
	"fmt"
	"log/slog"
	"math"
	"path/filepath"
	"sync"
	"sync/atomic"
	"time"

	"github.com/hashicorp/raft"

	"github.com/kinetic-mst/kmst/internal/model/durable"
	"github.com/kinetic-mst/kmst/internal/server/store"
)

// entriesPerCall bounds the entries that a leader reads at once for a follower. Parts of a load are a megabyte each.
const entriesPerCall = 16

// Config configures a replica.
type Config struct {
	Dir string
	// DiskReserve is the free space that is kept from clients.
	DiskReserve int64
	// SnapshotAfter is the least size of the log at which a snapshot is taken.
	SnapshotAfter int64
	Log           *slog.Logger
}

// Replica is one node's copy of the Raft log, and the store to which it applies the committed
// entries. It is safe for concurrent use once it has started.
type Replica struct {
	// ID lasts as long as the directory, and Boot rises with each start.
	ID    string
	Boot  uint64
	Store *store.Store

	config     Config
	log        *slog.Logger
	disk       disk
	bolt       *boltFile
	deployment atomic.Pointer[string]
	machine    *machine

	raft       *raft.Raft
	started    chan struct{}
	transport  *transport
	entries    *anchoredLog
	snapshots  raft.SnapshotStore
	closing    chan struct{}
	background sync.WaitGroup
	backlog    backlog
	rounds     *rounds

	reloading sync.Mutex
	pacer     pacer
}

// Open opens a data directory, or makes one. One that is newer or damaged is refused and left as it is.
func Open(c Config) (*Replica, error) {
	r := &Replica{config: c, log: c.Log, disk: disk{c.Dir, c.DiskReserve}, started: make(chan struct{}), closing: make(chan struct{})}
	if err := prepare(c.Dir); err != nil {
		return nil, fmt.Errorf("the data directory %s %w", c.Dir, err)
	}
	if err := r.open(); err != nil {
		r.Close()
		if !r.disk.takes(0, snapshotFloor) {
			err = fmt.Errorf("%w; free some space: %w", errDiskFull, err)
		}
		return nil, fmt.Errorf("the data directory %s: %w", c.Dir, err)
	}
	return r, nil
}

func (r *Replica) open() (err error) {
	r.bolt, err = openBolt(r.config.Dir, false)
	if err != nil {
		return err
	}
	id, err := r.bolt.Get(idKey)
	if err != nil {
		return err
	}
	// Each of these is absent at first.
	boot, _ := r.bolt.GetUint64(bootKey)
	deployment, _ := r.bolt.Get(deploymentKey)
	if last, _ := r.bolt.LastIndex(); last > 0 && deployment == nil { // The node stopped in the middle of Found.
		deployment = id
	}
	// The clock keeps it rising even if the directory is put back from a copy.
	r.ID = string(id)
	r.Boot = max(boot+1, uint64(time.Now().Unix()))
	r.deployment.Store(new(string(deployment)))
	if err := r.bolt.SetUint64(bootKey, r.Boot); err != nil {
		return err
	}
	r.Store, err = store.Open(filepath.Join(r.config.Dir, storeDir), r.log)
	r.machine = &machine{store: r.Store, failure: make(chan error, 1)}
	return err
}

// Start begins to take part in Raft. The replica then owns the listener.
func (r *Replica) Start(network Network) error {
	logger := raftLogger(r.log)
	files, err := raft.NewFileSnapshotStoreWithLogger(r.config.Dir, 1, logger)
	if err != nil {
		return err
	}
	// Raft does not sync the name of the directory that it may just have made. And the
	// last run may have been killed between naming a snapshot and syncing that name.
	snapshots := filepath.Join(r.config.Dir, snapshotsDir)
	if err := errors.Join(durable.Sync(snapshots), durable.Sync(r.config.Dir)); err != nil {
		return err
	}
	if err := removeUnfinishedSnapshots(r.config.Dir); err != nil {
		return err
	}
	latest, saved, err := latestSnapshot(files)
	if err != nil {
		return err
	}
	// Raft reads the last entry again for every idle follower, twenty times a second, and entries are large.
	recent, _ := raft.NewLogCache(cachedEntries, r.bolt) // This fails only for a capacity below one.
	r.entries = &anchoredLog{LogStore: logStore{recent, r.disk}}
	if err := r.entries.anchorAt(position{latest.Index, latest.Term}); err != nil {
		return err
	}
	r.snapshots = snapshotStore{files, r.disk, r.entries, snapshots}
	r.transport = &transport{
		follows: r.follows, isFollowerIn: r.isFollowerIn, stream: newStream(network, r),
		inbox: &inbox{calls: make(chan raft.RPC), closing: r.closing},
	}
	r.transport.NetworkTransport = raft.NewNetworkTransportWithConfig(&raft.NetworkTransportConfig{
		// A pipeline would bypass the transport's notes, and a graph has one commit under way at most.
		// There is no Timeout, because the stream's connections set their own deadlines.
		Stream: r.transport.stream, Logger: logger, MaxPool: 3, MaxRPCsInFlight: 1, MsgpackUseNewTimeFormat: true,
	})
	r.rounds = newRounds(r.sendHeartbeat)
	r.pacer.lookout.knock = network.refuses

	c := raft.DefaultConfig()
	c.LocalID = raft.ServerID(r.ID)
	c.Logger = logger
	c.NoLegacyTelemetry = true
	c.HeartbeatTimeout = heartbeatTimeout + 1 // The extra nanosecond lets campaign lower the time-out.
	c.ElectionTimeout = heartbeatTimeout + 1
	c.LeaderLeaseTimeout = heartbeatTimeout
	c.MaxAppendEntries = entriesPerCall
	c.BatchApplyCh = true
	c.ShutdownOnRemove = false
	c.SnapshotThreshold, c.TrailingLogs = math.MaxUint64, 2 // Raft takes no snapshots by itself: compact asks for them.
	c.NoSnapshotRestoreOnStart = r.Store.Applied() >= saved
	r.raft, err = raft.NewRaft(c, r.machine, r.entries, r.bolt, r.snapshots, r.transport)
	if err != nil {
		return errors.Join(err, r.transport.Close())
	}
	close(r.started)
	if servers := r.Servers(); len(servers) == 1 && servers[0].ID == r.ID {
		r.campaign()
	}
	r.background.Go(func() { r.receive(r.transport.NetworkTransport.Consumer()) })
	r.background.Go(func() { r.compact(latest, r.config.SnapshotAfter) })
	return nil
}

// Close stops the replica. Nothing may be using its store.
func (r *Replica) Close() {
	close(r.closing)
	if r.raft != nil {
		_ = r.transport.Close() // This comes first, to end the calls to nodes that are down.
		_ = r.raft.Shutdown().Error()
		r.background.Wait()
	}
	var err error
	if r.Store != nil {
		err = r.Store.Close()
	}
	if r.bolt != nil {
		err = errors.Join(err, r.bolt.Close())
	}
	if err != nil {
		r.log.Warn("cannot close the data directory", "error", err)
	}
}

// Failure delivers the error after which the node must stop.
func (r *Replica) Failure() <-chan error { return r.machine.failure }

// Deployment is the id of the node that founded this one's deployment, or "".
func (r *Replica) Deployment() string { return *r.deployment.Load() }

// Adopt makes this node a member of a deployment for good.
func (r *Replica) Adopt(deployment string) error {
	if err := r.bolt.Set(deploymentKey, []byte(deployment)); err != nil {
		return err
	}
	r.deployment.Store(&deployment)
	return nil
}

// Found starts a deployment with these voters, this node among them.
func (r *Replica) Found(voters []Candidate) error {
	var c raft.Configuration
	for _, v := range voters {
		c.Servers = append(c.Servers, raft.Server{ID: raft.ServerID(v.ID), Address: serverAddress(v.ID, v.Address)})
	}
	// Raft writes the term and then the first entry. An attempt that stopped between the two has
	// left a term, which Raft takes for a deployment. A node without a deployment has never voted.
	if err := r.bolt.SetUint64(raftTermKey, 0); err != nil {
		return err
	}
	if err := r.raft.BootstrapCluster(c).Error(); err != nil {
		return err
	}
	if err := r.Adopt(r.ID); err != nil {
		return err
	}
	r.campaign()
	return nil
}

// Elections signals that this node has won or lost the lead, perhaps several times over.
func (r *Replica) Elections() <-chan bool { return r.raft.LeaderCh() }

// Leading returns the term in which this node leads, or 0.
func (r *Replica) Leading() uint64 {
	if term := r.raft.CurrentTerm(); r.raft.State() == raft.Leader && r.raft.CurrentTerm() == term {
		return term
	}
	return 0
}

// Leader is the id of the leader that this replica follows, or "".
func (r *Replica) Leader() string {
	_, id := r.raft.LeaderWithID()
	return string(id)
}

// Applied is the index of the last entry handed to the store.
func (r *Replica) Applied() uint64 { return r.raft.AppliedIndex() }

// Lagging reports whether this node, as a follower, has not been seen to hold
// what the leader had a few seconds ago. A node that gets no log always lags.
func (r *Replica) Lagging() bool { return r.transport.inbox.lagging(time.Now()) }
