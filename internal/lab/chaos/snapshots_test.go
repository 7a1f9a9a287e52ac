package chaos

import (
	"io"
	"testing"

	"github.com/hashicorp/raft"

	"github.com/kinetic-mst/kmst/internal/lab/fleet"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// beginSnapshot has Raft's own store write so many bytes, and leaves the snapshot open.
func beginSnapshot(t *testing.T, m *member, index uint64, bytes int) raft.SnapshotSink {
	t.Helper()
	store, err := raft.NewFileSnapshotStore(m.Data, 1, io.Discard)
	must(t, err)
	_, transport := raft.NewInmemTransport("")
	sink, err := store.Create(raft.SnapshotVersionMax, index, 3, raft.Configuration{}, 1, transport)
	must(t, err)
	_, err = sink.Write(make([]byte, bytes))
	must(t, err)
	return sink
}

func TestATransferIsSeenOnlyWhileItLasts(t *testing.T) {
	const index, half = 70, 1 << 16
	sender, receiver := &member{Node: &fleet.Node{Data: t.TempDir()}}, &member{Node: &fleet.Node{Data: t.TempDir()}}
	must(t, beginSnapshot(t, sender, index, 2*half).Close())

	own := beginSnapshot(t, receiver, index-1, half)
	if _, _, underWay := transferred(sender, receiver); underWay || !receiver.writingSnapshot() {
		t.Error("the receiver's own snapshot was misread")
	}
	must(t, own.Close())

	copied := beginSnapshot(t, receiver, index, half)
	if bytes, total, underWay := transferred(sender, receiver); !underWay || bytes != half || total != 2*half {
		t.Errorf("halfway: got %d of %d bytes, %v", bytes, total, underWay)
	}
	must(t, copied.Close())
	if _, _, underWay := transferred(sender, receiver); underWay || receiver.latestSnapshot().index != index {
		t.Error("the finished snapshot was misread")
	}
}
