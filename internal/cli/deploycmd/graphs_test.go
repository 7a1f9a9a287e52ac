package deploycmd

import (
	"testing"

	"github.com/kinetic-mst/kmst"
)

func TestListsOfGraphs(t *testing.T) {
	graphs := []kmst.GraphInfo{{Name: "roads", T: 0.5, Vertices: 2, Edges: 1000, Sequence: 1234}}
	suspended := []kmst.GraphInfo{{Name: "huge", Suspended: "its last build did not end"}, graphs[0]}
	for _, c := range []struct {
		got  []byte
		want string
	}{
		{graphsJSON(graphs), `{"type":"graph","name":"roads","t":0.5,"vertices":2,"edges":1000,"seq":1234}`},
		{graphsText(graphs), "NAME   TIME  VERTICES  EDGES  SEQ\nroads  0.5   2         1,000  1234"},
		{graphsJSON(suspended[:1]), `{"type":"graph","name":"huge","t":0,"vertices":0,"edges":0,"seq":0,"suspended":"its last build did not end"}`},
		{graphsText(suspended), `NAME   TIME  VERTICES  EDGES  SEQ
huge   0     0         0      0  suspended
roads  0.5   2         1,000  1234

huge is suspended: its last build did not end
Any call on it tries to build it again. To delete it: kmst drop huge`},
		{transferJSON("backup", graphs), `{"type":"backup","name":"roads","t":0.5,"vertices":2,"edges":1000}`},
		{transferText("Saved", graphs), "Saved 1 graph: roads (1,000 edges)"},
	} {
		if string(c.got) != c.want+"\n" {
			t.Errorf("got\n%swant\n%s", c.got, c.want)
		}
	}
}
