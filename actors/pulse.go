package actors

import (
	"context"
	"time"

	"github.com/asynkron/protoactor-go/actor"
)

const pulseEvery = 250 * time.Millisecond

// pulse is the message by which time reaches an actor.
type pulse struct{}

// clock is a runtime's only source of time, so that a simulation can stand in for it.
type clock interface {
	now() time.Time
	// startPulse sends pulses to an actor. Those that fall due while the process is paused are not made up for.
	startPulse(actor.Context) context.CancelFunc
}

type wallClock struct{}

func (wallClock) now() time.Time { return time.Now() }

// startPulse does without the library's scheduler, whose cancellation is a data race.
func (wallClock) startPulse(ctx actor.Context) context.CancelFunc {
	root, self := ctx.ActorSystem().Root, ctx.Self()
	beating, cancel := context.WithCancel(context.Background())
	go func() {
		for tick := time.Tick(pulseEvery); ; {
			select {
			case <-tick:
				root.Send(self, pulse{})
			case <-beating.Done():
				return
			}
		}
	}()
	return cancel
}
