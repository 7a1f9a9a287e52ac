package engines

import (
	"cmp"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// recomputer keeps nothing but the edges, and starts from them each time.
type recomputer struct {
	latest
	sorting
	solve func(*sorting)
	gone  int // how many removed edges are still listed
}

// sorting is a graph's edges by age, and the working memory of Kruskal's algorithm.
type sorting struct {
	t        clock
	lines    []exact.Line
	ends     [][2]int32 // a removed edge stays for a while, as a loop
	vertices int

	order  []int32
	items  []item
	sorter exact.Sorter
	joined flat.Sets
	chosen []edge
}

func newRecomputer(t clock, solve func(*sorting)) *recomputer {
	return &recomputer{latest: latest{clock: t}, sorting: sorting{t: t}, solve: solve}
}

func (r *recomputer) stride() int { return edgesPerWindow/(len(r.lines)+1) + 1 }
func (r *recomputer) parts() int  { return 0 }
func (r *recomputer) stop()       {}

func (r *recomputer) run(rounds [][]update, report func(out, in []edge)) {
	for _, updates := range rounds {
		for _, u := range updates {
			r.apply(u)
		}
		if 8*r.gone > len(r.lines) {
			r.sweep()
		}
		r.joined = flat.Identity(r.joined, r.vertices)
		r.solve(&r.sorting)
		out, in, spare := r.replace(r.chosen, r.vertices)
		r.chosen = spare
		report(out, in)
	}
}

func (r *recomputer) apply(u update) {
	n := len(r.lines)
	if n == 0 || u.ID > r.lines[n-1].ID {
		r.lines = append(flat.Roomy(r.lines, 1), u.Line)
		r.ends = append(flat.Roomy(r.ends, 1), [2]int32{u.u, u.v})
		r.vertices = max(r.vertices, int(max(u.u, u.v))+1)
		return
	}
	i, _ := slices.BinarySearchFunc(r.lines, u.ID, func(l exact.Line, id uint64) int { return cmp.Compare(l.ID, id) })
	if u.remove {
		r.ends[i] = [2]int32{}
		r.gone++
	} else { // The same step has removed the edge, to reweigh it.
		r.lines[i] = u.Line
		r.ends[i] = [2]int32{u.u, u.v}
		r.gone--
	}
}

// sweep closes the holes that removed edges have left.
func (r *recomputer) sweep() {
	kept := 0
	for i, ends := range r.ends {
		if ends[0] != ends[1] {
			r.lines[kept] = r.lines[i]
			r.ends[kept] = ends
			kept++
		}
	}
	r.lines = r.lines[:kept]
	r.ends = r.ends[:kept]
	r.gone = 0
}

func (s *sorting) kruskal() {
	s.order = flat.Identity(s.order, len(s.lines))
	s.scan()
}

// scan sorts the edges in order, and takes those that join two trees.
func (s *sorting) scan() {
	s.sorter.Sort(s.order, s.lines, float64(s.t))
	for _, i := range s.order {
		ends := s.ends[i]
		joinsTwoTrees := s.joined.Join(ends[0], ends[1])
		if joinsTwoTrees {
			s.chosen = append(s.chosen, edge{s.lines[i].At(float64(s.t)), s.lines[i], ends[0], ends[1]})
			if s.spanned() {
				return
			}
		}
	}
}

func (s *sorting) spanned() bool { return len(s.chosen) == s.vertices-1 }
