package node

import (
	"sync"
	"time"

	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// lease says when a temporary graph or an unfinished load has been abandoned. It
// does not run while a call holds it, however long that call takes.
type lease struct {
	mu      sync.Mutex
	holders int
	used    time.Time
	ended   bool
}

// hold fails once the lease has ended. Otherwise the caller must release it.
func (l *lease) hold() bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	if !l.ended {
		l.holders++
	}
	return !l.ended
}

func (l *lease) release() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.holders--
	l.used = time.Now()
}

// end reports whether the lease has run out, and if so keeps it from being held
// again. It starts when it is first looked at, so afresh for a new leader. While no
// call holds it, the graph's load cannot be finished, so leased is then certain.
func (l *lease) end(now time.Time, leased func() bool) bool {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.used.IsZero() {
		l.used = now
	}
	l.ended = l.ended || l.holders == 0 && now.Sub(l.used) > wire.Lease && leased()
	return l.ended
}
