// Package relay is a faulty network between processes on loopback. Each is
// reached through a front address, from which the relay passes bytes on. It tells
// callers apart by their source address, and so needs no privileges.
package relay

import (
	"errors"
	"fmt"
	"io"
	"net"
	"net/netip"
	"sync"
	"syscall"
	"time"
)

// Fault impairs the traffic from some hosts to others. With neither a delay nor a
// rate it is a cut, and nothing passes.
type Fault struct {
	// Applies is given the hosts' own addresses, not their fronts.
	Applies func(from, to netip.Addr) bool
	// Delay holds bytes back.
	Delay time.Duration
	// Rate makes a narrow link of so many bytes a second. All the connections that
	// the fault applies to share it. Datagrams are few and small, and do not count.
	Rate int
}

// Network is safe for concurrent use.
type Network struct {
	mu      sync.Mutex
	hosts   map[netip.Addr]bool
	faults  map[*Fault]*link // a fault without a rate has no link
	changed chan struct{}
	open    map[io.Closer]bool // nil once the network is closed
}

// New returns a network without hosts.
func New() *Network {
	return &Network{hosts: map[netip.Addr]bool{}, faults: map[*Fault]*link{}, changed: make(chan struct{}), open: map[io.Closer]bool{}}
}

// Add relays TCP and UDP from some ports in a row at front to those at back. The
// host at back must call from that address. Callers that are no host are never impaired.
func (n *Network) Add(front, back netip.AddrPort, ports uint16) error {
	n.change(func() { n.hosts[back.Addr()] = true })
	for i := range ports {
		from, to := netip.AddrPortFrom(front.Addr(), front.Port()+i), netip.AddrPortFrom(back.Addr(), back.Port()+i)
		streams, err := net.ListenTCP("tcp", net.TCPAddrFromAddrPort(from))
		if errors.Is(err, syscall.EADDRNOTAVAIL) {
			return fmt.Errorf("the relay needs loopback addresses beyond 127.0.0.1, as Linux has: %w", err)
		} else if err != nil {
			return err
		}
		n.keep(streams)
		go n.accept(streams, to)
		packets, err := net.ListenUDP("udp", net.UDPAddrFromAddrPort(from))
		if err != nil {
			return err
		}
		n.keep(packets)
		go n.passPackets(packets, to)
	}
	return nil
}

// Impair starts a fault, which lasts until lift is called.
func (n *Network) Impair(f Fault) (lift func()) {
	var narrow *link
	if f.Rate > 0 {
		narrow = &link{rate: f.Rate}
	}
	n.change(func() { n.faults[&f] = narrow })
	return func() { n.change(func() { delete(n.faults, &f) }) }
}

// Close ends all connections.
func (n *Network) Close() {
	n.change(func() {
		for c := range n.open {
			c.Close()
		}
		n.open, n.faults = nil, map[*Fault]*link{}
	})
}

func (n *Network) change(do func()) {
	n.mu.Lock()
	defer n.mu.Unlock()
	do()
	close(n.changed)
	n.changed = make(chan struct{})
}

func (n *Network) keep(c io.Closer) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.open == nil {
		c.Close()
	} else {
		n.open[c] = true
	}
}

func (n *Network) release(c io.Closer) {
	n.mu.Lock()
	defer n.mu.Unlock()
	c.Close()
	delete(n.open, c)
}

// way is the state of the path from one host to another. It holds until changed is closed.
type way struct {
	cut     bool
	delay   time.Duration
	links   []*link
	changed <-chan struct{}
}

func (n *Network) way(from, to netip.Addr) way {
	n.mu.Lock()
	defer n.mu.Unlock()
	w := way{changed: n.changed}
	for f, narrow := range n.faults {
		if from == to || !n.hosts[from] || !n.hosts[to] || !f.Applies(from, to) {
			continue
		}
		w.delay += f.Delay
		if narrow != nil {
			w.links = append(w.links, narrow)
		} else if f.Delay == 0 {
			w.cut = true
		}
	}
	return w
}

func (n *Network) passPackets(front *net.UDPConn, back netip.AddrPort) {
	for buffer := make([]byte, 1<<16); ; {
		size, source, err := front.ReadFromUDPAddrPort(buffer)
		if errors.Is(err, net.ErrClosed) {
			return
		}
		if w := n.way(source.Addr().Unmap(), back.Addr()); err == nil && !w.cut {
			packet := append([]byte(nil), buffer[:size]...)
			time.AfterFunc(w.delay, func() { _, _ = front.WriteToUDPAddrPort(packet, back) }) // UDP may lose it
		}
	}
}
