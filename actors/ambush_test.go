package actors

import (
	"github.com/asynkron/protoactor-go/actor"

	"github.com/kinetic-mst/kmst/messages"
)

// ambush strikes at a round or its replies. A request is too brief for faults that come by the clock to find each of its parts.
func (x *trial) ambush(message any) {
	if !is[*messages.Round](message) && !is[*messages.Replies](message) {
		return
	}
	t, s := x.tenure, x.storm
	chances := 30
	if t.graph == nil || len(t.engine.unmended) > 0 { // Loads and mendings have few rounds.
		chances = 10
	}
	if len(t.engine.round.GetScene().GetSide()) > 0 { // An open window has still fewer.
		chances = 3
	}
	switch {
	case s.strikes(hangUp, chances):
		s.harm(0)
		t.leader.Forget(pick(x.r, nodes...))
	case !t.engine.inWindow():
	case s.strikes(coordinatorDeath, 400):
		s.lose(t.leader.system.Address())
	case s.strikes(coordinatorFreeze, 400):
		s.freeze(t.leader, s.span())
	case s.strikes(coordinatorMove, 400):
		s.harm(0)
		t.moved = true
		x.depose()
	}
}

// ambushSolver may kill or freeze a solver whose coordinator is about to hear from its clusters.
func (x *trial) ambushSolver(to *actor.PID, message any) {
	v := x.solver
	if v == nil || v.struck || v.node.dead || !is[*messages.Replies](message) || !to.Equal(v.coordinator) {
		return
	}
	chances := 100
	if v.paged {
		chances = 6
	}
	switch {
	case x.storm.strikes(solverDeath, chances):
		v.struck = true
		x.storm.lose(to.Address)
	case x.storm.strikes(solverFreeze, chances):
		v.struck = true
		x.storm.freeze(v.node, x.upTo(3*solverPatience))
		x.after(solverPatience, nil, func() {
			if x.solver == v && v.node.thaw > x.now {
				v.givenUp, v.node.deserted = true, true
			}
		})
	}
}
