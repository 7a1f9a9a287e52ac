// Package hostport reads addresses of the form HOST:PORT. It resolves no name,
// and leaves the wording of a refusal to the caller, who knows where the address came from.
package hostport

import (
	"net"
	"net/netip"
	"regexp"
	"strconv"
	"sync"
)

// Split returns the host of an address, without brackets, and its port. It reports
// false unless the port is a number from 1 to 65535. The host may be any text, or empty.
func Split(address string) (host string, port uint16, ok bool) {
	host, digits, err := net.SplitHostPort(address)
	if err != nil {
		return "", 0, false
	}
	number, err := strconv.ParseUint(digits, 10, 16)
	if err != nil || number == 0 {
		return "", 0, false
	}
	return host, uint16(number), true
}

// Join is the inverse of [Split]. It puts an IPv6 address in brackets.
func Join(host string, port uint16) string {
	return net.JoinHostPort(host, strconv.Itoa(int(port)))
}

var fitsURL = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(?:[\pL\pM\pN._-]+|\[[[:xdigit:]:.]+(?:%[\w.-]+)?\]):\d+$`)
})

// Valid reports whether [Split] accepts an address and its host can stand in a URL:
// it is a name, an IPv4 address, or an IPv6 address in brackets.
func Valid(address string) bool {
	host, _, ok := Split(address)
	if !ok || !fitsURL().MatchString(address) {
		return false
	}
	if address[0] != '[' {
		return true
	}
	ip, err := netip.ParseAddr(host)
	return err == nil && ip.Is6()
}
