package job

import (
	"cmp"
	"context"
	"math"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/globe"
	"github.com/kinetic-mst/kmst/internal/model"
)

// narrator turns the courses of a job's pieces into its result.
type narrator struct {
	method
	Settings
	result *Result

	// The rest is working memory.
	stays    stays
	envelope envelope
	steps    []step
}

// tell needs a course for each scene that has a piece.
func (n *narrator) tell(ctx context.Context, m method, s Settings, scenes []scene, courses []course) (*Result, error) {
	r := &Result{Figures: make([]Figures, 0, len(scenes))}
	n.method, n.Settings, n.result = m, s, r
	defer func() { n.result = nil }()
	for k, scene := range scenes {
		var forest []Edge
		var err error
		if scene.piece == scene.frame {
			forest = courses[k].first
		} else {
			forest, err = n.forest(ctx, scene.frame)
		}
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		atFrame := n.listed(scene.frame, forest)
		if k == 0 {
			r.First = atFrame
		} else {
			n.change(scene.frame.t0, r.Last, atFrame)
		}
		n.frame(scene.frame, forest)
		r.Last = nil
		if scene.piece == nil {
			break
		}
		if scene.piece != scene.frame {
			n.change(scene.frame.t0, atFrame, n.listed(scene.piece, courses[k].first))
		}
		n.piece(scene.piece, &courses[k])
		r.Last = n.listed(scene.piece, courses[k].last)
	}
	return r, nil
}

// listed is a forest as the result has it, which in a quiet job is not at all.
func (n *narrator) listed(m *motion, forest []Edge) []Edge {
	if n.Quiet {
		return nil
	}
	return n.appendInTable(make([]Edge, 0, len(forest)), m, forest)
}

func (n *narrator) appendInTable(dst []Edge, m *motion, edges []Edge) []Edge {
	for _, e := range edges {
		dst = append(dst, n.inTable(m, e))
	}
	return dst
}

// change tells how two forests differ, if they do.
func (n *narrator) change(t float64, before, after []Edge) {
	r := n.result
	start := len(r.Edges)
	r.Edges = AppendMissing(r.Edges, before, after)
	middle := len(r.Edges)
	r.Edges = AppendMissing(r.Edges, after, before)
	if len(r.Edges) > start {
		r.Events = append(r.Events, Event{T: t, Kind: Change, Out: int32(middle - start), In: int32(len(r.Edges) - middle)})
	}
}

// AppendMissing appends those of some edges that are missing from a forest. Both lists are in order of age.
func AppendMissing(dst, edges, forest []Edge) []Edge {
	for _, e := range edges {
		for len(forest) > 0 && forest[0] < e {
			forest = forest[1:]
		}
		if len(forest) == 0 || forest[0] != e {
			dst = append(dst, e)
		}
	}
	return dst
}

// frame tells of the forest at the start of a motion.
func (n *narrator) frame(m *motion, forest []Edge) {
	f := Figures{Vertices: m.vertices, Components: m.vertices - len(forest)}
	var sum exact.Sum
	longest := math.Inf(-1)
	for _, e := range forest {
		length := n.length(m, e)
		if length > longest {
			longest = length
		}
		if !math.IsInf(length, 1) {
			sum.Add(n.Reported(length))
		}
	}
	if len(forest) > 0 {
		f.Weight, f.Longest = sum.Float(), n.Reported(longest)
	}
	if math.IsInf(longest, 1) {
		f.Weight = longest
	}
	n.result.Figures = append(n.result.Figures, f)
	n.result.Events = append(n.result.Events, Event{T: m.t0, Kind: AtFrame})
	if n.Grouped {
		n.groups(m.t0, n.groupsAtFrame(m, forest))
	}
}

// Reported turns the length of an [Arc] into one for a record. It undoes the negation of
// a maximum forest's costs, and on the globe it gives metres along the surface.
func (s Settings) Reported(length float64) float64 {
	switch {
	case s.Maximum:
		return model.Unsigned(-length)
	case s.Globe:
		return globe.Arc(length)
	}
	return length
}

// piece tells of the time between two frames.
func (n *narrator) piece(m *motion, c *course) {
	r := n.result
	stays := n.stays.of(m, c)
	r.Longest = n.envelope.appendHighest(r.Longest, n.method, m, stays)

	var steps []step
	if n.Grouped {
		steps = n.groupsInPiece(m, stays)
	}
	for _, swap := range c.swaps {
		for ; len(steps) > 0 && steps[0].t < swap.T; steps = steps[1:] {
			n.groups(steps[0].t, steps[0].groups)
		}
		r.Swaps += int(swap.In)
		if !n.Quiet {
			r.Events = append(r.Events, swap)
		}
	}
	for _, s := range steps {
		n.groups(s.t, s.groups)
	}
	if !n.Quiet {
		r.Edges = n.appendInTable(r.Edges, m, c.edges)
	}
}
