package store

import (
	"bytes"
	"errors"
	"strconv"
	"testing"

	"github.com/cockroachdb/pebble/v2"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// star is a whole load whose index has many pages.
func star(name string, leaves uint32) *wire.LoadRequest {
	p := &wire.LoadRequest{Graph: name, Id: name, Last: true, Vertices: []string{"hub"}}
	for i := range leaves {
		p.Vertices = append(p.Vertices, strconv.Itoa(int(i)))
		p.U, p.V, p.W = append(p.U, 0), append(p.V, i+1), append(p.W, 1)
	}
	return p
}

// interruptIndexing leaves a graph as if only the first pages of its index had been written.
func (r *replica) interruptIndexing(id string) {
	r.t.Helper()
	r.indexers.Wait()
	number := r.Graph(id).Number
	check(r.t, r.db.DeleteRange(endPages.key(number, 500), (endPages+1).prefix(number), pebble.NoSync))
	check(r.t, r.db.Set(unindexed.prefix(number), nil, pebble.NoSync))
}

func TestUnfinishedIndexIsWholeInASnapshotAndAfterARestart(t *testing.T) {
	r := newReplica(t)
	for _, id := range []string{"first", "second", "third"} {
		check(t, r.load(star(id, 1000)))
	}
	check(t, r.propose(&Command_Commit{growth(r.Graph("third"))}))
	r.indexers.Wait()
	keys, want := r.keys(), r.save()

	r.interruptIndexing("first")
	r.interruptIndexing("third")
	if r.keys() >= keys || !bytes.Equal(r.save(), want) {
		t.Fatalf("with %d keys of %d, the snapshot is not that of the whole store", r.keys(), keys)
	}
	r.restart()
	view := r.View(r.Graph("first"))
	defer view.Release()
	if row, found, err := findOne(view, 0, 900, ""); !found || row.Age != 900 {
		t.Errorf("after a restart the edge is %v, %v", row, err)
	}
	if r.keys() != keys || !bytes.Equal(r.save(), want) {
		t.Errorf("after a restart there are %d keys, want %d", r.keys(), keys)
	}
}

func TestIndexDoesNotOutlastItsGraph(t *testing.T) {
	r := newReplica(t)
	empty := r.save()
	for _, remove := range []func() error{
		func() error { return r.propose(&Command_Drop{"g"}) },
		func() error { return r.Restore(bytes.NewReader(empty)) },
	} {
		check(t, r.load(star("g", 100_000)))
		check(t, remove())
		if keys := r.keys(); keys > 0 {
			t.Fatalf("%d keys are left", keys)
		}
	}
}

// Trusting the leader is what keeps the last entry of a load from reading all the others.
func TestLastPartIsCheckedOnce(t *testing.T) {
	last := &wire.LoadRequest{Graph: "path", Id: "x", Part: 2, Last: true, U: []uint32{0}, V: []uint32{1}, W: []float64{9}}
	for _, c := range []struct {
		checked uint64
		want    error
	}{{0, model.ErrInvalid}, {7, model.ErrInvalid}, {1, nil}} {
		r := newReplica(t)
		check(t, r.load(path("x", 0)))
		check(t, r.load(path("x", 1)))
		refusal, failure := r.CheckLast(r.Graph("x"), last)
		if want := `invalid value: the edge "0" "1" is listed twice; parallel edges need keys`; failure != nil || refusal == nil || refusal.Error() != want {
			t.Fatalf("the check gives %v and %v, want %s", refusal, failure, want)
		}
		if err := r.commit(&Command{Kind: &Command_Load{last}, Checked: c.checked}); !errors.Is(err, c.want) {
			t.Errorf("checked as load %d, the part gives %v, want %v", c.checked, err, c.want)
		}
	}
}

func TestFirstRepeatIsExact(t *testing.T) {
	upTo := func(n int, more ...int) func(func(int) error) error {
		return func(visit func(int) error) error {
			for i := range n + len(more) {
				item := i
				if i >= n {
					item = more[i-n]
				}
				if err := visit(item); err != nil {
					return err
				}
			}
			return nil
		}
	}
	if repeat, found, err := firstRepeat(1003, upTo(1000, 2000, 999, 0)); repeat != 999 || !found || err != nil {
		t.Errorf("found %d, %v, %v", repeat, found, err)
	}
	if _, found, err := firstRepeat(1000, upTo(1000)); found || err != nil {
		t.Errorf("among distinct items: %v, %v", found, err)
	}
	// This is what settles two fingerprints that agree by chance.
	if occurs, err := occursAmong(7, 7, upTo(1000)); occurs || err != nil {
		t.Errorf("an item is its own repeat: %v, %v", occurs, err)
	}
}
