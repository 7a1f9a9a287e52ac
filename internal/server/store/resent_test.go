package store

import (
	"errors"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

func TestOnlyTheSamePartIsARepeat(t *testing.T) {
	changes := map[string]func(p *wire.LoadRequest){
		"nothing":  func(*wire.LoadRequest) {},
		"a weight": func(p *wire.LoadRequest) { p.W[0]++ },
		"an end":   func(p *wire.LoadRequest) { p.V[0] = p.U[0] },
		"a key":    func(p *wire.LoadRequest) { p.Key = append(make([]string, len(p.U)-1), "k") },
		"a vertex": func(p *wire.LoadRequest) { p.Vertices[0] = "other" },
		"last":     func(p *wire.LoadRequest) { p.Last = !p.Last },
	}
	for _, parts := range [][]*wire.LoadRequest{{triangle("x")}, {path("x", 0), path("x", 1)}, {path("x", 0), path("x", 1), path("x", 2)}} {
		for _, format1 := range []bool{false, true} {
			r := newReplica(t)
			for _, p := range parts {
				if format1 {
					check(t, r.propose(&Command_Load{p}))
				} else {
					check(t, r.load(p))
				}
			}
			before := proto.CloneOf(r.Graph("x"))
			for name, change := range changes {
				part, want := proto.CloneOf(parts[len(parts)-1]), model.ErrInvalid
				change(part)
				if name == "nothing" {
					want = nil
				}
				if err := r.load(part); !errors.Is(err, want) || !proto.Equal(r.Graph("x"), before) {
					t.Errorf("%d parts, format 1 %v, changing %s: %v, and the graph is %v", len(parts), format1, name, err, r.Graph("x"))
				}
			}
		}
	}
}

func TestNamedEdgesGoOnFromEarlierParts(t *testing.T) {
	r := newReplica(t)
	edge := func(u, v, key string) *wire.Edge { return &wire.Edge{U: u, V: v, Key: key, W: 1, Slope: 2} }
	for _, named := range []*wire.LoadEdgesRequest{
		{Graph: "g", Id: "g", More: true, Vertices: []string{"alone", "b"}, Edges: []*wire.Edge{edge("a", "b", "")}},
		{Graph: "g", Id: "g", Part: 1, Vertices: []string{"a"}, Edges: []*wire.Edge{edge("c", "a", ""), edge("b", "a", "k"), edge("c", "c", "")}},
	} {
		part, err := r.Numbered(r.Graph("g"), named)
		check(t, err)
		check(t, r.load(part))
	}
	want := &wire.LoadRequest{
		Graph: "g", Last: true, Settings: new(wire.Settings), Vertices: []string{"alone", "b", "a", "c"},
		U: []uint32{2, 3, 1, 3}, V: []uint32{1, 2, 2, 3}, W: []float64{1, 1, 1, 1}, Slope: []float64{2, 2, 2, 2}, Key: []string{"", "", "k", ""},
	}
	if got := r.export(); len(got) != 1 || !proto.Equal(got[0], want) {
		t.Errorf("got %v, want %v", got, want)
	}
	_, err := r.Numbered(nil, &wire.LoadEdgesRequest{Edges: []*wire.Edge{edge("a", "", "")}})
	refused(t, err, model.ErrInvalid)
}
