package streams

import "github.com/kinetic-mst/kmst/internal/model"

// edgeSet follows which pairs have an edge without a key. A pair in the map is known to be
// present or absent. Any other is absent, unless partial is set.
type edgeSet struct {
	present map[string]bool
	// partial says that the graph may hold a pair that is not in the map.
	partial bool
	pair    []byte
}

func newEdgeSet(opts Options) (*edgeSet, error) {
	s := &edgeSet{present: map[string]bool{}}
	if opts.Graph.Edges == 0 {
		return s, nil
	}
	s.partial = opts.Edges == nil
	if s.partial {
		return s, nil
	}
	return s, opts.Edges(func(n model.Name) { s.apply(model.OpSet, n) })
}

// apply takes note of an update, and reports false if the graph is known to refuse it.
func (s *edgeSet) apply(kind model.OpKind, n model.Name) bool {
	s.pair = n.AppendPair(s.pair[:0])
	present, known := s.present[string(s.pair)]
	wanted := kind != model.OpDelete
	switch {
	case present == wanted && (known || !s.partial):
		return kind == model.OpSet
	case wanted || s.partial:
		s.present[string(s.pair)] = wanted
	default:
		delete(s.present, string(s.pair))
	}
	return true
}
