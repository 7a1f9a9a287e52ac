package replica

import (
	"context"
	"errors"
	"sync/atomic"
	"syscall"
	"time"
)

const (
	// A healthy leader is heard several times within this, so only one that is silent for longer is looked for.
	suspectAfter = 300 * time.Millisecond
	knockEvery   = 250 * time.Millisecond
)

// silence names a spell in which a leader has not been heard. Any contact starts a new one.
type silence struct {
	leader string
	since  time.Time
}

// lookout finds out whether a silent leader's process has ended, by knocking at its port.
// The system accepts connections for a process that has only stalled, and refuses them for one that has ended.
//
// At most one knock is under way, and a refusal counts only for the silence in which the knock began.
// Its method must not be called concurrently.
type lookout struct {
	// knock reports whether a node's port refuses a connection.
	knock func(id string) bool

	knocked  time.Time
	knocking atomic.Bool
	refusal  atomic.Pointer[silence]
}

// refused reports whether the leader's port has refused a connection during a silence.
// If it has not, another knock may be started, for which refused does not wait.
func (l *lookout) refused(during silence, now time.Time) bool {
	if last := l.refusal.Load(); last != nil && *last == during {
		return true
	}
	if l.knocking.Load() || now.Sub(l.knocked) < knockEvery {
		return false
	}
	l.knocked = now
	l.knocking.Store(true)
	go func() {
		defer l.knocking.Store(false)
		if l.knock(during.leader) {
			l.refusal.Store(&during)
		}
	}()
	return false
}

// refuses reports whether a node's Raft port refuses a connection. No other failure shows that the node has stopped.
func (n Network) refuses(id string) bool {
	at, known := n.Locate(id)
	if !known {
		return false
	}
	conn, err := n.From.Dial(context.Background(), at.String())
	if err == nil {
		_ = conn.Close()
	}
	return errors.Is(err, syscall.ECONNREFUSED)
}
