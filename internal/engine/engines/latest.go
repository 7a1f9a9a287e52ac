package engines

import "github.com/kinetic-mst/kmst/internal/engine/flat"

// A window ends when its method has gone through about this many edges, so that a caller can stop between two.
const edgesPerWindow = 1 << 22

// latest is the forest of a method that works it out afresh each time.
type latest struct {
	clock
	edges []edge // in order of weight
	span  int    // one more than the highest vertex
	sets  flat.Sets
}

// replace takes over a list in order of weight. It returns the change, and the old list for reuse.
func (l *latest) replace(edges []edge, span int) (out, in, spare []edge) {
	spare = l.edges
	l.edges = edges
	l.span = span
	old := spare
	for len(old) > 0 && len(edges) > 0 {
		switch {
		case old[0].Line == edges[0].Line:
			old, edges = old[1:], edges[1:]
		case l.less(&old[0], &edges[0]):
			out = append(out, old[0])
			old = old[1:]
		default:
			in = append(in, edges[0])
			edges = edges[1:]
		}
	}
	return append(out, old...), append(in, edges...), spare[:0]
}

func (l *latest) forest() []edge { return l.edges }

// heaviest is the edge with which Kruskal's algorithm joins u to v.
func (l *latest) heaviest(u, v int32) (edge, bool) {
	l.sets = flat.Identity(l.sets, max(l.span, int(max(u, v))+1))
	for _, e := range l.edges {
		l.sets.Join(e.u, e.v)
		if l.sets.Find(u) == l.sets.Find(v) {
			return e, true
		}
	}
	return edge{}, false
}
