package coordinator

import (
	"cmp"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/engine/kernel"
	"github.com/kinetic-mst/kmst/messages"
)

// identify finds the vertices of those of the edges that are links. Each lookup
// has a loop of its own, so that the processor waits for many at once.
func (c *coordinator) identify(edges []int32) {
	k, f := &c.skeleton, c.forest
	var unknown []int32
	for _, i := range edges {
		if k.members[i].u == flat.None {
			unknown = append(unknown, i)
		}
	}
	find := func(unknown []int32) {
		for _, i := range unknown {
			k.members[i].u, k.members[i].v, _ = f.Linked(k.Lines[i].ID)
		}
		for _, i := range unknown {
			m := &k.members[i]
			m.u, m.v = f.Vertex(m.u), f.Vertex(m.v)
		}
	}
	if half := len(unknown) / 2; half > worthForking {
		c.forest.Fork(func() { find(unknown[:half]) }, func() { find(unknown[half:]) })
	} else {
		find(unknown)
	}
}

const worthForking = 1024

// report writes the events into the response. Their links must have been identified.
func (c *coordinator) report(o *kernel.Log, response *messages.Response) {
	lines, edges, n := c.skeleton.Lines, o.Edges, len(o.Events)
	response.Times, response.Step, response.Out, response.In = make([]float64, n), make([]int32, n), make([]int32, n), make([]int32, n)
	response.Edges = columns.New(len(edges))
	columns.Resize(response.Edges, len(edges))
	byAge := func(a, b int32) int { return cmp.Compare(lines[a].ID, lines[b].ID) }
	for i, e := range o.Events {
		response.Times[i], response.Step[i], response.Out[i], response.In[i] = e.T, e.Step, e.Out, e.In
		for _, count := range [2]int32{e.Out, e.In} {
			if count > 1 {
				slices.SortFunc(edges[:count], byAge)
			}
			edges = edges[count:]
		}
	}
	for i, edge := range o.Edges {
		m := &c.skeleton.members[edge]
		columns.Set(response.Edges, i, m.u, m.v, lines[edge])
	}
}

// classify counts the edges that swapped in by kind, as seen from the partition
// at the start of the window. An edge within a cluster is an intra-cluster swap;
// another is dual-cluster if an edge left one of its two clusters at that time.
func (c *coordinator) classify(o *kernel.Log, clusters int) {
	lost, edges := make([]int, clusters), o.Edges // by cluster: the last event, from 1
	for i, e := range o.Events {
		out, in := edges[:e.Out], edges[e.Out:e.Out+e.In]
		if edges = edges[e.Out+e.In:]; !e.Swap() {
			continue
		}
		for _, edge := range out {
			if a, b := c.clustersOf(int(edge)); a == b && a != flat.None {
				lost[a] = i + 1
			}
		}
		for _, edge := range in {
			switch a, b := c.clustersOf(int(edge)); {
			case a == flat.None || b == flat.None:
				c.stats.InterSwaps++
			case a == b:
				c.stats.IntraSwaps++
			case lost[a] == i+1 || lost[b] == i+1:
				c.stats.DualSwaps++
			default:
				c.stats.InterSwaps++
			}
		}
	}
}

func (c *coordinator) clustersOf(i int) (a, b int32) {
	homes := c.skeleton.members[i].homes
	return homes[0], homes[1]
}

// list returns the forest in order of age.
func (c *coordinator) list() *messages.Edges {
	var edges []siteEdge
	c.forest.EachEdge(func(u, v int32, l exact.Line) { edges = append(edges, siteEdge{u, v, l}) })
	slices.SortFunc(edges, func(a, b siteEdge) int { return cmp.Compare(a.line.ID, b.line.ID) })
	forest := columns.New(len(edges))
	for _, e := range edges {
		columns.Add(forest, e.a, e.b, e.line)
	}
	return forest
}
