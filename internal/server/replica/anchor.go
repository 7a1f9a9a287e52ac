package replica

import (
	"errors"
	"sync"
	"sync/atomic"

	"github.com/hashicorp/raft"
)

// position names an entry of the log.
type position struct{ index, term uint64 }

// anchor is the last entry that the latest snapshot covers.
type anchor struct {
	position
	// displaced is the term of the uncommitted entry whose place it took since the start, or 0.
	displaced uint64
}

// anchoredLog always holds its anchor, and nothing before that but committed entries.
//
// Raft compares the leader's next entries with that one. Left to itself, it deletes the
// anchor or keeps a deposed leader's entry in its place, whenever uncommitted entries
// follow. It then rejects every call, and is sent the same snapshot without end.
type anchoredLog struct {
	raft.LogStore

	// mu keeps a deletion from passing an anchor that is being set.
	mu     sync.Mutex
	latest atomic.Pointer[anchor]
}

// anchor is zero if there is no snapshot.
func (l *anchoredLog) anchor() anchor {
	if latest := l.latest.Load(); latest != nil {
		return *latest
	}
	return anchor{}
}

// anchorAt must be called once a snapshot is on disk, and at each start.
//
// If the log lacks the snapshot's last entry, a blank one stands in for it. No follower is
// ever sent the blank, because Raft must first read the entry before it, and none is left.
func (l *anchoredLog) anchorAt(snapshot position) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	if snapshot.index <= l.anchor().index {
		return nil
	}
	next := anchor{position: snapshot}
	var entry raft.Log
	err := l.GetLog(snapshot.index, &entry)
	if errors.Is(err, raft.ErrLogNotFound) || err == nil && entry.Term != snapshot.term {
		next.displaced = entry.Term
		err = l.replaceUpTo(snapshot)
	}
	if err == nil {
		l.latest.Store(&next)
	}
	return err
}

func (l *anchoredLog) replaceUpTo(snapshot position) error {
	if err := l.LogStore.DeleteRange(0, snapshot.index); err != nil {
		return err
	}
	return l.StoreLog(&raft.Log{Index: snapshot.index, Term: snapshot.term, Type: raft.LogNoop})
}

// DeleteRange spares the anchor. Only compaction reaches it, and never goes beyond it.
func (l *anchoredLog) DeleteRange(first, last uint64) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	if last == l.anchor().index {
		last--
	}
	if first > last {
		return nil
	}
	return l.LogStore.DeleteRange(first, last)
}
