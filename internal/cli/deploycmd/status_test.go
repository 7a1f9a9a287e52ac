package deploycmd

import (
	"testing"

	"github.com/kinetic-mst/kmst"
)

func TestStatusOutput(t *testing.T) {
	nodes := []kmst.Node{
		{
			Address: "a:1", Leader: true, Voter: true, Alive: true, Clusters: 3, Edges: 1234, Coordinators: 2,
			LagKnown: true, Memory: 40 << 20, MemoryBudget: 2 << 30, DiskUsed: 1536, DiskFree: 120 << 30,
		},
		{Address: "b:1", Voter: true, Alive: true},
		{Address: "c:1", Voter: true, Alive: true, Lag: 4321, LagKnown: true, Lagging: true, Memory: 1023 << 20},
		{Address: "d:1", Alive: true, Draining: true, DiskFull: true, DiskUsed: 999},
		{Address: "e:1"},
	}
	for _, c := range []struct {
		got  []byte
		want string
	}{
		{statusText(nodes), `ADDRESS  ROLE    STATE                CLUSTERS  EDGES  LAG      MEMORY              DISK                        COORDINATORS
a:1      leader  up                   3         1,234  0        40 MiB of 2.0 GiB   1.5 KiB used, 120 GiB free  2
b:1      voter   up                   0         0      unknown  unknown             unknown                     0
c:1      voter   up, lagging          0         0      4,321    1.0 GiB of unknown  unknown                     0
d:1      worker  draining, disk full  0         0      -        unknown             999 B used, 0 B free        0
e:1      worker  down                 0         0      -        unknown             unknown                     0

One more failure would stop the deployment: c:1 is lagging.`},
		{statusText(nodes[1:2]), `ADDRESS  ROLE   STATE  CLUSTERS  EDGES    LAG      MEMORY   DISK     COORDINATORS
b:1      voter  up     unknown   unknown  unknown  unknown  unknown  unknown

The deployment is stopped: there is no leader.`},
		{statusJSON(nil), `{"nodes":[],"stopped":true,"spare_voters":0,"summary":"The deployment is stopped: there is no leader."}`},
		{statusJSON(nodes[:2]), `{"nodes":[` +
			`{"address":"a:1","leader":true,"voter":true,"alive":true,"clusters":3,"edges":1234,"draining":false,"disk_full":false,` +
			`"lagging":false,"lag":0,"memory":41943040,"memory_budget":2147483648,"disk_used":1536,"disk_free":128849018880,"coordinators":2},` +
			`{"address":"b:1","leader":false,"voter":true,"alive":true,"clusters":0,"edges":0,"draining":false,"disk_full":false,` +
			`"lagging":false,"lag":null,"memory":null,"memory_budget":null,"disk_used":null,"disk_free":null,"coordinators":0}],` +
			`"stopped":false,"spare_voters":0,` +
			`"summary":"One more failure would stop the deployment: there are only two voters, and it takes three to survive a failure."}`},
	} {
		if string(c.got) != c.want+"\n" {
			t.Errorf("got\n%swant\n%s", c.got, c.want)
		}
	}
}
