package actors

import (
	"time"

	"github.com/asynkron/protoactor-go/actor"
	"google.golang.org/protobuf/proto"
)

// network joins the nodes of a world. Left alone it is like the real transport:
// it encodes each message, delays it, and keeps the order between two nodes.
type network struct {
	clear   map[link]time.Duration // when the last letter in order arrives
	arrived time.Duration          // and when the last of all does

	// meddle, if set, sees each letter as it is sent, and returns those that travel.
	meddle func(letter) []letter
	// overhear, if set, sees each as it arrives.
	overhear func(letter)
}

type link struct{ from, to string }

type letter struct {
	link
	target, sender *actor.PID
	message        proto.Message

	stall time.Duration // holds it up, and those behind it
	lag   time.Duration // holds it up, and lets them pass
	again bool          // it has arrived before
}

// outlet stands for every actor of another node.
type outlet struct {
	actor.Process
	from *node
}

func (o outlet) SendUserMessage(target *actor.PID, envelope any) {
	if o.from.dead {
		return
	}
	_, message, sender := actor.UnwrapEnvelope(envelope)
	w, l := o.from.w, letter{link: link{o.from.system.Address(), target.Address}, target: target, sender: sender}
	l.message = w.transcribe(message.(proto.Message))
	if w.meddle == nil {
		w.post(l)
		return
	}
	for _, l := range w.meddle(l) {
		w.post(l)
	}
}

// transcribe returns what a message becomes on the wire.
func (w *world) transcribe(sent proto.Message) proto.Message {
	received := sent.ProtoReflect().New().Interface()
	encoded, err := proto.Marshal(sent)
	if err == nil {
		err = proto.Unmarshal(encoded, received)
	}
	if err != nil {
		w.violate("a %T cannot travel: %w", sent, err)
	}
	return received
}

func (w *world) post(l letter) {
	latency := w.upTo(pick[time.Duration](w.r, 1, 1, 2, 2, 40) * time.Millisecond)
	w.clear[l.link] = max(w.clear[l.link]+1, w.now+latency+l.stall)
	w.carry(l, w.clear[l.link]-w.now+l.lag)
}

// carry gives a letter to whichever life of its node there is after the delay.
func (w *world) carry(l letter, delay time.Duration) {
	w.arrived = max(w.arrived, w.now+delay)
	w.after(delay, nil, func() {
		n := w.nodes[l.to]
		if n == nil || n.dead {
			return
		}
		// An actor may keep a message, and a PID remembers its way, so each arrival has its own.
		envelope := &actor.MessageEnvelope{Message: proto.Clone(l.message)}
		if l.sender != nil {
			envelope.Sender = actor.NewPID(l.sender.Address, l.sender.Id)
		}
		n.system.Root.Send(actor.NewPID(l.to, l.target.Id), envelope)
		if w.overhear != nil {
			w.overhear(l)
		}
	})
}
