package scale

import (
	"slices"
	"testing"

	"github.com/kinetic-mst/kmst/internal/model"
)

func TestClientsGetWholeEdgesInOrder(t *testing.T) {
	in, err := (&Config{Shape: "random", Calls: 1000}).newInput(t.Context(), 200, 1)
	if err != nil {
		t.Fatal(err)
	}
	total := 0
	for i, part := range divideByEdge(in.updates, 4) {
		others := func(op model.Op) bool {
			return !slices.ContainsFunc(part, func(own model.Op) bool { return own.Name == op.Name })
		}
		if want := slices.DeleteFunc(slices.Clone(in.updates), others); !slices.Equal(part, want) || len(part) < 200 {
			t.Errorf("client %d has %d updates, and its edges have %d", i, len(part), len(want))
		}
		total += len(part)
	}
	if total != len(in.updates) {
		t.Errorf("the clients have %d of %d updates", total, len(in.updates))
	}
}
