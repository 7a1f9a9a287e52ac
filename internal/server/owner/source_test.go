package owner

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/server/peer"
	"github.com/kinetic-mst/kmst/internal/server/store"
)

// keyedPath has names and keys so long that a scan of either takes several parts. Its rows are as the store has them.
func keyedPath() (edges []model.Edge, names []string, rows []model.Row) {
	const count = 40
	padding := strings.Repeat("_", partBytes/10)
	for i := range count + 1 {
		names = append(names, fmt.Sprint(i, padding))
	}
	for i := range int32(count) {
		row := model.Row{U: i, V: i + 1, Age: uint64(i + 1), W: float64(i), Slope: -1, Key: fmt.Sprint(padding, i)}
		rows = append(rows, row)
		edges = append(edges, row.Named(names))
	}
	return edges, names, rows
}

// sourceAt reads the present version of a graph for a node.
func (d *deployment) sourceAt(t *testing.T, address, id string) *source {
	s := &source{owner: d.owners[address], ctx: t.Context(), id: id, voters: allVoters, version: d.store().Graph(id).Version}
	t.Cleanup(s.release)
	return s
}

func collect[Item any](t *testing.T, each func(func(Item) error) error) (items []Item) {
	t.Helper()
	check(t, each(func(item Item) error {
		items = append(items, item)
		return nil
	}))
	return items
}

// countReads counts the readings that the node at an address serves.
func countReads(address string, count *atomic.Int32) func(*Owner) {
	return func(o *Owner) {
		if o.network.Address != address {
			return
		}
		peer.Read.Serve(o.network, func(ctx context.Context, request *peer.ReadRequest, send func(*peer.ReadResponse) error) error {
			count.Add(1)
			return o.read(ctx, request, send)
		})
	}
}

// failAfter lets so many messages be sent, and fails at the next.
func failAfter[Message any](count int, send func(*Message) error) func(*Message) error {
	return func(m *Message) error {
		if count == 0 {
			return errPlanted
		}
		count--
		return send(m)
	}
}

// failReads makes some nodes fail each reading after so many parts.
func failReads(parts int, addresses ...string) func(*Owner) {
	return func(o *Owner) {
		if !slices.Contains(addresses, o.network.Address) {
			return
		}
		peer.Read.Serve(o.network, func(ctx context.Context, request *peer.ReadRequest, send func(*peer.ReadResponse) error) error {
			return o.read(ctx, request, failAfter(parts, send))
		})
	}
}

func TestEveryNodeReadsTheSameGraph(t *testing.T) {
	t.Parallel()
	d := newDeployment(t)
	edges, names, rows := keyedPath()
	id := d.load(t, edges, nil, false)
	for _, address := range allNodes {
		s := d.sourceAt(t, address, id)
		if !slices.Equal(collect(t, s.EachVertex), names) || !slices.Equal(collect(t, s.Rows), rows) {
			t.Errorf("the %s scans another graph", address)
		}
		at := collect(t, func(visit func(model.Row) error) error { return s.RowsAt(7, visit) })
		if len(at) != 2 || !slices.Contains(at, rows[6]) || !slices.Contains(at, rows[7]) {
			t.Errorf("the %s finds %d edges at a vertex, or the wrong ones", address, len(at))
		}
		var found []model.Row
		wanted := []graph.EdgeName{{U: 3, V: 4}, {U: 3, V: 4, Key: rows[3].Key}, {U: 5, V: 9, Key: rows[5].Key}}
		check(t, s.Find(wanted, func(r model.Row) { found = append(found, r) }))
		if !slices.Equal(found, rows[3:4]) {
			t.Errorf("the %s finds %d edges by name, or the wrong one", address, len(found))
		}
		if _, exists, err := s.Row(1000); exists || err != nil {
			t.Errorf("the %s finds an edge of an age to come: %v, %v", address, exists, err)
		}
	}
}

func TestExpectedRowsAreFetchedTogether(t *testing.T) {
	t.Parallel()
	var reads atomic.Int32
	d := newDeployment(t, countReads(leader, &reads))
	edges, _, rows := keyedPath()
	s := d.sourceAt(t, worker, d.load(t, edges, nil, false))
	slices.Reverse(rows)
	var ages []uint64
	for _, r := range rows {
		ages = append(ages, r.Age)
	}
	s.Expect(ages)
	for _, want := range rows {
		if got, found, err := s.Row(want.Age); got != want || !found || err != nil {
			t.Fatalf("the edge of age %d comes with the age %d: %v, %v", want.Age, got.Age, found, err)
		}
	}
	if got := reads.Load(); got != 4 {
		t.Errorf("keys that fill 4 parts took %d readings", got)
	}
}

func TestScanGoesOnWhereAVoterFailed(t *testing.T) {
	t.Parallel()
	edges, names, rows := keyedPath()
	for _, parts := range []int{0, 2} {
		var reads atomic.Int32
		d := newDeployment(t, failReads(parts, voter), countReads(leader, &reads))
		s := d.sourceAt(t, worker, d.load(t, edges, nil, false))
		if !slices.Equal(collect(t, s.EachVertex), names) || !slices.Equal(collect(t, s.Rows), rows) || reads.Load() != 2 {
			t.Errorf("after a failure at part %d, the scans are wrong, or took %d readings of the leader", parts, reads.Load())
		}
	}
}

func TestScanFailsIfEveryVoterDoes(t *testing.T) {
	t.Parallel()
	d := newDeployment(t, failReads(1, allVoters...))
	edges, _, _ := keyedPath()
	s := d.sourceAt(t, worker, d.load(t, edges, nil, false))
	failsWith(t, s.Rows(func(model.Row) error { return nil }), errPlanted.Error())
}

func TestErrorOfAVisitorEndsAScan(t *testing.T) {
	t.Parallel()
	d := newDeployment(t)
	s, visits := d.sourceAt(t, worker, d.load(t, smallGraph(), nil, false)), 0
	err := s.Rows(func(model.Row) error {
		visits++
		return errPlanted
	})
	if !errors.Is(err, errPlanted) || visits != 1 {
		t.Errorf("the scan made %d visits, and ended with %v", visits, err)
	}
}

func TestOnlyTheWantedVersionIsRead(t *testing.T) {
	t.Parallel()
	x := newDeployment(t).begin(t, setup{edges: smallGraph()})
	passed := x.sourceAt(t, worker, x.id)
	result, err := x.send(x.runRequest(request("a", set("a", "b", 7, 0))))
	check(t, err)
	x.log(t, &store.Command{Kind: &store.Command_Commit{Commit: result.Commit}}, leader)

	behind := x.sourceAt(t, voter, x.id)
	row, _, err := behind.Row(1)
	if scanned := collect(t, behind.Rows)[0]; err != nil || row.W != 7 || scanned.W != 7 {
		t.Errorf("a voter that is behind reads %v and %v, %v", row, scanned, err)
	}
	_, _, err = passed.Row(1)
	failsWith(t, err, store.ErrPassed.Error())
	passed.orLater = true
	if row, _, err := passed.Row(1); err != nil || row.W != 7 {
		t.Errorf("a reader that takes a later version gets %v, %v", row, err)
	}
}
