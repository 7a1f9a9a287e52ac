package replica

import (
	"net"
	"slices"
	"sync/atomic"
	"time"
)

// Raft's own deadlines take no account of a call's size, and it sets none on the calls
// that it receives. So they are switched off, and the connections here set their own.
const (
	// callTimeout is how long a peer may take over a call of no size.
	callTimeout = 10 * time.Second
	// stallTimeout is the longest pause in a call that has begun to arrive. A node
	// cannot vote while it receives a snapshot, so this also delays an election.
	stallTimeout = 5 * time.Second

	// The slowest link and the slowest disk on which a node can catch up, in bytes a second.
	slowestLink, slowestDisk = 32 << 10, 2 << 20
	// mostBuffered is how many bytes may still be on their way when a write has returned.
	mostBuffered = 16 << 20
	// writeBytes is how much is written under one deadline.
	writeBytes = 64 << 10
)

// callPatience is how long a peer may be silent once so many bytes of a call have been
// written. It must receive those that are still on their way, and store them all.
func callPatience(written int64) time.Duration {
	seconds := min(written, mostBuffered)/slowestLink + written/slowestDisk
	return callTimeout + time.Duration(seconds)*time.Second
}

// callerConn makes calls, one at a time. No read or write waits for longer than callPatience.
type callerConn struct {
	net.Conn
	closed func()
	// written counts the bytes of the call under way, until its answer begins.
	written int64
}

func (c *callerConn) Write(p []byte) (total int, err error) {
	for piece := range slices.Chunk(p, writeBytes) {
		_ = c.SetWriteDeadline(time.Now().Add(callPatience(c.written)))
		n, err := c.Conn.Write(piece)
		c.written += int64(n)
		total += n
		if err != nil {
			return total, err
		}
	}
	return total, nil
}

func (c *callerConn) Read(p []byte) (int, error) {
	_ = c.SetReadDeadline(time.Now().Add(callPatience(c.written)))
	c.written = 0
	return c.Conn.Read(p)
}

func (c *callerConn) Close() error {
	c.closed()
	return c.Conn.Close()
}

// calleeConn takes calls. It may be idle between them for any time, which holds up
// nothing. From the first byte of a call to its answer, no read waits for longer than stall.
type calleeConn struct {
	net.Conn
	stall  time.Duration
	inCall atomic.Bool
}

func (c *calleeConn) Read(p []byte) (int, error) {
	var deadline time.Time
	if c.inCall.Load() {
		deadline = time.Now().Add(c.stall)
	}
	_ = c.SetReadDeadline(deadline)
	n, err := c.Conn.Read(p)
	c.inCall.Store(true)
	if err != nil {
		// Raft reads on to the end of a snapshot that has failed, which must not wait again.
		_ = c.Close()
	}
	return n, err
}

func (c *calleeConn) Write(p []byte) (int, error) {
	c.inCall.Store(false)
	_ = c.SetWriteDeadline(time.Now().Add(callTimeout))
	return c.Conn.Write(p)
}
