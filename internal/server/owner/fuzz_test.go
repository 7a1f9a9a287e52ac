package owner

import (
	"testing"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// FuzzApply runs two requests as a group, and checks all that comes of them against the oracle.
func FuzzApply(f *testing.F) {
	var earlier []byte
	for i, ops := range []string{
		`{"weight":{}},{"advance":1},{"next":{}},{"bottleneck":{"u":"a","v":"d"}},{"advance":"Infinity"},{"forest":{}}`,
		`{"add":{"u":"y","v":"a","w":1e308,"slope":1e308}},{"set":{"u":"a","v":"b","key":"2","w":-0.0}},{"advance":2.5},{"weight":{}}`,
		`{"del":{"u":"c","v":"b"}},{"delvertex":"a"},{"vertex":"z"},{"bottleneck":{"u":"z","v":"b"}},{"delvertex":"a"}`,
		`{"forest":{}},{"vertex":"z"}`, ``, `{"advance":-1},{"advance":-1}`, `{"advance":"NaN"}`, `{}`, `{"advance":-0.0}`,
		`{"add":{"u":"new","v":""}}`, `{"set":{"u":"new","v":"a","w":"Infinity"}}`, `{"add":{"u":"b","v":"a"}}`,
	} {
		r := new(wire.ApplyRequest)
		check(f, protojson.Unmarshal([]byte(`{"advancing":true,"ops":[`+ops+`]}`), r))
		r.Quiet = i%2 == 1
		encoded, err := proto.Marshal(r)
		check(f, err)
		f.Add(earlier, encoded, uint8(i))
		f.Add(encoded, earlier, uint8(16+5*i))
		earlier = encoded
	}
	d := newDeployment(f)
	f.Fuzz(func(t *testing.T, one, other []byte, tuning uint8) {
		first, second := new(wire.ApplyRequest), new(wire.ApplyRequest)
		if proto.Unmarshal(one, first) != nil || proto.Unmarshal(other, second) != nil {
			return
		}
		first.Client, second.Client = "first", "second"
		second.Advancing = false
		settings := &wire.Settings{ClusterSize: 2 + uint32(tuning%4), Batch: uint32(tuning / 4 % 4)}
		x := d.begin(t, setup{edges: smallGraph(), settings: settings, watched: tuning&16 != 0})
		defer x.end()
		for _, response := range x.run(first, second) {
			if _, err := protojson.Marshal(response); err != nil {
				t.Fatalf("the response cannot be sent: %v", err)
			}
		}
		// What a refused operation left behind would show in the forest or its future, in this engine or in the store.
		if tuning&32 != 0 {
			x.build()
		}
		x.finish(request("last", forest, advance(forever), weight))
	})
}
