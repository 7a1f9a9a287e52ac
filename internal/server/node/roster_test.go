package node

import (
	"net/netip"
	"slices"
	"testing"
)

func TestOnlyWorkersWithRoomHelpTheLeader(t *testing.T) {
	l := newLayout(7, false)
	for i := range l.nodes {
		l.nodes[i].Gossip = netip.AddrPortFrom(netip.MustParseAddr("127.0.0.1"), uint16(7463+10*i))
	}
	g := l.newGraph(200_000)
	l.nodes[3].Draining = true
	l.nodes[4].MemoryBudget = uint64(g.Progress.Vertices)*eraBytesPerVertex - 1
	want := []string{actorPort.of(l.nodes[5]).String(), actorPort.of(l.nodes[6]).String()}
	if got := l.owners().workersFor(g); !slices.Equal(got, want) || want[0] == want[1] {
		t.Errorf("the helpers are %v, want %v", got, want)
	}
}
