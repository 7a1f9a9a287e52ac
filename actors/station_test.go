package actors

import (
	"slices"
	"testing"

	"github.com/asynkron/protoactor-go/actor"
	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/messages"
)

// The station has a host in slot 1, which has answered round 1. After each case it is sent round 3.
func TestLateAndRepeatedMessagesAtAStation(t *testing.T) {
	const epoch = 2
	open := func(slot int32) proto.Message { return &messages.Open{Epoch: epoch, Graph: "g", Slot: slot} }
	round := func(slot int32, number, previous uint64) proto.Message {
		return &messages.Round{Number: number, Scene: new(messages.Scene), Routing: &messages.Routing{Epoch: epoch, Slot: slot, Previous: previous}}
	}
	closing := &messages.Close{Epoch: epoch, Slot: 1}
	for name, c := range map[string]struct {
		between []proto.Message
		failure string
	}{
		"its own Open":          {[]proto.Message{open(1)}, ""},
		"its own round":         {[]proto.Message{round(1, 1, 0)}, ""},
		"an earlier Open":       {[]proto.Message{open(0)}, ""},
		"an earlier Close":      {[]proto.Message{&messages.Close{Epoch: epoch}}, ""},
		"an earlier Ping":       {[]proto.Message{&messages.Ping{Epoch: epoch, Round: 2}}, ""},
		"an earlier Round":      {[]proto.Message{round(0, 2, 1)}, ""},
		"reopened":              {[]proto.Message{closing, open(1)}, "it has missed a round"},
		"reopened and replayed": {[]proto.Message{closing, open(1), round(1, 1, 0)}, "it was opened twice"},
	} {
		t.Run(name, func(t *testing.T) {
			simulate(t, nodes[:1], func(w *world) {
				var opened int64
				var replies *messages.Replies
				root := w.nodes["a"].system.Root
				router := root.Spawn(actor.PropsFromFunc(func(ctx actor.Context) {
					if pong, ok := ctx.Message().(*messages.Pong); ok && opened == 0 {
						opened = pong.Opened
					} else if m, ok := ctx.Message().(*messages.Replies); ok {
						replies = m
					}
				}))
				defer root.Stop(router)
				for _, m := range slices.Concat([]proto.Message{open(1), round(1, 1, 0)}, c.between, []proto.Message{round(1, 3, 1)}) {
					if round, ok := m.(*messages.Round); ok {
						round.Routing.Opened = opened
					}
					root.RequestWithCustomSender(stationAt("a"), m, router)
					w.sleep(pulseEvery)
				}
				if replies.GetNumber() != 3 || replies.GetFailure() != c.failure {
					t.Errorf("the last replies are %v, want those of round 3 with the failure %q", replies, c.failure)
				}
			})
		})
	}
}

// A stop overtakes the Open, which then finds the station waiting for its host to end.
func TestStoppingStationStartsNoHosts(t *testing.T) {
	simulate(t, nodes[:1], func(w *world) {
		n := w.nodes["a"]
		n.system.Root.Send(stationAt("a"), &messages.Open{Epoch: 1, Graph: "g"})
		w.sleep(pulseEvery)
		n.system.Root.Send(stationAt("a"), &messages.Open{Epoch: 2, Graph: "g"})
		n.kill()
		w.sleep(pulseEvery)
		if n.runs(stationAt("a")) {
			t.Error("the station has not ended")
		}
	})
}
