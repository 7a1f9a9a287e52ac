package chaos

import (
	"context"
	"net/netip"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"

	"github.com/kinetic-mst/kmst/internal/lab/fleet"
	"github.com/kinetic-mst/kmst/internal/remote/client"
)

const nodePorts = 4

// member is a place for a node. One is always vacant, for the next node to join at.
type member struct {
	*fleet.Node
	name   string
	host   netip.Addr // that it listens at and calls from
	client *client.Client
	// taken is set while a fault has the process, and while the place is vacant.
	taken atomic.Bool
}

func names(members []*member) string {
	var list []string
	for _, m := range members {
		list = append(list, m.name)
	}
	return strings.Join(list, ", ")
}

// found starts the nodes, each behind the relay.
func (r *run) found(ctx context.Context) error {
	for i := range r.Nodes + 1 {
		n, err := r.fleet.Add()
		if err != nil {
			return err
		}
		port := netip.MustParseAddrPort(n.Address).Port()
		back, front := netip.AddrFrom4([4]byte{127, 0, 1, byte(i + 1)}), netip.AddrFrom4([4]byte{127, 0, 2, byte(i + 1)})
		n.Listen, n.Address = netip.AddrPortFrom(back, port).String(), netip.AddrPortFrom(front, port).String()
		if err := r.network.Add(netip.AddrPortFrom(front, port), netip.AddrPortFrom(back, port), nodePorts); err != nil {
			return err
		}
		r.members = append(r.members, &member{Node: n, name: "node" + strconv.Itoa(i+1), host: back, client: impatient(n.Address)})
	}
	r.vacant = r.members[r.Nodes]
	r.vacant.taken.Store(true)
	join := []string{"--join", strings.Join(r.fleet.Addresses(), ",")}
	for _, m := range r.members[:r.Nodes] {
		if r.Nodes > 1 {
			m.Flags = append([]string{"--expect", strconv.Itoa(r.Nodes)}, join...)
		}
		if err := m.Start(ctx); err != nil {
			return err
		}
	}
	for _, m := range r.members { // nodes with empty disks must never be enough to found another deployment
		m.Flags = append([]string{"--expect", strconv.Itoa(r.Nodes + 2)}, join...)
	}
	_, err := r.fleet.Await(ctx, min(r.Nodes, r.Voters))
	return err
}

func (r *run) memberAt(address string) *member {
	return r.members[slices.IndexFunc(r.members, func(m *member) bool { return m.Address == address })]
}
