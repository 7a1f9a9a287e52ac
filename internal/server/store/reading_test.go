package store

import (
	"errors"
	"io"
	"slices"
	"strconv"
	"testing"

	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/model"
)

// tryRead returns the error of a reading.
func (r *replica) tryRead(w Wanted) error {
	reading, err := r.Read(w)
	if err == nil {
		reading.Close()
	}
	return err
}

func TestReadNeedsTheWantedVersion(t *testing.T) {
	r := newReplica(t)
	check(t, r.load(triangle("g")))
	check(t, r.load(path("unfinished", 0)))
	check(t, r.propose(&Command_Commit{growth(r.Graph("g"))}))
	version := r.Graph("g").Version
	for _, c := range []struct {
		wanted Wanted
		want   error
	}{
		{Wanted{ID: "g", Version: version}, nil},
		{Wanted{ID: "g", Version: version + 1}, ErrBehind},
		{Wanted{ID: "g", Version: version + 1, OrLater: true}, ErrBehind},
		{Wanted{ID: "g", Version: version - 1}, ErrPassed},
		{Wanted{ID: "g", Version: version - 1, OrLater: true}, nil},
		{Wanted{ID: "unfinished", Version: r.Graph("unfinished").Version}, ErrBehind},
		{Wanted{ID: "unknown", OrLater: true}, ErrBehind},
	} {
		if err := r.tryRead(c.wanted); !errors.Is(err, c.want) {
			t.Errorf("%+v gives %v, want %v", c.wanted, err, c.want)
		}
	}
}

func TestSealedGraphIsNotRead(t *testing.T) {
	r := newReplica(t)
	check(t, r.load(triangle("g")))
	before := r.Graph("g").Version
	for piece := range growth(r.Graph("g")).Pieces() {
		check(t, r.tryRead(Wanted{ID: "g", Version: before}))
		check(t, r.commit(piece))
	}
	for r.Graph("g").Sealed {
		refused(t, r.tryRead(Wanted{ID: "g", Version: before}), ErrPassed)
		refused(t, r.tryRead(Wanted{ID: "g", Version: before, OrLater: true}), ErrBehind)
		refused(t, r.tryRead(Wanted{ID: "g", Version: before + 1}), ErrBehind)
		check(t, r.commit(SettleCommand("g")))
	}
	check(t, r.tryRead(Wanted{ID: "g", Version: before + 1}))
}

func TestUnindexedGraphIsOnlyScanned(t *testing.T) {
	r := newReplica(t)
	check(t, r.load(star("g", 1000)))
	scan, lookup := Wanted{ID: "g", OrLater: true}, Wanted{ID: "g", OrLater: true, Indexed: true}
	r.indexers.Wait()
	check(t, r.tryRead(lookup))
	r.interruptIndexing("g")
	check(t, r.tryRead(scan))
	refused(t, r.tryRead(lookup), ErrBehind)
}

func TestReadingOutlastsItsVersion(t *testing.T) {
	r := newReplica(t)
	check(t, r.load(triangle("g")))
	want := r.rows("g")
	reading, err := r.Read(Wanted{ID: "g", Version: r.Graph("g").Version})
	check(t, err)
	defer reading.Close()
	check(t, r.propose(&Command_Commit{growth(r.Graph("g"))}))
	check(t, r.propose(&Command_Drop{"g"}))
	var rows []model.Row
	check(t, reading.Rows(func(row model.Row) error {
		rows = append(rows, row)
		return nil
	}))
	names, err := reading.Vertices()
	if err != nil || !slices.Equal(rows, want) || !slices.Equal(names, []string{"a", "b", "c"}) {
		t.Errorf("the reading has the edges %v and the vertices %q, %v", rows, names, err)
	}
}

func TestEachVertexHasTheEdits(t *testing.T) {
	const leaves = 2000
	r, loaded := newReplica(t), star("g", leaves)
	check(t, r.load(loaded))
	want := slices.Concat(loaded.Vertices, make([]string, 5))
	var changes graph.Changes
	for _, number := range []int32{0, 1, 255, 256, 900, leaves, leaves + 1, leaves + 2, leaves + 5} {
		if number%2 == 0 {
			want[number] = ""
		} else {
			want[number] = "new-" + strconv.Itoa(int(number))
		}
		changes.Vertices = append(changes.Vertices, graph.VertexChange{Number: number, Name: want[number]})
	}
	g := r.Graph("g")
	check(t, r.propose(&Command_Commit{NewCommit(g, changes, g.Progress.Model(), leaves)}))
	view := r.View(r.Graph("g"))
	defer view.Release()
	for _, most := range []int{1, 256, leaves + 3, len(want) + 1} {
		var got []string
		err := view.EachVertex(func(name string) error {
			got = append(got, name)
			if len(got) == most {
				return io.ErrShortBuffer
			}
			return nil
		})
		if !slices.Equal(got, want[:min(most, len(want))]) || errors.Is(err, io.ErrShortBuffer) != (most <= len(want)) {
			t.Errorf("a visitor that takes %d names gets %d, or the wrong ones, and then %v", most, len(got), err)
		}
	}
}
