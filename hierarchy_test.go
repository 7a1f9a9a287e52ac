package kmst_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst"
)

func ExampleGraph_Hierarchy() {
	ctx := context.Background()
	g, err := kmst.Open(ctx, kmst.FromReader(strings.NewReader("a b 1\nb c 5\nc d 2\n"), "graph", kmst.ReadOptions{}), kmst.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer g.Close()
	h, err := g.Hierarchy(ctx)
	if err != nil {
		log.Print(err)
		return
	}
	near, err := h.Within(1)
	fmt.Println(near, err)
	fmt.Println(h.Split(2))
	fmt.Println(h.Vertices(), h.Merges())
	// Output:
	// [[a b] [c] [d]] <nil>
	// [[a b] [c d]]
	// [a b c d] [{0 1 1 2} {2 3 2 2} {4 5 5 4}]
}

func TestHierarchyFollowsTheGraph(t *testing.T) {
	ctx := t.Context()
	g, err := kmst.Open(ctx, kmst.FromReader(strings.NewReader("7 gone 1\n7 b 1 1\nb c 2\nc 9 0\n"), "graph", kmst.ReadOptions{}), kmst.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer g.Close()
	after := func(ops ...kmst.Op) *kmst.Hierarchy {
		_, applied := g.Apply(ctx, ops...)
		h, err := g.Hierarchy(ctx)
		if err := errors.Join(applied, err); err != nil {
			t.Fatal(err)
		}
		return h
	}
	first := after()
	later := after(kmst.AddVertex("alone"), kmst.DeleteVertex("gone"), kmst.DeleteVertex("9"), kmst.AdvanceTo(5))
	if got, want := fmt.Sprint(first.T, first.Split(2), later.T, later.Split(3)), "0 [[7 gone b] [c 9]] 5 [[7] [b c] [alone]]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if _, err := later.Within(math.NaN()); !errors.Is(err, kmst.ErrInvalid) {
		t.Errorf("a threshold of NaN gave %v", err)
	}
	groups := later.Split(3)
	groups[0] = append(groups[0], "mine")
	if groups[1][0] != "b" {
		t.Errorf("appending to one group has altered the next: %v", groups)
	}
}
