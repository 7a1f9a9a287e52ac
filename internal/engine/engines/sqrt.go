package engines

import (
	"math"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// decomposition is Yamazaki's square-root method. The forest is cut into connected
// clusters of about √n vertices. Each has a sorted list of the non-tree edges
// inside it, and one for each cluster to which it has any. The replacement of a
// tree edge is then the lightest head among the lists that span the cut.
//
// Every vertex is in one cluster, and every edge is either in the forest or in one list.
type decomposition struct {
	trees
	clusterOf []*cluster // by vertex
	clusters  int
	edges     int

	changes []update // what has entered and left the forest in this round
}

func newDecomposition(t clock) *decomposition { return &decomposition{trees: trees{clock: t}} }

func (d *decomposition) stride() int { return edgesPerWindow/(d.edges/d.largest()+len(d.parent)+1) + 1 }
func (d *decomposition) parts() int  { return d.clusters }
func (d *decomposition) stop()       {}

// largest bounds a cluster. Two neighbours that would fit in one are merged when either changes.
func (d *decomposition) largest() int { return 2 + 2*int(math.Sqrt(float64(len(d.parent)))) }

func (d *decomposition) run(rounds [][]update, report func(out, in []edge)) {
	for _, updates := range rounds {
		if len(d.parent) == 0 && !slices.ContainsFunc(updates, func(u update) bool { return u.remove }) {
			d.load(updates)
			report(nil, d.forest())
			continue
		}
		for _, u := range updates {
			if u.remove {
				d.remove(u.edge)
			} else {
				d.insert(u.edge)
			}
		}
		report(d.netChange())
	}
}

// netChange cancels the edges that both entered and left with the same numbers.
func (d *decomposition) netChange() (out, in []edge) {
	slices.SortStableFunc(d.changes, func(a, b update) int { return d.compare(a.edge, b.edge) })
	for i := 0; i < len(d.changes); i++ {
		switch c := d.changes[i]; {
		case i+1 < len(d.changes) && d.changes[i+1].Line == c.Line:
			i++
		case c.remove:
			out = append(out, c.edge)
		default:
			in = append(in, c.edge)
		}
	}
	d.changes = d.changes[:0]
	return out, in
}

func (d *decomposition) insert(e edge) {
	d.edges++
	d.grow(int(max(e.u, e.v)) + 1)
	for len(d.clusterOf) < len(d.parent) {
		d.clusterOf = append(d.clusterOf, nil)
		d.newCluster([]int32{int32(len(d.clusterOf) - 1)})
	}
	heaviest, closesCycle := d.heaviest(e.u, e.v)
	switch {
	case !closesCycle:
		d.enter(e)
		d.consolidate(e)
	case d.less(&e, &heaviest):
		d.leave(heaviest)
		d.file(heaviest)
		d.enter(e)
		d.consolidate(e, heaviest)
	default:
		d.file(e)
	}
}

func (d *decomposition) remove(e edge) {
	d.edges--
	if d.holds(e) == flat.None {
		d.unfile(e)
		return
	}
	d.leave(e)
	if replacement, found := d.replacement(d.clusterOf[e.u], d.clusterOf[e.v]); found {
		d.unfile(replacement)
		d.enter(replacement)
		d.consolidate(replacement)
	}
	d.consolidate(e)
}

// leave takes an edge out of the forest, which splits the cluster that it was inside.
func (d *decomposition) leave(e edge) {
	lower := d.holds(e)
	d.cut(lower)
	d.changes = append(d.changes, update{e, true})
	if a, b := d.clusterOf[e.u], d.clusterOf[e.v]; a == b {
		d.split(a, lower)
	} else {
		delete(a.neighbours, b)
		delete(b.neighbours, a)
	}
}

func (d *decomposition) enter(e edge) {
	d.link(e)
	d.changes = append(d.changes, update{edge: e})
	adjoin(d.clusterOf[e.u], d.clusterOf[e.v])
}

// replacement searches the two sides of a cut with equal effort, and reads the lists of the one that ends first.
func (d *decomposition) replacement(a, b *cluster) (lightest edge, found bool) {
	sides, marks := [2][]*cluster{{a}, {b}}, [2]uint64{d.walks + 1, d.walks + 2}
	a.mark = marks[0]
	b.mark = marks[1]
	d.walks = marks[1]
	var side int
	for done, work := [2]int{}, [2]int{}; done[side] < len(sides[side]); done[side]++ {
		after := func(side int) int { return work[side] + 1 + len(sides[side][done[side]].neighbours) }
		side = 0
		if after(1) < after(0) {
			side = 1
		}
		work[side] = after(side)
		for next := range sides[side][done[side]].neighbours {
			if next.mark != marks[side] {
				next.mark = marks[side]
				sides[side] = append(sides[side], next)
			}
		}
	}
	for _, c := range sides[side] {
		for far, outer := range c.lists {
			if head := &outer.edges[0]; far.mark != marks[side] && (!found || d.less(head, &lightest)) {
				lightest = *head
				found = true
			}
		}
	}
	return lightest, found
}

// load sorts once, and cuts the forest from the leaves up.
func (d *decomposition) load(updates []update) {
	r := newRecomputer(d.clock, (*sorting).kruskal)
	r.run([][]update{updates}, func(_, _ []edge) {})
	d.edges = len(updates)
	d.grow(r.vertices)
	for _, e := range r.forest() {
		d.meet(e)
	}
	order, reached := make([]int32, 0, r.vertices), make([]bool, r.vertices)
	for root := range int32(r.vertices) {
		next := len(order)
		if !reached[root] {
			order = append(order, root)
			reached[root] = true
		}
		for ; next < len(order); next++ {
			for _, v := range d.adjacent[order[next]] {
				if !reached[v] {
					order = append(order, v)
					reached[v] = true
					d.parent[v] = order[next]
				}
			}
		}
	}
	size, absorbed := flat.Filled([]int(nil), r.vertices, 1), make([]bool, r.vertices)
	for _, v := range slices.Backward(order) {
		if above := d.parent[v]; above != flat.None && size[above]+size[v] <= d.largest() {
			size[above] += size[v]
			absorbed[v] = true
		}
	}
	d.clusterOf = make([]*cluster, r.vertices)
	for _, v := range order {
		if above := d.parent[v]; absorbed[v] {
			c := d.clusterOf[above]
			c.vertices = append(c.vertices, v)
			d.clusterOf[v] = c
		} else {
			c := d.newCluster([]int32{v})
			if above != flat.None {
				adjoin(c, d.clusterOf[above])
			}
		}
	}
	for _, e := range r.forest() {
		if d.parent[e.u] == e.v {
			d.up[e.u] = e
		} else {
			d.up[e.v] = e
		}
	}
	for _, i := range r.order {
		if e := updates[i].edge; d.holds(e) == flat.None {
			l := between(d.clusterOf[e.u], d.clusterOf[e.v])
			l.edges = append(l.edges, e)
		}
	}
}
