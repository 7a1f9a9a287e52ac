package motion

import (
	"cmp"
	"math"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/web/layout"
)

const undrawn = -1

// cast is the vertices that a page draws.
type cast struct {
	vertices []int32
	// places has the index in vertices of each of the table's names, or undrawn.
	places []int32
	// background says whether the links outside the forest are drawn. A track has none.
	background bool
}

func (r *Recording) cast(most limits) *cast {
	table := r.timeline.Table
	c := &cast{vertices: flat.Identity(nil, len(table.Names)), places: flat.Identity(nil, len(table.Names))}
	if len(c.vertices) > most.vertices {
		switch {
		case table.IsTrack():
			c.vertices = r.central(most.patch)
		case r.about.Coordinates != nil:
			c.vertices = r.shape(c).Busiest(r.activity(), most.vertices)
		default:
			c.vertices = r.shape(c).Busiest(r.activity(), most.patch)
		}
		c.places = flat.Filled(c.places, len(c.places), undrawn)
		for i, v := range c.vertices {
			c.places[v] = int32(i)
		}
	}
	links := 0
	for _, l := range table.Links {
		if c.joins(l.U, l.V) {
			links++
		}
	}
	c.background = !table.IsTrack() && links <= most.links
	return c
}

func (c *cast) joins(u, v int32) bool {
	return u != v && c.places[u] != undrawn && c.places[v] != undrawn
}

// central lists so many objects: those that start nearest to the median of where all start.
func (r *Recording) central(count int) []int32 {
	table := r.timeline.Table
	objects := flat.Identity(nil, table.Subjects())
	distances, starts := make([]float64, len(objects)), make([]float64, len(objects))
	for axis := range table.Width {
		for _, o := range objects {
			_, values := table.Samples(o)
			starts[o] = values[axis]
		}
		median := slices.Sorted(slices.Values(starts))[len(starts)/2]
		for o, x := range starts {
			distances[o] = max(distances[o], math.Abs(x-median))
		}
	}
	slices.SortFunc(objects, func(a, b int32) int { return cmp.Or(cmp.Compare(distances[a], distances[b]), cmp.Compare(a, b)) })
	return objects[:count]
}

// activity counts for each vertex the edges that enter or leave the forest there.
func (r *Recording) activity() []int {
	activity := make([]int, len(r.timeline.Table.Names))
	for _, number := range r.toggles {
		u, v := r.ends(r.edges[number])
		activity[u]++
		activity[v]++
	}
	return activity
}

// shape is the graph to lay out for the links among a cast. A link's tenure is the number of frames at which it is in the forest.
func (r *Recording) shape(c *cast) layout.Graph {
	links := r.timeline.Table.Links
	tenures, p := make([]int, len(links)), r.replay()
	for _, frame := range r.frames {
		p.apply(frame.reached)
		for _, number := range p.forest {
			tenures[r.edges[number]]++
		}
	}
	var edges []layout.Edge
	for i, l := range links {
		if c.joins(l.U, l.V) {
			edges = append(edges, layout.Edge{U: c.places[l.U], V: c.places[l.V], Tenure: tenures[i]})
		}
	}
	return layout.Shape(len(c.vertices), edges)
}

// grain is the power of ten to which a track's positions are rounded: about a hundred millionth of their spread.
func (r *Recording) grain(c *cast) float64 {
	table, spread := r.timeline.Table, 0.0
	if !table.IsTrack() {
		return 0
	}
	_, origin := table.Samples(c.vertices[0])
	for _, object := range c.vertices {
		_, values := table.Samples(object)
		for i, x := range values {
			spread = max(spread, math.Abs(x/2-origin[i%table.Width]/2))
		}
	}
	return math.Pow10(max(order(cmp.Or(spread, 1))-7, -300))
}
