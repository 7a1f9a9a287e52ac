package relay

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"net"
	"net/netip"
	"time"
)

const (
	// So many reads, each of at most so many bytes, may be on their way in one direction of a connection.
	piecesInFlight, pieceBytes = 64, 1 << 16
	// Left to itself, the kernel would take megabytes from a sender on the relay's behalf.
	socketBytes = 4 * pieceBytes
)

func (n *Network) accept(front *net.TCPListener, back netip.AddrPort) {
	for {
		caller, err := front.AcceptTCP()
		switch {
		case errors.Is(err, net.ErrClosed):
			return
		case err != nil: // such as too many open files
			time.Sleep(10 * time.Millisecond)
		default:
			go n.join(caller, back)
		}
	}
}

// join connects a caller to the address behind the relay, and carries both directions until either ends.
func (n *Network) join(caller *net.TCPConn, back netip.AddrPort) {
	n.keep(caller)
	defer n.release(caller)
	source := netip.MustParseAddrPort(caller.RemoteAddr().String()).Addr()
	if !n.pass(source, back.Addr()) {
		return
	}
	callee, err := net.DialTCP("tcp", nil, net.TCPAddrFromAddrPort(back))
	if err != nil {
		n.pass(back.Addr(), source) // even a refusal has to travel
		return
	}
	n.keep(callee)
	defer n.release(callee)
	ended := make(chan struct{}, 2)
	go func() { n.carry(caller, callee, source, back.Addr()); ended <- struct{}{} }()
	go func() { n.carry(callee, caller, back.Addr(), source); ended <- struct{}{} }()
	<-ended
}

// pass waits while a way is cut, and reports whether the connection survives. After a cut, TCP
// either delivers late or has given up, so one time in three a connection that had to wait is dropped.
func (n *Network) pass(from, to netip.Addr) bool {
	for held := false; ; held = true {
		w := n.way(from, to)
		if !w.cut {
			return !held || rand.N(3) > 0
		}
		<-w.changed
	}
}

type piece struct {
	data []byte // empty at the end
	due  time.Time
}

// carry passes on one direction of a connection. It reads no more until a piece has
// crossed the narrow links, so those hold up the sender instead of filling the queue.
func (n *Network) carry(source, sink *net.TCPConn, from, to netip.Addr) {
	_ = source.SetReadBuffer(socketBytes) // it fails only on a closed connection, and then so does the read
	pieces, done := make(chan piece, piecesInFlight), make(chan struct{})
	defer close(done)
	go func() {
		for buffer, size := make([]byte, pieceBytes), 1; size > 0; {
			size, _ = source.Read(buffer[:n.way(from, to).largestPiece()])
			w := n.way(from, to)
			for _, narrow := range w.links {
				narrow.cross(size)
			}
			select {
			case pieces <- piece{bytes.Clone(buffer[:size]), time.Now().Add(w.delay)}:
			case <-done:
				return
			}
		}
	}()
	for p := range pieces {
		time.Sleep(time.Until(p.due))
		if !n.pass(from, to) || len(p.data) == 0 {
			return
		}
		if _, err := sink.Write(p.data); err != nil {
			return
		}
	}
}
