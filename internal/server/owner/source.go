package owner

import (
	"context"
	"errors"
	"slices"

	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/server/peer"
	"github.com/kinetic-mst/kmst/internal/server/store"
)

// So many of the rows that are expected are asked for at once.
const rowsAhead = 4096

// source is a graph.Store that reads one version of a graph, wherever that is to be had. This node's own
// store serves if it has the version. Otherwise a scan goes to the voters, and a lookup to the leader,
// whose store alone is never behind. It is not safe for concurrent use.
type source struct {
	owner   *Owner
	ctx     context.Context
	id      string
	voters  []string
	version uint64
	orLater bool

	// local serves the lookups until the next release. It is nil if none has been made, or if remote is set.
	local  *store.Reading
	remote bool
	// expected lists the ages that Row has yet to be asked for, and fetched has the rows of the first few.
	expected []uint64
	fetched  map[uint64]model.Row
}

// release must come before the version changes.
func (s *source) release() {
	if s.local != nil {
		s.local.Close()
	}
	s.local, s.remote, s.expected, s.fetched = nil, false, nil, nil
}

func (s *source) request() *peer.ReadRequest {
	return &peer.ReadRequest{Graph: s.id, Version: s.version, OrLater: s.orLater}
}

// visitError marks the error of a visitor, after which no other node is tried.
type visitError struct{ error }

// ask tries one node after another. Each starts from the beginning of the answer.
func (s *source) ask(addresses []string, request *peer.ReadRequest, begin func(), visit func(packed []byte) error) error {
	var failures error
	for _, address := range addresses {
		begin()
		err := peer.Read.Stream(s.ctx, s.owner.network, address, request, func(part *peer.ReadResponse) error {
			if err := visit(part.Packed); err != nil {
				return visitError{err}
			}
			return nil
		})
		if ofVisitor, ok := errors.AsType[visitError](err); ok {
			return ofVisitor.error
		}
		if err == nil {
			return nil
		}
		failures = errors.Join(failures, err)
	}
	return failures
}

// scan visits a whole table. If a node fails part of the way, the next goes on from there.
func scan[Item any](
	s *source, request *peer.ReadRequest, visit func(Item) error,
	local func(*store.View, func(Item) error) error, unpack func([]byte, func(Item) error) error,
) error {
	own := s.owner.network.Address
	wait := slices.Contains(s.voters, own)
	if reading, err := s.owner.open(s.ctx, request, wait); err == nil {
		defer reading.Close()
		return local(reading.View, visit)
	}
	addresses := slices.DeleteFunc(slices.Clone(s.voters), func(address string) bool { return address == own })
	visited, seen := 0, 0
	return s.ask(append(addresses, s.owner.leaderAddress()), request, func() { seen = 0 }, func(packed []byte) error {
		return unpack(packed, func(item Item) error {
			seen++
			if seen <= visited {
				return nil
			}
			visited++
			return visit(item)
		})
	})
}

func (s *source) EachVertex(visit func(name string) error) error {
	request := s.request()
	request.Kind = &peer.ReadRequest_Vertices{Vertices: new(peer.Everything)}
	return scan(s, request, visit, (*store.View).EachVertex, store.UnpackNames)
}

func (s *source) Rows(visit func(model.Row) error) error {
	request := s.request()
	request.Kind = &peer.ReadRequest_Rows{Rows: new(peer.Everything)}
	return scan(s, request, visit, (*store.View).Rows, store.UnpackRows)
}

// isLocal reports whether this node's store can serve lookups.
func (s *source) isLocal() bool {
	if s.local == nil && !s.remote {
		var err error
		s.local, err = s.owner.store.Read(store.Wanted{ID: s.id, Version: s.version, OrLater: s.orLater, Indexed: true})
		s.remote = err != nil
	}
	return s.local != nil
}

func (s *source) lookUp(request *peer.ReadRequest, visit func(model.Row) error) error {
	return s.ask([]string{s.owner.leaderAddress()}, request, func() {}, func(packed []byte) error { return store.UnpackRows(packed, visit) })
}

func (s *source) Find(edges []graph.EdgeName, visit func(model.Row)) error {
	if s.isLocal() {
		return s.local.Find(edges, visit)
	}
	request, names := s.request(), new(peer.EdgeNames)
	for _, e := range edges {
		names.U, names.V, names.Key = append(names.U, e.U), append(names.V, e.V), append(names.Key, e.Key)
	}
	request.Kind = &peer.ReadRequest_Find{Find: names}
	return s.lookUp(request, func(r model.Row) error {
		visit(r)
		return nil
	})
}

func (s *source) RowsAt(v int32, visit func(model.Row) error) error {
	if s.isLocal() {
		return s.local.RowsAt(v, visit)
	}
	request := s.request()
	request.Kind = &peer.ReadRequest_AtVertex{AtVertex: v}
	return s.lookUp(request, visit)
}

func (s *source) Expect(ages []uint64) { s.expected = ages }

func (s *source) Row(age uint64) (r model.Row, found bool, err error) {
	if s.isLocal() {
		return s.local.Row(age)
	}
	if r, found = s.fetched[age]; found {
		return r, true, nil
	}
	ages := []uint64{age}
	if i := slices.Index(s.expected, age); i >= 0 {
		s.expected = s.expected[i:]
		ages = s.expected[:min(len(s.expected), rowsAhead)]
	}
	request := s.request()
	request.Kind = &peer.ReadRequest_Ages{Ages: &peer.Ages{Ages: ages}}
	s.fetched = map[uint64]model.Row{}
	err = s.lookUp(request, func(r model.Row) error {
		s.fetched[r.Age] = r
		return nil
	})
	r, found = s.fetched[age]
	return r, found, err
}
