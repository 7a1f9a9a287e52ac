package actors

import (
	"context"
	"time"

	"github.com/asynkron/protoactor-go/actor"
)

const pulseEvery = 250 * time.Millisecond

// pulse is the message by which time reaches an actor.
type pulse struct{}

// startPulse does without the library's scheduler, whose cancellation is a data race.
func startPulse(ctx actor.Context) context.CancelFunc {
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
