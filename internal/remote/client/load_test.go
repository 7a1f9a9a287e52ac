package client_test

import (
	"context"
	"errors"
	"net/http"
	"net/http/httptest"
	"strconv"
	"sync/atomic"
	"testing"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// tallyingNode accepts any load, and counts what it is sent.
type tallyingNode struct {
	wire.UnimplementedKmstHandler
	vertices, edges, drops atomic.Int64
}

func (n *tallyingNode) Load(_ context.Context, part *wire.LoadRequest) (*wire.LoadResponse, error) {
	n.vertices.Add(int64(len(part.Vertices)))
	n.edges.Add(int64(len(part.U)))
	return &wire.LoadResponse{Id: part.Id}, nil
}

func (n *tallyingNode) Drop(context.Context, *wire.DropRequest) (*wire.DropResponse, error) {
	n.drops.Add(1)
	return new(wire.DropResponse), nil
}

// create loads a source into the node, which it serves on loopback.
func (n *tallyingNode) create(t *testing.T, source *kmst.Source) error {
	t.Helper()
	_, handler := wire.NewKmstHandler(n)
	server := httptest.NewUnstartedServer(handler)
	server.Config.Protocols = new(http.Protocols)
	server.Config.Protocols.SetUnencryptedHTTP2(true)
	server.Start()
	defer server.Close()
	d, err := kmst.Connect([]string{server.Listener.Addr().String()}, kmst.ConnectOptions{})
	if err != nil {
		t.Fatal(err)
	}
	defer d.Close()
	_, err = d.Create(t.Context(), "roads", source, kmst.Options{})
	return err
}

const side = 400

// longSource is too long to be resolved in memory. It lists a complete bipartite
// graph in one direction and then in the other, and ends with the given edges.
func longSource(last ...kmst.Edge) *kmst.Source {
	return kmst.FromEdges(func(yield func(kmst.Edge) bool) {
		for i := range 2 * side * side {
			e := kmst.Edge{U: strconv.Itoa(i % side), V: strconv.Itoa(side + i/side%side), W: 1}
			if i >= side*side {
				e.U, e.V = e.V, e.U
			}
			if !yield(e) {
				return
			}
		}
		for _, e := range last {
			if !yield(e) {
				return
			}
		}
	})
}

func TestALongLoadSendsEachEdgeOnce(t *testing.T) {
	n := new(tallyingNode)
	if err := n.create(t, longSource()); err != nil {
		t.Fatal(err)
	}
	if n.vertices.Load() != 2*side || n.edges.Load() != side*side {
		t.Errorf("the node had %d vertices and %d edges", n.vertices.Load(), n.edges.Load())
	}
}

func TestALateClashReadsAsInAnEmbeddedRun(t *testing.T) {
	source := longSource(kmst.Edge{U: "0", V: "400", W: 2}, kmst.Edge{U: "400", V: "0", Key: "2", W: 3})
	_, want := kmst.Open(t.Context(), source, kmst.Options{})
	if !errors.Is(want, kmst.ErrEdgeExists) {
		t.Fatalf("the embedded run gave %v", want)
	}
	n := new(tallyingNode)
	if err := n.create(t, source); !errors.Is(err, kmst.ErrEdgeExists) || err.Error() != want.Error() {
		t.Errorf("got %v, want %v", err, want)
	}
	if n.drops.Load() != 1 {
		t.Errorf("the load was dropped %d times", n.drops.Load())
	}
}
