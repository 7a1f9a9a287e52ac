package formats

import "github.com/kinetic-mst/kmst/internal/model"

// appendPair appends what two ends have in common in either order.
func appendPair(dst []byte, n model.Name) []byte {
	return append(append(append(dst, min(n.U, n.V)...), notUTF8), max(n.U, n.V)...)
}

// edgeSet follows which pairs have an edge without a key.
type edgeSet struct {
	present map[string]bool
	// partial says that the graph may hold a pair that is not in the map.
	partial bool
	pair    []byte
}

func newEdgeSet(opts StreamOptions) (*edgeSet, error) {
	s := &edgeSet{present: map[string]bool{}}
	if opts.Graph.Edges == 0 {
		return s, nil
	}
	if s.partial = opts.Edges == nil; s.partial {
		return s, nil
	}
	return s, opts.Edges(func(n model.Name) { s.admit(model.OpSet, n) })
}

// admit takes note of an update, and reports false if the graph is known to refuse it.
func (s *edgeSet) admit(kind model.OpKind, n model.Name) bool {
	s.pair = appendPair(s.pair[:0], n)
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
