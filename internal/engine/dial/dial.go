// Package dial makes a node's calls to its peers leave from the address that it
// listens at, as firewalls on a machine with several addresses expect.
package dial

import (
	"context"
	"net"
	"net/netip"
	"time"
)

// Timeout bounds the making of a connection.
const Timeout = 3 * time.Second

// From is the address to call from. If it is unspecified or the zero value, the system chooses.
type From netip.Addr

// Dial makes a TCP connection.
func (f From) Dial(ctx context.Context, address string) (net.Conn, error) {
	dialer, from := net.Dialer{Timeout: Timeout}, netip.Addr(f)
	if to, err := netip.ParseAddrPort(address); err == nil && from.BitLen() == to.Addr().BitLen() && !from.IsUnspecified() {
		dialer.LocalAddr = net.TCPAddrFromAddrPort(netip.AddrPortFrom(from, 0))
	}
	return dialer.DialContext(ctx, "tcp", address)
}
