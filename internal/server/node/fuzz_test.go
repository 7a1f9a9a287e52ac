package node

import (
	"errors"
	"net"
	"strconv"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/model"
)

func FuzzSplitAddress(f *testing.F) {
	for _, address := range []string{"", ":1", "a:007", "[::1]:65532", "a:65533", "a:65537", "a:0", "a:+1", "::1:1", strings.Repeat("h", longestHost+1) + ":1"} {
		f.Add(address)
	}
	f.Fuzz(func(t *testing.T, address string) {
		wantHost, digits, _ := net.SplitHostPort(address)
		wantPort, _ := strconv.Atoi(digits)
		valid := strings.Trim(digits, "0123456789") == "" && wantPort >= 1 && wantPort <= 65532 && len(wantHost) <= longestHost
		host, first, err := splitAddress("--listen", address)
		if !valid {
			if !errors.Is(err, model.ErrInvalid) || !strings.Contains(err.Error(), "--listen: "+model.Quote(address)) {
				t.Errorf("%q gives %v, want a refusal that names it and its flag", address, err)
			}
			return
		}
		if err != nil || host != wantHost || int(first) != wantPort {
			t.Fatalf("%q gives %q, %d and %v", address, host, first, err)
		}
		seed, err := gossipAddress(address)
		seedHost, seedPort, _ := net.SplitHostPort(seed)
		if (err != nil) != (host == "") || seedHost != host || seedPort != strconv.Itoa(wantPort+1) {
			t.Errorf("%q gives the seed %q and %v", address, seed, err)
		}
	})
}
