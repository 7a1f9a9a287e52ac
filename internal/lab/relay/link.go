package relay

import (
	"sync"
	"time"
)

const (
	// A connection takes a narrow link for about this long at a time, so that a short
	// message on another does not wait behind a long one.
	turn = 10 * time.Millisecond
	// A link makes up for this much idle time. Otherwise each late wake-up on a busy
	// machine would leave it narrower than it was asked to be.
	mostCredit = 50 * time.Millisecond
)

// link is a narrow link, which pieces cross in their order of arrival. The bytes that
// have crossed since it was made never exceed its rate times that time plus mostCredit.
type link struct {
	rate int // in bytes a second

	mu   sync.Mutex
	free time.Time // when the last piece to arrive will have crossed
}

// cross returns once so many bytes have had their turn.
func (l *link) cross(bytes int) {
	l.mu.Lock()
	if earliest := time.Now().Add(-mostCredit); l.free.Before(earliest) {
		l.free = earliest
	}
	l.free = l.free.Add(time.Duration(bytes) * time.Second / time.Duration(l.rate))
	crossed := l.free
	l.mu.Unlock()
	time.Sleep(time.Until(crossed))
}

// largestPiece is the number of bytes that cross the way's narrowest link in one turn.
func (w way) largestPiece() int {
	bytes := pieceBytes
	for _, l := range w.links {
		bytes = min(bytes, l.rate/int(time.Second/turn))
	}
	return max(bytes, 1)
}
