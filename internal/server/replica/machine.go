package replica

import (
	"errors"
	"fmt"
	"io"
	"sync/atomic"

	"github.com/hashicorp/raft"
	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/server/store"
)

// About what an edge takes in a snapshot.
const edgeBytes = 40

var errStopped = errors.New("this node's store has failed")

// machine applies the log to the store. After a failure it applies no more, and
// takes no snapshot, so the log keeps all that the store lacks.
type machine struct {
	store   *store.Store
	failure chan error
	failed  bool

	// The bytes that the next snapshot would free: of the log, and of dropped graphs.
	logged, dropped atomic.Int64
}

func (m *machine) fail(err error) error {
	m.failed = true
	m.failure <- fmt.Errorf("the store has failed: %w", err)
	return errStopped
}

// Apply returns the refusal, if there is one.
func (m *machine) Apply(entry *raft.Log) any {
	if m.failed {
		return errStopped
	}
	command := new(store.Command)
	if err := proto.Unmarshal(entry.Data, command); err != nil {
		return m.fail(err)
	}
	m.logged.Add(int64(len(entry.Data)))
	if g := m.store.Graph(command.GetDrop()); g != nil {
		m.dropped.Add(1 + edgeBytes*int64(g.Progress.Edges) + int64(g.History))
	}
	refusal, failure := m.store.Apply(entry.Index, command)
	if failure != nil {
		return m.fail(failure)
	}
	return refusal
}

func (m *machine) Snapshot() (raft.FSMSnapshot, error) {
	if m.failed {
		return nil, errStopped
	}
	return snapshot{m.store.Snapshot()}, nil
}

func (m *machine) Restore(r io.ReadCloser) error {
	if m.failed {
		return errStopped
	}
	if err := m.store.Restore(r); err != nil {
		return m.fail(err)
	}
	return nil
}

type snapshot struct{ *store.Snapshot }

func (s snapshot) Persist(sink raft.SnapshotSink) error { return s.Save(sink) }
func (s snapshot) Release()                             { s.Close() }
