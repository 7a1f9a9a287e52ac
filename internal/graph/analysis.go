package graph

import (
	"cmp"
	"fmt"
	"iter"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/questions/sensitivity"
	"github.com/kinetic-mst/kmst/messages"
)

// Analysis answers questions on a graph that no longer changes, without its engine. It is safe for concurrent use.
type Analysis struct {
	g       *Graph
	rivals  *sensitivity.Rivals // its edges are the table's rows
	Summary model.Summary
}

// Analyse uses up a graph that has only been loaded, whose rows are therefore in order of age.
func (g *Graph) Analyse() (*Analysis, error) {
	listed, err := g.ask(&messages.Request{Kind: &messages.Request_List{List: new(messages.List)}})
	if err != nil {
		return nil, err
	}
	n, forest := g.edges.used, listed.Edges.GetId()
	s := sensitivity.Graph{Vertices: len(g.vertices.values), Ends: make([][2]int32, n), Lines: make([]exact.Line, n), InForest: make([]bool, n)}
	for i := range n {
		r := g.edges.at(i)
		s.Ends[i] = [2]int32{r.u, r.v}
		s.Lines[i] = g.compared(r.Line)
		if len(forest) > 0 && forest[0] == r.ID {
			s.InForest[i] = true
			forest = forest[1:]
		}
	}
	g.engine = nil
	g.edges.index()
	return &Analysis{g: g, rivals: sensitivity.New(s, g.now), Summary: g.Summary()}, nil
}

func (a *Analysis) edge(i int32) model.Edge {
	r := a.g.edges.at(i)
	return model.Edge{Name: a.g.nameOf(r.u, r.v, r.ID), W: r.W, Slope: r.Slope}
}

// Standing is an edge, and the one that it would trade places with.
type Standing struct {
	Edge     model.Edge
	InForest bool
	Rival    *model.Edge
}

// Standings lists all edges in order of age.
func (a *Analysis) Standings() iter.Seq[Standing] {
	return func(yield func(Standing) bool) {
		for i, linked := range a.rivals.InForest {
			s := Standing{Edge: a.edge(int32(i)), InForest: linked}
			if rival := a.rivals.Of(int32(i)); rival != flat.None {
				s.Rival = new(a.edge(rival))
			}
			if !yield(s) {
				return
			}
		}
	}
}

// Outcome is what an update would do to the forest.
type Outcome struct {
	// Out has its numbers as they are, and In as they would be.
	Out, In *model.Edge
	Weight  float64
}

// WhatIf judges an add, a set or a delete.
func (a *Analysis) WhatIf(op model.Op) (Outcome, error) {
	g, e := a.g, op.Edge
	u, v := g.vertices.find(e.U), g.vertices.find(e.V)
	i := g.findEdge(u, v, e.Key)
	if err := checkWhatIf(op.Kind, &e, i != flat.None); err != nil {
		return Outcome{}, err
	}
	line, rival, linked := exact.Line{W: e.W, Slope: e.Slope, ID: (g.lastAge + 1) << ageShift}, int32(flat.None), false
	if i != flat.None {
		e.Name = a.edge(i).Name
		line.ID = a.rivals.Lines[i].ID
		rival = a.rivals.Of(i)
		linked = a.rivals.InForest[i]
	} else if u != flat.None && v != flat.None {
		rival = a.rivals.Heaviest(u, v)
	}
	belongs := op.Kind != model.OpDelete && e.U != e.V && (rival == flat.None || exact.Less(g.compared(line), a.rivals.Lines[rival], g.now))

	var out, in *model.Edge
	if linked {
		out = new(a.edge(i))
	} else if belongs && rival != flat.None {
		out = new(a.edge(rival))
	}
	if belongs {
		in = &e
	} else if linked && rival != flat.None {
		in = new(a.edge(rival))
	}
	total := g.total
	total.exchange(out, in)
	if linked && belongs { // only its numbers change
		out, in = nil, nil
	}
	return Outcome{out, in, total.at(g.now)}, nil
}

func checkWhatIf(kind model.OpKind, e *model.Edge, exists bool) error {
	switch {
	case kind == model.OpDelete && !exists:
		return fmt.Errorf("%w: %s", model.ErrNoEdge, e.Quoted())
	case kind == model.OpDelete:
		return nil
	case kind == model.OpAdd && exists:
		return fmt.Errorf("%w: %s", model.ErrEdgeExists, e.Quoted())
	case kind != model.OpAdd && kind != model.OpSet:
		return fmt.Errorf("%w: a what-if adds, sets or deletes one edge", model.ErrInvalid)
	}
	return cmp.Or(checkEdge(e), model.CheckName(e.U), model.CheckName(e.V))
}

// Forest lists the forest in order of age.
func (a *Analysis) Forest() (edges []model.Edge) {
	for i, linked := range a.rivals.InForest {
		if linked {
			edges = append(edges, a.edge(int32(i)))
		}
	}
	return slices.Clip(edges)
}
