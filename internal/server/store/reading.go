package store

import (
	"encoding/binary"
	"errors"

	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/model"
)

// These say why a store cannot serve a Reading.
var (
	ErrBehind = errors.New("this node's store does not have that version of the graph yet")
	ErrPassed = errors.New("this node's store has a later version of the graph")
)

// Wanted is the state of a graph that a reader needs.
type Wanted struct {
	ID      string
	Version uint64
	// OrLater says that a later version will do.
	OrLater bool
	// Indexed says that the reader will find edges by their ends.
	Indexed bool
}

// Reading is a view of a whole graph at one version, whatever is written meanwhile.
type Reading struct {
	*View
	snapshot *Snapshot
}

// Read returns a reading, which must be closed. It does not wait for the version to come.
//
// The graph's entry is read from the snapshot itself. A Restore writes that after all the
// graph's data, so a store that is being replaced never gives a part of a graph for the whole.
func (s *Store) Read(w Wanted) (*Reading, error) {
	snapshot := s.Snapshot()
	g, err := snapshot.wanted(w)
	if err != nil {
		snapshot.Close()
		return nil, err
	}
	return &Reading{snapshot.View(g), snapshot}, nil
}

func (s *Snapshot) wanted(w Wanted) (*Graph, error) {
	g := new(Graph)
	value, _, err := get(s.snapshot, append([]byte{graphKey}, w.ID...))
	if err == nil {
		err = proto.Unmarshal(value, g)
	}
	indexing := false
	if err == nil && w.Indexed {
		_, indexing, err = get(s.snapshot, unindexed.prefix(g.Number))
	}
	switch {
	case err != nil:
		return nil, err
	case g.Version > w.Version && !w.OrLater:
		return nil, ErrPassed
	case !g.Ready || g.Sealed || g.Version < w.Version || indexing:
		return nil, ErrBehind
	}
	return g, nil
}

// Close lets the store forget that version.
func (r *Reading) Close() {
	r.Release()
	r.snapshot.Close()
}

// PackRow appends an edge to those that UnpackRows reads.
func PackRow(dst []byte, r model.Row) []byte { return appendRow(binary.AppendUvarint(dst, r.Age), r) }

// UnpackRows visits what PackRow wrote.
func UnpackRows(packed []byte, visit func(model.Row) error) error {
	for len(packed) > 0 {
		var r model.Row
		age, encoded := readNumber(packed)
		packed = readRow(&r, encoded, age)
		if err := visit(r); err != nil {
			return err
		}
	}
	return nil
}

// PackName appends a name to those that UnpackNames reads.
func PackName(dst []byte, name string) []byte { return appendText(dst, name) }

// UnpackNames visits what PackName wrote. The names share one allocation.
func UnpackNames(packed []byte, visit func(name string) error) error {
	for all := string(packed); len(packed) > 0; {
		var name []byte
		name, packed = readText(packed)
		end := len(all) - len(packed)
		if err := visit(all[end-len(name) : end]); err != nil {
			return err
		}
	}
	return nil
}
