package actors

import (
	"errors"
	"maps"
	"net/netip"
	"slices"
	"time"

	"github.com/hashicorp/memberlist"
	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/messages"
)

// delegate takes memberlist's calls, which come under its own lock.
type delegate struct{ *Gossip }

func (d delegate) NodeMeta(int) []byte {
	d.mu.Lock()
	defer d.mu.Unlock()
	meta, _ := proto.Marshal(d.self) // Only a string that is not UTF-8 could fail, and these were checked.
	return meta
}

func (delegate) NotifyMsg([]byte)                {}
func (delegate) GetBroadcasts(int, int) [][]byte { return nil }
func (delegate) LocalState(bool) []byte          { return nil }
func (delegate) MergeRemoteState([]byte, bool)   {}

func (d delegate) NotifyJoin(n *memberlist.Node)   { d.note(n, true) }
func (d delegate) NotifyUpdate(n *memberlist.Node) { d.note(n, true) }
func (d delegate) NotifyLeave(n *memberlist.Node)  { d.note(n, false) }

// NotifyAlive keeps out the members of other deployments.
func (d delegate) NotifyAlive(n *memberlist.Node) error {
	m := new(messages.Member)
	if err := proto.Unmarshal(n.Meta, m); err != nil || m.Id == "" {
		return errors.New("not a kmst node")
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.isForeign(m) {
		d.keepOut(m)
		return errors.New("a node of another deployment")
	}
	return nil
}

// note records that a member is alive or dead, unless the news is of an earlier start of it.
func (d delegate) note(n *memberlist.Node, alive bool) {
	m := new(messages.Member)
	ip, ok := netip.AddrFromSlice(n.Addr)
	if !ok || proto.Unmarshal(n.Meta, m) != nil {
		return
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	old, known := d.peers[m.Id]
	if known && old.Boot > m.Boot || d.refused[m.Id] {
		return
	}
	if d.isForeign(m) {
		d.keepOut(m)
		return
	}
	if m.Id == d.self.Id && known {
		return
	}
	p := Peer{Member: m, Gossip: netip.AddrPortFrom(ip.Unmap(), n.Port), Alive: alive, Since: old.Since}
	changed := !known || old.Alive != alive || old.Boot != m.Boot
	if changed {
		p.Since = time.Now()
	}
	d.peers[m.Id] = p
	switch {
	case !changed || m.Id == d.self.Id:
	case alive:
		d.config.Log.Info("a node is up", "address", m.Address)
	default:
		d.config.Log.Info("a node is down", "address", m.Address)
		all := slices.Collect(maps.Values(d.peers))
		if !slices.ContainsFunc(all, func(q Peer) bool { return q.Alive && q.Gossip == p.Gossip }) {
			d.config.Died(p)
		}
		if dead := slices.DeleteFunc(all, func(q Peer) bool { return q.Alive }); len(dead) > mostDead {
			delete(d.peers, slices.MinFunc(dead, func(a, b Peer) int { return a.Since.Compare(b.Since) }).Id)
		}
	}
}
