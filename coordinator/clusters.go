package coordinator

import (
	"fmt"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/engine/partition"
	"github.com/kinetic-mst/kmst/messages"
)

// clusters stands for the cluster actors. As forest.clusters returns it, each actor holds
// just the subtree and the ends that the partition gives it, and tree is that partition's.
type clusters struct {
	partition *partition.Forest
	rounds    *rounds
	tree      contracted
	reports   reports
	// adaptive says that windows are as large as their budget allows, rather than of a fixed batch.
	adaptive bool
	// damaged has the numbers, in use or not, whose actors are in doubt since a host was lost.
	// While there are any, no cluster is asked a question, and these are sent no edit.
	damaged map[int32]bool
}

// send runs a round of questions, and returns a reply for each of its orders. Without one, it interrupts the phase: see persist.
func (c *clusters) send(round *messages.Round) []*messages.Reply {
	if len(c.damaged) > 0 {
		panic(errInterrupted)
	}
	replies, intact := c.ask(round)
	if !intact {
		panic(errInterrupted)
	}
	return replies
}

// ask runs a round, and returns a reply for each of its orders, or none at all if a host was lost.
func (c *clusters) ask(round *messages.Round) (replies []*messages.Reply, intact bool) {
	answer := c.rounds.send(round, len(c.partition.Clusters))
	intact = c.noteLosses(answer)
	if !intact {
		return nil, false
	}
	return answer.GetReplies(), true
}

// tell runs a round whose replies are not needed. If a host was lost, the others have still carried
// theirs out. But the parcels that were on their way are gone, and the caller must condemn their clusters.
func (c *clusters) tell(round *messages.Round) (intact bool) {
	_, intact = c.ask(round)
	return intact
}

func (c *clusters) noteLosses(answer *messages.Replies) (intact bool) {
	if !answer.GetHostLost() {
		return true
	}
	c.reports.generation++ // The clusters may have answered a question that went unheard.
	c.condemn(answer.Lost...)
	return false
}

// upPort is the port by which a cluster hangs from its parent in the contracted tree. The root has none.
func (c *clusters) upPort(id int32) partition.Port {
	return c.partition.Clusters[id].Ports[c.tree.places[id].up]
}

func (c *clusters) mostlyStale() bool {
	stale := 0
	for _, id := range c.tree.order {
		stale += int(flat.Bit(c.reports.of[id].stale == everything || c.partition.Reshaped(id)))
	}
	return 4*stale > 3*len(c.tree.order)
}

// survey brings the reports of some clusters up to date on the wanted topics. It asks only for what is stale.
func (c *clusters) survey(ids []int32, wanted topics, now float64) {
	scene := &messages.Scene{Now: now, Until: c.reports.horizon, Position: c.tree.top, Fleeting: c.adaptive && c.mostlyStale()}
	round := &messages.Round{Scene: scene}
	for _, id := range ids {
		report := &c.reports.of[id]
		if !c.tree.hasSpine(id) {
			report.stale &^= spines
		}
		stale := report.stale & wanted
		if stale == 0 {
			continue
		}
		at := c.tree.places[id]
		order := &messages.Survey{
			Spine: stale&spines != 0, Pairs: stale&pairs != 0, Certify: stale&certificates != 0,
			Below: 1 - at.up, BelowFrom: at.bottom, BelowTo: c.tree.ends[at.bottom],
		}
		if order.Pairs {
			scene.Pairing = flat.Extended(scene.Pairing, len(c.partition.Clusters), false)
			scene.Pairing[id] = true
		}
		round.Orders = append(round.Orders, &messages.Order{Cluster: id, Kind: &messages.Order_Survey{Survey: order}})
	}
	for i, reply := range c.send(round) {
		order := round.Orders[i]
		c.reports.record(order.Cluster, order.GetSurvey(), reply.GetFindings(), round.Number)
	}
}

// move has clusters leave their hosts with their subtrees and ends. Where they go is the router's business.
// Nothing moves while any cluster is damaged.
func (c *clusters) move(m *messages.Move) {
	if len(c.damaged) > 0 {
		return
	}
	if m.Introduce {
		round := &messages.Round{Introduction: true}
		for _, id := range c.tree.order {
			round.Placements = append(round.Placements, c.placement(id))
		}
		intact := c.tell(round)
		if !intact {
			return
		}
	}
	leave, join := new(messages.Round), new(messages.Round)
	for _, id := range m.Clusters {
		leave.Orders = append(leave.Orders, &messages.Order{Cluster: id, Kind: &messages.Order_Edit{Edit: &messages.Edit{Leave: true}}})
		join.Orders = append(join.Orders, joinOrder(id, c.partition.Rejoin(id)))
		c.reports.forget(id)
	}
	intact := c.tell(leave) && c.rejoin(join)
	if !intact {
		c.condemn(m.Clusters...)
	}
}

// rejoin sends the Joins of clusters that have moved. The directories stay as they are, so each must keep the order of its nodes.
func (c *clusters) rejoin(round *messages.Round) (intact bool) {
	replies, intact := c.ask(round)
	for i, reply := range replies {
		if id := round.Orders[i].Cluster; !slices.Equal(reply.GetPlacement().GetNodes(), c.partition.Clusters[id].Nodes) {
			panic(fmt.Sprintf("cluster %d has changed on its way to another host", id))
		}
	}
	return intact
}
