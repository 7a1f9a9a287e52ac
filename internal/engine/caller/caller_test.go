package caller

import (
	"errors"
	"log/slog"
	"testing"

	"github.com/asynkron/protoactor-go/actor"
)

func TestAskIsAnsweredOrFails(t *testing.T) {
	system := actor.NewActorSystem(actor.WithLoggerFactory(func(*actor.ActorSystem) *slog.Logger { return slog.New(slog.DiscardHandler) }))
	doubler := system.Root.Spawn(actor.PropsFromFunc(func(ctx actor.Context) {
		if n, ok := ctx.Message().(int); ok {
			ctx.Respond(2 * n)
		}
	}))
	c := New[int, int](system)
	defer c.Close()
	for n := range 3 {
		if got, err := c.Ask(doubler, n); got != 2*n || err != nil {
			t.Errorf("twice %d is %d, with the error %v", n, got, err)
		}
	}
	if err := system.Root.StopFuture(doubler).Wait(); err != nil {
		t.Fatal(err)
	}
	if _, err := c.Ask(doubler, 1); !errors.Is(err, ErrGone) {
		t.Errorf("a stopped actor gives the error %v", err)
	}
}
