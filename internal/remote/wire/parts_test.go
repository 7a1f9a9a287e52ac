package wire

import (
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/model"
)

func TestPartsFitARequestAndLoseNothing(t *testing.T) {
	longest := strings.Repeat("x", model.MaxName)
	vertices := []string{"a", longest[10:], longest, "b"}
	rows := make([]model.Row, 150_000)
	for i := range rows {
		rows[i] = model.Row{U: math.MaxInt32, V: math.MaxInt32 - int32(i), W: float64(i), Slope: -1}
	}
	rows[5].Key, rows[40_000].Key, rows[len(rows)-2].Key = "k", longest, "last"

	var parts []*LoadRequest
	p := NewPacker("g", "id", &Settings{From: 1}, func(part *LoadRequest) error { parts = append(parts, part); return nil })
	var err error
	for _, name := range vertices {
		err = errors.Join(err, p.Vertex(name))
	}
	for _, r := range rows {
		err = errors.Join(err, p.Edge(r))
	}
	if err := errors.Join(err, p.Finish()); err != nil {
		t.Fatal(err)
	}

	var gotVertices []string
	var gotRows []model.Row
	for n, part := range parts {
		if part.Graph != "g" || part.Id != "id" || int(part.Part) != n || part.Last != (n == len(parts)-1) || (part.Settings != nil) != (n == 0) {
			t.Fatalf("part %d of %d is %q %q %d, last %v, with %v", n, len(parts), part.Graph, part.Id, part.Part, part.Last, part.Settings)
		}
		if size := proto.Size(part); size > MaxRequestBytes/2 {
			t.Errorf("part %d has %d bytes", n, size)
		}
		gotVertices = append(gotVertices, part.Vertices...)
		for i := range part.U {
			r := model.Row{U: int32(part.U[i]), V: int32(part.V[i]), W: part.W[i], Slope: part.Slope[i]}
			if part.Key != nil {
				r.Key = part.Key[i]
			}
			gotRows = append(gotRows, r)
		}
	}
	if !slices.Equal(gotVertices, vertices) || !slices.Equal(gotRows, rows) {
		t.Fatalf("%d vertices and %d rows are not those packed", len(gotVertices), len(gotRows))
	}
}

func TestPackerReturnsTheSendersError(t *testing.T) {
	p, full := NewPacker("g", "", nil, func(*LoadRequest) error { return io.ErrClosedPipe }), strings.Repeat("x", partBytes)
	for i, err := range []error{p.Vertex(full), p.Edge(model.Row{Key: full}), p.Flush(), p.Finish()} {
		if !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("call %d: %v", i, err)
		}
	}
}
