package printing

import (
	"testing"

	"github.com/kinetic-mst/kmst"
)

func TestEvents(t *testing.T) {
	edge := []kmst.Name{{U: "a", V: "b"}}
	swap := kmst.Event{Sequence: 7, Record: kmst.Swap{T: 1, Out: edge, In: []kmst.Name{{U: "a", V: "c"}}, Weight: 4}}
	change := kmst.Event{Sequence: 8, Record: kmst.Change{T: 2, In: edge, Weight: 5}}
	events := func(s style) []byte { return s.event(s.event(nil, swap), change) }
	for _, c := range []struct {
		got  []byte
		want string
	}{
		{events(jsonStyle{}), `{"type":"swap","seq":7,"t":1,"out":[["a","b"]],"in":[["a","c"]],"weight":4}
{"type":"change","seq":8,"t":2,"out":[],"in":[["a","b"]],"weight":5}`},
		{events(textStyle{}), "#7 swap at t = 1: a – c replaces a – b, weight 4\n#8 change at t = 2: a – b enters, weight 5"},
	} {
		if string(c.got) != c.want+"\n" {
			t.Errorf("got\n%swant\n%s", c.got, c.want)
		}
	}
}
