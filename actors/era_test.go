package actors

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/model"
)

const (
	forecastEras     = "eras that a forecast divided"
	finiteEras       = "eras up to a time"
	endlessEras      = "eras up to the last swap"
	maximumEras      = "eras of a maximum forest"
	eraEndedEarly    = "an era that ended early"
	eraSolverThawed  = "an era whose solver thawed"
	eraSolverDied    = "the rest of an era whose solver died"
	eraSolverFroze   = "the rest of an era whose solver froze"
	eraLeftToOwner   = "the rest of an era left to the graph's engine"
	updatesAfterEras = "updates after eras"
)

var eraSights = []string{
	forecastEras, finiteEras, endlessEras, maximumEras, eraEndedEarly,
	eraSolverThawed, eraSolverDied, eraSolverFroze, eraLeftToOwner, updatesAfterEras,
}

// A solver that is frozen for longer is given up.
const solverPatience = pongPatience * pulseEvery

var errOwnerGone = errors.New("the graph's owner is gone")

// sweep plays one advance by eras, as a graph's owner does, though one era after another.
// The graph has turned the pages of all swaps up to from, and of no others.
type sweep struct {
	*trial
	target, from float64
	// ends has the rising ends of the eras that are left.
	ends []float64
	// solvers lists the other nodes that have not failed at an era.
	solvers []string
	// setback is how a solver last failed after its first page, until another page comes.
	setback string
}

// solver is the engine of one era, with the node that it runs on.
type solver struct {
	*Engine
	node    *node
	paged   bool // it has given a page
	struck  bool // it has been killed or frozen
	givenUp bool // it was frozen for too long
}

// advanceByEras plays as much of the next operation, an advance, as the solvers allow.
func (x *trial) advanceByEras(ctx context.Context) error {
	x.save()
	g := x.tenure.graph
	s := &sweep{trial: x, target: x.batch.Ops[x.batch.Done].T, from: g.Now(), solvers: x.otherNodes(x.tenure.leader)}
	forecast, err := g.Forecast(s.target, 1)
	if err != nil {
		return err
	}
	s.divide(forecast)
	divided := len(s.ends) > 1
	for len(s.ends) > 0 && len(s.solvers) > 0 {
		if err := s.solveEra(ctx); err != nil {
			return err
		}
	}
	if len(s.ends) > 0 {
		x.see(eraLeftToOwner, s.setback != "")
		return x.step(len(x.batch.Ops))
	}
	x.batch.Done++
	x.batch.Begun = false
	x.see(forecastEras, divided)
	return nil
}

// divide takes a few of a forecast's times. An advance without any is one era.
func (s *sweep) divide(f graph.Forecast) {
	until := min(s.target, math.MaxFloat64)
	for range min(len(f.Times), 3) {
		if t := pick(s.r, f.Times...); t > s.from && t < until {
			s.ends = append(s.ends, t)
		}
	}
	slices.Sort(s.ends)
	s.ends = append(slices.Compact(s.ends), until)
}

// solveEra returns only the owner's errors. A solver that fails is dropped.
func (s *sweep) solveEra(ctx context.Context) error {
	settings, n := s.someSettings(s.from), s.nodes[s.solvers[0]]
	v := &solver{Engine: startEngine(n.system, settings, hostProps(hostID{})), node: n}
	n.deserted, s.solver = n.dead, v
	era := graph.Era{
		From: s.from, Until: s.ends[0], MostEdges: pick(s.r, 2, 8, math.MaxInt),
		Vertices: len(s.truth.vertices), Edges: len(s.truth.rows),
	}
	var ownerErr error
	err := era.Solve(ctx, v, settings, s.truth, func(p graph.Page) error {
		v.paged = true
		ownerErr = s.turn(p)
		return ownerErr
	})
	s.solver = nil
	v.Stop()
	switch {
	case ownerErr != nil:
		return ownerErr
	case err == nil:
		s.see(eraSolverThawed, v.struck)
		s.see(eraEndedEarly, s.from < era.Until)
	case !n.deserted:
		s.violate("an era failed with no fault to excuse it: %w", err)
		return err
	default:
		s.drop(v)
	}
	if s.from == era.Until {
		s.ends = s.ends[1:]
	}
	return nil
}

// drop gives a solver up, and sometimes all the others with it.
func (s *sweep) drop(v *solver) {
	s.solvers = s.solvers[1:]
	if s.r.IntN(3) == 0 {
		s.solvers = nil
	}
	if v.paged && v.givenUp {
		s.setback = eraSolverFroze
	} else if v.paged {
		s.setback = eraSolverDied
	}
}

// turn gives the graph a page. Now and then the owner also saves the clock, or has its engine catch up.
func (s *sweep) turn(p graph.Page) error {
	t := s.tenure
	if t.leader.deserted {
		return errOwnerGone
	}
	now, endless, swapped := p.Until, math.IsInf(s.target, 1), columns.Len(p.Entered) > 0
	if endless && swapped {
		now = p.LastSwap
	} else if endless {
		now = t.graph.Now()
	}
	t.graph.Turn(p.Left, p.Entered, now)
	for _, r := range p.Records {
		r.Op = s.batch.Done
		s.got = append(s.got, r)
	}
	s.see(s.setback, s.setback != "")
	s.see(endlessEras, swapped && endless)
	s.see(finiteEras, swapped && !endless)
	s.see(maximumEras, swapped && s.script.maximum)
	t.leapt = t.leapt || swapped
	s.from, s.setback, s.batch.Begun = p.Until, "", true
	switch s.r.IntN(8) {
	case 0:
		return t.graph.Mend()
	case 1, 2:
		s.save()
	}
	return nil
}

// movesClock reports whether an operation moves the clock on from now.
func movesClock(op model.Op, now float64) bool {
	return op.Kind == model.OpAdvance && min(op.T, math.MaxFloat64) > now
}
