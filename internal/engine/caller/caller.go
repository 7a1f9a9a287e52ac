// Package caller asks an actor of this process a question, and waits for the answer.
//
// It does what a future of Proto.Actor does. But each of those is entered in the
// system's registry and removed again, which costs as much as a step of an open window.
package caller

import (
	"errors"

	"github.com/asynkron/protoactor-go/actor"
)

// ErrGone is the error of a question to an actor that has stopped.
var ErrGone = errors.New("the actor has stopped")

// Caller is an address for answers. Its questions must not overlap, and each must be answered just once.
type Caller[Question, Answer any] struct {
	system *actor.ActorSystem
	pid    *actor.PID
	box    box
}

// box is the process behind the address.
type box chan any

func (b box) SendUserMessage(_ *actor.PID, message any) { b <- actor.UnwrapEnvelopeMessage(message) }
func (box) SendSystemMessage(*actor.PID, any)           {}
func (box) Stop(*actor.PID)                             {}

// New returns a caller that lasts until Close.
func New[Question, Answer any](system *actor.ActorSystem) *Caller[Question, Answer] {
	c := &Caller[Question, Answer]{system: system, box: make(box, 1)}
	c.pid, _ = system.ProcessRegistry.Add(c.box, "caller"+system.ProcessRegistry.NextId())
	return c
}

// Ask waits without a time limit.
func (c *Caller[Question, Answer]) Ask(pid *actor.PID, question Question) (Answer, error) {
	c.system.Root.RequestWithCustomSender(pid, question, c.pid)
	answer, answered := (<-c.box).(Answer) // The system answers for an actor that has stopped, with a message of its own.
	if !answered {
		return answer, ErrGone
	}
	return answer, nil
}

// Close frees the address.
func (c *Caller[Question, Answer]) Close() { c.system.ProcessRegistry.Remove(c.pid) }
