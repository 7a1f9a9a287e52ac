package hostport_test

import (
	"testing"

	"github.com/kinetic-mst/kmst/internal/model/hostport"
)

func TestAddresses(t *testing.T) {
	for _, c := range []struct {
		address, host string
		port          uint16 // 0 if Split must refuse
		valid         bool
	}{
		{"localhost:7400", "localhost", 7400, true},
		{"127.0.0.1:1", "127.0.0.1", 1, true},
		{"[::1]:65535", "::1", 65535, true},
		{"[fe80::1%eth0]:80", "fe80::1%eth0", 80, true},
		{"nœud_1.example:80", "nœud_1.example", 80, true},
		{":7400", "", 7400, false},
		{"a b:80", "a b", 80, false},
		{"user@host:80", "user@host", 80, false},
		{"host/path:80", "host/path", 80, false},
		{"[127.0.0.1]:80", "127.0.0.1", 80, false},
		{"[abc]:80", "abc", 80, false},
		{"", "", 0, false},
		{"host", "", 0, false},
		{"host:", "", 0, false},
		{"host:0", "", 0, false},
		{"host:65536", "", 0, false},
		{"host:+80", "", 0, false},
		{"host:http", "", 0, false},
		{"::1:80", "", 0, false},
		{"http://host:80", "", 0, false},
	} {
		host, port, ok := hostport.Split(c.address)
		if host != c.host || port != c.port || ok != (c.port != 0) {
			t.Errorf("Split(%q) = %q, %d, %v; want %q, %d", c.address, host, port, ok, c.host, c.port)
		}
		if got := hostport.Valid(c.address); got != c.valid {
			t.Errorf("Valid(%q) = %v", c.address, got)
		}
		if got := hostport.Join(c.host, c.port); c.valid && got != c.address {
			t.Errorf("Join(%q, %d) = %q", c.host, c.port, got)
		}
	}
}
