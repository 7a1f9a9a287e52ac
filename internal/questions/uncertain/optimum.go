package uncertain

import (
	"context"
	"fmt"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/questions/sensitivity"
	"github.com/kinetic-mst/kmst/lca"
)

// MostConflicts bounds the memory of Optimum.
const MostConflicts = 1 << 27

// Optimum is the fewest probes that prove some forest minimum, given the true weights.
//
// A proof needs the upper limit of each forest edge p to be at most the lower limit
// of each other edge f whose path has p. If p's true weight is above f's lower
// limit, f must be probed; if f's is below p's upper limit, p must. Any conflict
// that remains is settled by probing either, so the rest is a vertex cover of a
// bipartite graph, which is as large as a maximum matching. Where several forests
// are minimum, the edges that tie must all be probed, so the choice does not matter.
func Optimum(ctx context.Context, vertices int, edges []Interval, weights []float64) (int, error) {
	g := sensitivity.Graph{Vertices: vertices, Ends: make([][2]int32, len(edges)), Lines: make([]exact.Line, len(edges)), InForest: make([]bool, len(edges))}
	for i, e := range edges {
		g.Ends[i] = [2]int32{e.U, e.V}
		g.Lines[i] = exact.Line{W: model.Unsigned(weights[i]), ID: uint64(i + 1)}
	}
	order, parts := flat.Identity(nil, len(edges)), flat.Sets(flat.Identity(nil, vertices))
	new(exact.Sorter).Sort(order, g.Lines, 0)
	for _, i := range order {
		g.InForest[i] = parts.Join(edges[i].U, edges[i].V)
	}
	rivals := sensitivity.New(g, 0)

	forced, open := 0, make([]bool, len(edges))
	for i, e := range edges {
		switch rival := rivals.Of(int32(i)); {
		case rival == none || e.Low == e.High:
		case g.InForest[i] && weights[rival] < e.High, !g.InForest[i] && weights[rival] > e.Low:
			forced++
		default:
			open[i] = true
		}
	}
	c, err := findConflicts(ctx, rivals, edges, open)
	if err != nil {
		return 0, err
	}
	matched, err := c.match(ctx)
	return forced + matched, err
}

// findConflicts splits each path at its highest upper limit, for as long as that conflicts.
func findConflicts(ctx context.Context, r *sensitivity.Rivals, edges []Interval, open []bool) (*bipartite, error) {
	links := make([]exact.Line, len(r.Parent)) // a tie weighs nothing
	for p, i := range r.Above {
		if i != none && open[i] {
			links[p] = exact.Line{W: model.Unsigned(edges[i].High), ID: uint64(i + 1)}
		}
	}
	var maxima lca.Maxima
	maxima.Reset(r.Parent, links, 0)
	b := &bipartite{first: []int32{0}, right: len(links)}
	var paths [][2]int32
	for i, f := range edges {
		if !open[i] || r.InForest[i] {
			continue
		}
		paths = append(paths, [2]int32{r.Place[f.U], r.Place[f.V]})
		for len(paths) > 0 {
			inside, outside := paths[len(paths)-1][0], paths[len(paths)-1][1]
			paths = paths[:len(paths)-1]
			if p := maxima.Heaviest(inside, outside); p != none && links[p].W > f.Low {
				if p <= outside && outside < r.End[p] {
					inside, outside = outside, inside
				}
				b.to = append(flat.Roomy(b.to, 1), p)
				paths = append(paths, [2]int32{inside, p}, [2]int32{r.Parent[p], outside})
			}
		}
		b.first = append(b.first, int32(len(b.to)))
		if len(b.to) > MostConflicts {
			return nil, fmt.Errorf("%w: the optimum depends on more than %d pairs of overlapping intervals", model.ErrLimit, MostConflicts)
		} else if ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	return b, nil
}
