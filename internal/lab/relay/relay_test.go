//go:build linux

package relay

import (
	"errors"
	"io"
	"net"
	"net/netip"
	"os"
	"testing"
	"time"

	"github.com/kinetic-mst/kmst/internal/engine/dial"
)

var (
	a, b           = netip.MustParseAddr("127.0.3.1"), netip.MustParseAddr("127.0.3.2")
	frontA, frontB = netip.MustParseAddr("127.0.4.1"), netip.MustParseAddr("127.0.4.2")
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// twoHosts returns b's sockets, and the front by which they are reached.
func twoHosts(t *testing.T) (n *Network, streams net.Listener, packets net.PacketConn, front string) {
	t.Helper()
	n = New()
	t.Cleanup(n.Close)
	streams, err := net.Listen("tcp", b.String()+":0")
	must(t, err)
	t.Cleanup(func() { streams.Close() })
	packets, err = net.ListenPacket("udp", streams.Addr().String())
	must(t, err)
	t.Cleanup(func() { packets.Close() })
	port := netip.MustParseAddrPort(streams.Addr().String()).Port()
	must(t, n.Add(netip.AddrPortFrom(frontA, port), netip.AddrPortFrom(a, port), 1))
	must(t, n.Add(netip.AddrPortFrom(frontB, port), netip.AddrPortFrom(b, port), 1))
	return n, streams, packets, netip.AddrPortFrom(frontB, port).String()
}

// arrives sends a byte and waits for it: for long if it should come, and briefly if not.
func arrives(t *testing.T, from, to net.Conn, expected bool) bool {
	t.Helper()
	_, err := from.Write([]byte{1})
	must(t, err)
	must(t, to.SetReadDeadline(time.Now().Add(map[bool]time.Duration{true: time.Minute, false: 50 * time.Millisecond}[expected])))
	_, err = to.Read(make([]byte, 1))
	if !errors.Is(err, os.ErrDeadlineExceeded) {
		must(t, err)
	}
	return err == nil
}

func connect(t *testing.T, from dial.From, front string, streams net.Listener) (caller, callee net.Conn) {
	t.Helper()
	caller, err := from.Dial(t.Context(), front)
	must(t, err)
	callee, err = streams.Accept()
	must(t, err)
	t.Cleanup(func() { caller.Close(); callee.Close() })
	return caller, callee
}

func TestOneWayCut(t *testing.T) {
	n, streams, _, front := twoHosts(t)
	caller, callee := connect(t, dial.From(a), front, streams)
	if !arrives(t, caller, callee, true) {
		t.Fatal("nothing passes")
	}
	lift := n.Impair(Fault{Applies: func(_, to netip.Addr) bool { return to == b }})
	if arrives(t, caller, callee, false) || !arrives(t, callee, caller, true) {
		t.Error("the cut is not one-way")
	}
	if client, served := connect(t, dial.From{}, front, streams); !arrives(t, client, served, true) {
		t.Error("a client was cut off")
	}
	lift()
	must(t, callee.SetReadDeadline(time.Now().Add(time.Minute)))
	if _, err := callee.Read(make([]byte, 1)); err != nil && !errors.Is(err, io.EOF) {
		t.Errorf("what was held neither came nor ended: %v", err)
	}
}

func TestPacketsAreDroppedAndDelayed(t *testing.T) {
	n, _, packets, front := twoHosts(t)
	sender, err := net.DialUDP("udp", net.UDPAddrFromAddrPort(netip.AddrPortFrom(a, 0)), net.UDPAddrFromAddrPort(netip.MustParseAddrPort(front)))
	must(t, err)
	defer sender.Close()
	receiver, all := packets.(net.Conn), func(_, _ netip.Addr) bool { return true }
	const delay = 30 * time.Millisecond
	n.Impair(Fault{Applies: all, Delay: delay})
	if start := time.Now(); !arrives(t, sender, receiver, true) || time.Since(start) < delay {
		t.Error("a packet was lost, or came early")
	}
	if n.Impair(Fault{Applies: all}); arrives(t, sender, receiver, false) {
		t.Error("a packet passed a cut")
	}
}
