//go:build unix

package e2e

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"sync"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/lab/fleet"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/client"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

func TestEntriesOfTheLog(t *testing.T) {
	t.Parallel()
	d := found(t, 3)
	leader := d.leader(t, 3)
	loadTriangle(t, leader, "g")
	t.Run("clients share them", func(t *testing.T) { shareCommits(t, d, leader) })
	t.Run("queries make none", func(t *testing.T) { queryWithoutEntries(t, d) })
}

// addLeaves hangs new leaves on the triangle, each with a call that it sends twice. An addition that was applied twice would be refused.
func addLeaves(ctx context.Context, via *client.Client, name string, count int) error {
	for i := range count {
		add := model.Op{Kind: model.OpAdd, Edge: model.Edge{Name: model.Name{U: "a", V: fmt.Sprint(name, "-", i)}}}
		request := &wire.ApplyRequest{Graph: "g", Client: name, Sequence: uint64(i + 1), Ops: []*wire.Op{wire.FromOp(&add)}}
		first, err := via.Apply(ctx, request)
		if err != nil {
			return err
		}
		if first.Done != 1 || len(first.Records) != 1 || first.Records[0].In[0].V != add.V {
			return fmt.Errorf("the addition of %s got %v", add.V, first)
		}
		again, err := via.Apply(ctx, request)
		if err != nil || !proto.Equal(again, first) {
			return errors.Join(fmt.Errorf("the addition of %s got %v, and its repeat %v", add.V, first, again), err)
		}
	}
	return nil
}

func shareCommits(t *testing.T, d deployment, leader *fleet.Node) {
	const clients, each = 16, 10
	const updates = clients * each
	via, err := client.New(d.Addresses(), nil, hung)
	must(t, err)
	defer via.Close()
	before, ctx := metric(t, leader, "kmst_applied_index"), bounded(t)
	var adding sync.WaitGroup
	for i := range clients {
		adding.Go(func() {
			if err := addLeaves(ctx, via, fmt.Sprint("client", i), each); err != nil {
				t.Error(err)
			}
		})
	}
	adding.Wait()
	if entries := metric(t, leader, "kmst_applied_index") - before; entries >= updates {
		t.Errorf("%d updates made %v entries", updates, entries)
	}
	if g := listed(t, leader, "g"); g.Edges != 3+updates || g.Sequence != updates {
		t.Errorf("after %d updates the graph is %v", updates, g)
	}
}

// An election makes entries too, so the queries are repeated until none comes between.
func queryWithoutEntries(t *testing.T, d deployment) {
	eventually(t, func() error {
		leader := d.leader(t, 3)
		before := metric(t, leader, "kmst_applied_index")
		for _, n := range d.Nodes {
			call(t, n, "Apply", `{"graph":"g","ops":[{"weight":{}},{"next":{}},{"bottleneck":{"u":"a","v":"c"}}]}`).is(t, http.StatusOK, "TYPE_BOTTLENECK")
			call(t, n, "Apply", `{"graph":"g","client":"reader","sequence":1,"ops":[{"forest":{}}]}`).is(t, http.StatusOK, "TYPE_FOREST")
			call(t, n, "Describe", `{"graph":"g"}`).is(t, http.StatusOK, "weight")
			call(t, n, "List", "{}").is(t, http.StatusOK, `"g"`)
		}
		entries := metric(t, leader, "kmst_applied_index") - before
		return unless(entries == 0, "the queries made %v entries", entries)
	})
}
