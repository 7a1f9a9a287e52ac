package actors

import (
	"slices"
	"testing"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/messages"
)

func releases(message any) bool {
	round, _ := message.(*messages.Round)
	return slices.ContainsFunc(round.GetOrders(), func(o *messages.Order) bool { return o.GetEdit().GetRelease() || o.GetHandOver() != nil })
}

// The router loses a host between two rounds, so the coordinator sends the second in ignorance.
// Any ends that this releases must not come to their clusters on top of those from the refill.
func TestLossBeforeAnyRoundIsMended(t *testing.T) {
	s := newScript(t, 1, 24)
	s.audit = true
	rounds := uint64(60)
	if testing.Short() {
		rounds = 20
	}
	released := 0
	for last := range rounds {
		simulate(t, nodes, func(w *world) {
			e, err := w.nodes["a"].Start(s.settings(), "g", 1, nodes[1:])
			check(t, err)
			defer e.Stop()
			losses := 0
			w.onLoss = func(uint64, string) { losses++ }
			w.observe = func(to *actor.PID, message any) {
				if m, ok := message.(*messages.Replies); ok && to.Equal(e.coordinator) && m.Number == last+1 {
					w.nodes["a"].Forget("b")
				}
				if releases(message) && to.Equal(e.host) && message.(*messages.Round).Number == last+2 {
					released++
				}
			}
			if err := s.play(t, e); err != nil || losses != 1 {
				t.Errorf("after round %d, %d hosts were lost, and the error is %v", last+1, losses, err)
			}
		})
	}
	if released == 0 {
		t.Error("no loss came just before a release of ends")
	}
}

// The sender's replies say that it has delivered, so the receiver waits for as long as the router waits for the sender.
func TestDeadSenderDoesNotCostItsReceiver(t *testing.T) {
	s := newScript(t, 1, 24)
	for seed := range uint64(12) {
		w := newWorld(seed, nodes)
		e, err := w.nodes["a"].Start(s.settings(), "g", 1, []string{"b"})
		check(t, err)
		g := s.played(t, e)
		var losses []string
		w.onLoss = func(_ uint64, why string) { losses = append(losses, why) }
		delivered := false
		w.meddle = func(l letter) []letter {
			if is[*messages.Delivery](l.message) && l.from == "b" {
				delivered = true
				return nil
			}
			if delivered && is[*messages.Replies](l.message) {
				w.nodes["b"].kill()
			}
			return []letter{l}
		}
		_, _, err = e.Balance([]string{"c"})
		check(t, err)
		w.sleep(pulseEvery + w.upTo(pulseEvery))
		_, err = w.settle(e, g, []string{"c"})
		if err != nil || !slices.Equal(losses, []string{"the host at b failed: it does not answer"}) {
			t.Errorf("seed %d: the losses are %q, and the error is %v", seed, losses, err)
		}
		e.Stop()
		check(t, w.end())
	}
}

// A cluster that fails wherever it is built must not be rebuilt for ever.
func TestEngineFailsOnceNoHostIsLeft(t *testing.T) {
	s := newScript(t, 1, 24)
	simulate(t, nodes, func(w *world) {
		e, err := w.nodes["a"].Start(s.settings(), "g", 1, nodes[1:])
		check(t, err)
		defer e.Stop()
		_, err = s.playWith(t, e, func(*graph.Graph) error {
			w.meddle = func(l letter) []letter {
				if hasOrders(l.message) {
					spoilOrder(l.message.(*messages.Round))
				}
				return []letter{l}
			}
			return nil
		})
		for _, address := range nodes[1:] {
			fails(t, err, "the host at "+address+" failed: a cluster failed")
		}
	})
}

// The one host that serves is empty and leaving, and the one that is to replace it cannot be introduced before the mending.
func TestLastHostStaysForTheLostClusters(t *testing.T) {
	s := newScript(t, 1, 24)
	simulate(t, nodes, func(w *world) {
		rt := w.nodes["a"]
		e, err := rt.Start(s.settings(), "g", 1, []string{"b"})
		check(t, err)
		defer e.Stop()
		g := s.played(t, e)
		_, err = w.settle(e, g, []string{"b"})
		check(t, err)
		enlist := func(addresses ...string) {
			rt.system.Root.Send(e.host, rt.roster(addresses))
			w.sleep(pulseEvery)
		}
		enlist("b", "c")
		introduce := func() {
			_, err := e.Ask(&messages.Request{Kind: &messages.Request_Move{Move: &messages.Move{Introduce: true}}})
			check(t, err)
		}
		introduce()
		rt.Forget("b")
		introduce() // Its round tells the coordinator of the loss.
		enlist("d")
		_, _, err = e.Balance([]string{"d"})
		check(t, err)
		if shares, err := w.settle(e, g, []string{"d"}); err != nil || len(shares) != 1 || shares["d"].Clusters == 0 {
			t.Errorf("the shares are %v, and the error is %v", shares, err)
		}
	})
}
