package node

import (
	"errors"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/trust"
)

// Nothing is bound or dialled here.
func TestAddresses(t *testing.T) {
	secret := trust.NewSecret()
	for _, c := range []struct {
		config Config
		want   string // the public and the advertised address and the seeds, or a part of the error
	}{
		{Config{Listen: "127.0.0.1:7460", Join: []string{"localhost:80"}}, "127.0.0.1:7460 127.0.0.1:7460 localhost:81"},
		{Config{Listen: "localhost:1"}, "localhost:1 127.0.0.1:1"},
		{Config{Listen: "[::1]:65532", Join: []string{"[::1]:9"}}, "[::1]:65532 [::1]:65532 [::1]:10"},
		{Config{Listen: ":7460", Advertise: "192.0.2.1", Secret: secret}, "192.0.2.1:7460 192.0.2.1:7460"},
		{Config{Listen: "0.0.0.0:7460", Advertise: "192.0.2.1:80", Secret: secret}, "192.0.2.1:80 192.0.2.1:80"},
		{Config{Listen: "[::]:7460", Advertise: "2001:db8::1", Secret: secret}, "[2001:db8::1]:7460 [2001:db8::1]:7460"},
		{Config{Listen: ":7460"}, "needs --secret-file"},
		{Config{Listen: "[::]:7460", Advertise: "127.0.0.1"}, "needs --secret-file"},
		{Config{Listen: "192.0.2.1:7460"}, "needs --secret-file"},
		{Config{Listen: "127.0.0.1:7460", Advertise: "192.0.2.1"}, "cannot be reached at 192.0.2.1"},
		{Config{Listen: ":7460", Advertise: "0.0.0.0", Secret: secret}, "cannot be reached at 0.0.0.0"},
		{Config{Listen: "127.0.0.1:7460", Join: []string{"192.0.2.1:7460"}, Secret: secret}, "choose another --listen"},
		{Config{Listen: "127.0.0.1:65533"}, "a port from 1 to 65532"},
		{Config{Listen: "127.0.0.1:0"}, "a port from 1 to 65532"},
		{Config{Listen: "127.0.0.1:1", Join: []string{":1"}}, "has no host"},
		{Config{Listen: "127.0.0.1:1", Advertise: strings.Repeat("h", longestHost+1)}, "--advertise"},
	} {
		a, err := c.config.addresses(t.Context())
		var seeds []string
		if err == nil {
			seeds, err = c.config.seeds(a)
		}
		got := strings.Join(append([]string{a.public, a.advertised.String()}, seeds...), " ")
		if err == nil && got != c.want || err != nil && (!errors.Is(err, model.ErrInvalid) || !strings.Contains(err.Error(), c.want)) {
			t.Errorf("%+v: got %q and %v, want %q", c.config, got, err, c.want)
		}
	}
}
