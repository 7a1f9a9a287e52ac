package actors

import (
	"slices"
	"strings"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/kinetic-mst/kmst/messages"
)

// A recovered panic costs only a host, but shows that a bad message got through.
var panics = []string{"a cluster failed", "the clusters' host failed", "the router failed", "coordinator: "}

// defences are the ways in which a fault is noticed.
var defences = []string{
	"a round was lost", "its replies were lost", "did not arrive", "it does not answer", "the connection was lost",
	"lost its clusters", "missed a round", "opened twice", "a later host",
}

// judgeLoss keeps a partial rebuild from hiding a bug.
func (x *trial) judgeLoss(epoch uint64, why string) {
	x.judgeFailure(why)
	t := x.tenure
	if t == nil || epoch != x.epoch {
		return
	}
	if t.since > x.storm.trouble {
		x.violate("epoch %d lost a host with no fault to excuse it: %s", epoch, why)
	}
	if t.engine != nil {
		t.engine.noteLoss()
	}
}

func (x *trial) judgeFailure(why string) {
	says := func(cause string) bool { return strings.Contains(why, cause) }
	if slices.ContainsFunc(panics, says) {
		x.violate("%s", why)
	} else if i := slices.IndexFunc(defences, says); i >= 0 {
		x.seen[defences[i]] = true
	}
}

func (x *trial) inspect(to *actor.PID, message any) {
	if x.trace != nil {
		x.trace(to, message)
	}
	if m, ok := message.(*messages.Round); ok && to.Id == stationName && m.Routing.Epoch < x.epoch {
		x.seen["stale round"] = true
	}
	if m, ok := message.(interface{ GetFailure() string }); ok && m.GetFailure() != "" {
		x.judgeFailure(m.GetFailure())
	}
	if t := x.tenure; t != nil && t.engine != nil && !t.leader.deserted && (to.Equal(t.engine.coordinator) || to.Equal(t.engine.host)) {
		t.engine.note(message)
		x.ambush(message)
	}
	x.ambushSolver(to, message)
}
