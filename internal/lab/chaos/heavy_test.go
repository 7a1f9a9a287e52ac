package chaos

import (
	"math/rand/v2"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

func TestAHeavyGraphIsOneRequestAndItsForestNamesEveryVertex(t *testing.T) {
	h, err := newHeavy(rand.New(rand.NewPCG(1, 1)))
	must(t, err)
	if size := proto.Size(h.part); size < heavyBytes || size > wire.MaxRequestBytes {
		t.Errorf("the request has %d bytes", size)
	}
	if edges := len(h.forest[0].Edges); edges != heavyVertices-1 {
		t.Errorf("the forest has %d edges for %d vertices", edges, heavyVertices)
	}
}
