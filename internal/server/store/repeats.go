package store

import (
	"errors"
	"hash/maphash"

	"github.com/cockroachdb/pebble/v2"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// CheckLast refuses the last part of a load if, with it, a vertex or an edge would be
// listed twice. It reads the whole load, so a leader does it before the part enters the log.
func (s *Store) CheckLast(g *Graph, last *wire.LoadRequest) (refusal, failure error) {
	if refusal := s.admits(g, last); refusal != nil {
		return refusal, nil
	}
	return wholeLoad{s.db, g, last}.refuseRepeats()
}

// wholeLoad is the stored parts of a load, and the last one, which admits has passed.
type wholeLoad struct {
	reader pebble.Reader
	stored *Graph
	last   *wire.LoadRequest
}

// edgeName is the two ends of an edge, with u ≤ v, and its key.
type edgeName struct {
	u, v int32
	key  string
}

func (l wholeLoad) refuseRepeats() (refusal, failure error) {
	name, found, err := firstRepeat(int(l.stored.Progress.Vertices)+len(l.last.Vertices), l.vertices)
	if err != nil {
		return nil, err
	} else if found {
		return invalid("the vertex %s is listed twice", model.Quote(name)), nil
	}
	edge, found, err := firstRepeat(int(l.stored.Loaded)+len(l.last.U), l.edges)
	if err != nil || !found {
		return nil, err
	}
	named, number := model.Name{Key: edge.key}, int32(0)
	err = l.vertices(func(name string) error {
		if number == edge.u {
			named.U = name
		}
		if number == edge.v {
			named.V = name
		}
		number++
		return nil
	})
	return invalid("the edge %s is listed twice; parallel edges need keys", named.Quoted()), err
}

func (l wholeLoad) vertices(visit func(string) error) error {
	view := newView(l.reader, l.stored)
	defer view.Release()
	left := l.stored.Progress.Vertices // Another leader may be adding vertices after these.
	err := view.loadedVertices(0, func(name string) error {
		if left == 0 {
			return nil
		}
		left--
		return visit(name)
	})
	for i := 0; err == nil && i < len(l.last.Vertices); i++ {
		err = visit(l.last.Vertices[i])
	}
	return err
}

func (l wholeLoad) edges(visit func(edgeName) error) error {
	view := newView(l.reader, l.stored)
	defer view.Release()
	visitRow := func(r model.Row) error { return visit(edgeName{min(r.U, r.V), max(r.U, r.V), r.Key}) }
	err := view.loadedRows(1, l.stored.Loaded+1, visitRow)
	for i := 0; err == nil && i < len(l.last.U); i++ {
		err = visitRow(partRow(l.last, i))
	}
	return err
}

// errFound ends a pass over the items early.
var errFound = errors.New("found")

// firstRepeat finds the first item that equals an earlier one, among at most count.
// It keeps only a fingerprint of each. Where two agree, which by chance is rare, it
// goes through the items again to be sure.
func firstRepeat[T comparable](count int, all func(visit func(T) error) error) (repeat T, found bool, err error) {
	seed, seen, earlier := maphash.MakeSeed(), make(fingerprints, count+count/2+1), 0
	err = all(func(item T) error {
		earlier++
		if !seen.add(maphash.Comparable(seed, item)) {
			return nil
		}
		var err error
		found, err = occursAmong(item, earlier-1, all)
		if found {
			repeat = item
			return errFound
		}
		return err
	})
	if errors.Is(err, errFound) {
		err = nil
	}
	return repeat, found, err
}

// occursAmong reports whether an item is one of the first so many.
func occursAmong[T comparable](item T, first int, all func(visit func(T) error) error) (occurs bool, err error) {
	err = all(func(other T) error {
		if first == 0 {
			return errFound
		}
		first--
		occurs = occurs || other == item
		return nil
	})
	if errors.Is(err, errFound) {
		err = nil
	}
	return occurs, err
}

// fingerprints is an open-addressed set of the low halves of hashes. A free slot is 0, and one always remains.
type fingerprints []uint32

// add reports whether a hash may have been added before.
func (f fingerprints) add(hash uint64) (known bool) {
	fingerprint := max(uint32(hash), 1)
	for slot := int(hash >> 32 * uint64(len(f)) >> 32); ; slot++ {
		if slot == len(f) {
			slot = 0
		}
		switch f[slot] {
		case fingerprint:
			return true
		case 0:
			f[slot] = fingerprint
			return false
		}
	}
}
